using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Compiler.Emit.Text;

/// <summary>Users' text in ASCII. The tables are our own because Unicode normalisation differs between runtimes.</summary>
internal static class Ascii
{
    const string Accented = "ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝàáâãäåçèéêëìíîïñòóôõöøùúûüýÿİıŞşĞğ₀₁₂₃₄₅₆₇₈₉ₐₑᵢₒᵣₛₜₓ";
    const string Unaccented = "AAAAAACEEEEIIIINOOOOOOUUUUYaaaaaaceeeeiiiinoooooouuuuyyIiSsGg0123456789aeiorstx";

    static readonly string[] Greek =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
        "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];

    /// <summary>The plain letter or digit that a character is a form of, or else the character.</summary>
    public static char Plain(char c) => Accented.IndexOf(c) is >= 0 and var index ? Unaccented[index] : c;

    /// <summary>The word for a character that is not ASCII: <c>psi</c>, <c>hat</c>, or its code point as <c>u4e2d</c>.</summary>
    public static string Word(char c) => c switch
    {
        >= 'α' and <= 'ω' => Greek[c - 'α'],
        >= 'Α' and <= 'Ω' => Greek[c - 'Α'],
        '\u00B5' => "mu",
        '\u2126' => "omega",
        'ϑ' => "theta",
        'ϕ' => "phi",
        'ϵ' => "epsilon",
        '\u0302' => "hat",
        '\u0303' => "tilde",
        '\u0304' => "bar",
        '\u0307' => "dot",
        _ => "u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture),
    };

    /// <summary>One line that can stand in any comment: it neither ends nor opens one, and has no trigraph or line splice.</summary>
    public static string Comment(string text)
    {
        var ascii = Regex.Replace(string.Concat(text.Select(Plain).Select(Spell)), " +", " ").Trim();
        return Regex.Replace(ascii, @"\*(?=/)|/(?=[*/])|\?(?=\?)", "$0 ");
    }

    /// <summary>A unit for a comment, where Ω and µ mean ohm and micro.</summary>
    public static string Unit(string unit) =>
        Comment(Regex.Replace(Regex.Replace(unit, "[\u03A9\u2126]", "ohm"), "[\u03BC\u00B5]", "u"));

    static string Spell(char c) => c switch
    {
        '\\' => "|",
        _ when char.IsControl(c) || char.IsWhiteSpace(c) => " ",
        <= '~' => c.ToString(),
        '·' or '×' or '⋅' => "*",
        '−' or '–' or '—' or '⁻' => "-",
        '±' => "+/-",
        '≤' => "<=",
        '≥' => ">=",
        '°' => "deg",
        '√' => "sqrt",
        '…' => "...",
        '¹' => "^1",
        '²' => "^2",
        '³' => "^3",
        >= '\u0300' and <= '\u036F' => "_" + Word(c),
        _ => Word(c),
    };
}
