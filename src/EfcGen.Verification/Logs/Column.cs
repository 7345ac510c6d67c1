using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

/// <summary>One way to read a column's title.</summary>
/// <param name="Key">The name, as <see cref="Column.KeyOf"/> spells it.</param>
/// <param name="Unit">What this reading takes for a unit in the title. It may be none that we know.</param>
internal sealed record Reading(string Key, string? Unit);

/// <param name="Index">From 0.</param>
/// <param name="Titles">Its cell in each row of names; none in a log without a header.</param>
/// <param name="UnitCell">Its cell in a row of units.</param>
internal sealed partial record Column(int Index, IReadOnlyList<string> Titles, string? UnitCell)
{
    /// <summary>The likeliest first: <c>i_a</c> is phase a before it is a current in amperes.</summary>
    public IReadOnlyList<Reading> Readings { get; } = [.. Titles.SelectMany(Read)];

    /// <summary>The unit that the column states, where its title is not known to end in a name's own part.</summary>
    public string? Unit =>
        UnitCell ?? Readings.Select(reading => reading.Unit).FirstOrDefault(unit => unit is not null && Units.IsKnown(unit));

    /// <summary>A name without its case, punctuation and alphabet: <c>Iα</c>, <c>I alpha</c> and <c>i_alpha</c> are one.</summary>
    public static string KeyOf(string name) => string.Concat(Numbers.Tidy(name).ToLowerInvariant().Select(c => c switch
    {
        'α' => "alpha",
        'β' or 'ß' => "beta",
        'θ' or 'ϑ' => "theta",
        'ω' => "omega",
        'ψ' => "psi",
        'φ' => "phi",
        _ => char.IsLetterOrDigit(c) ? c.ToString() : "",
    }));

    public static IEnumerable<Reading> Read(string title)
    {
        title = Numbers.Tidy(title);
        var name = title;
        string? unit = null;
        if (Bracketed().Match(title) is { Success: true } bracketed && !IsPartOfName(bracketed))
        {
            (name, unit) = (bracketed.Groups[1].Value, bracketed.Groups[2].Value.Trim());
        }

        if (unit is null || !Units.IsKnown(unit) || unit is "a")
        {
            yield return new(KeyOf(title), null);
        }

        for (var i = 1; unit is null && i < Math.Min(title.Length, 200); i++)
        {
            if (title[i] is '_' or ' ' or '/' or '-' or '.' or ',' or ':' && title[(i + 1)..].Trim() is var suffix
                && Units.IsKnown(suffix))
            {
                (name, unit) = (title[..i].EndsWith(" in", StringComparison.OrdinalIgnoreCase) ? title[..(i - 3)] : title[..i], suffix);
            }
        }

        unit = unit is "" or "-" or "1" ? null : unit;
        if (name != title)
        {
            yield return new(KeyOf(name), unit);
        }

        // A debugger writes the whole path of a variable.
        if (name.AsSpan().LastIndexOfAny("./:>") is > 0 and var last && name.Length - last > 2)
        {
            yield return new(KeyOf(name[(last + 1)..]), unit);
        }
    }

    public override string ToString() => Titles is [var title, ..] ? LogFault.Quote(title) : $"column {Index + 1}";

    // An index, as in adc[0], or a node, as in SPICE's V(a). "x [1]" and "V(mV)" do give units.
    static bool IsPartOfName(Match bracketed)
    {
        var (name, inside) = (bracketed.Groups[1], bracketed.Groups[2]);
        var isJoined = inside.Index == name.Length + 1;
        return (inside.Value.All(c => char.IsAsciiDigit(c) || c is ',' or ':' or ' ') && inside.Length > 0
            && (isJoined || inside.Value != "1"))
            || (isJoined && name.Value is "V" or "I" && !Units.IsRaw(inside.Value)
                && Units.Find(inside.Value)?.Base != (name.Value == "V" ? "V" : "A"));
    }

    [GeneratedRegex(@"^(.*[^\s])\s*[\[({<]([^\[\](){}<>]*)[\])}>]$", RegexOptions.NonBacktracking)]
    private static partial Regex Bracketed();
}
