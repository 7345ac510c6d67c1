using System.Text.RegularExpressions;

namespace EfcGen.Compiler.Emit.Text;

/// <summary>C# names as C names.</summary>
internal static class Identifiers
{
    static readonly Regex WordBoundary = new("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])");
    static readonly Regex Separators = new("[^a-z0-9]+");
    static readonly Regex StandardType = new(@"^(u?int(_least|_fast)?(\d+|ptr|max)|size|ptrdiff|wchar|char\d+|float|double)_t$");

    // Keywords of C, C++ and vendors' dialects, and the object-like macros in lower case that toolchains and libc define.
    static readonly HashSet<string> ReservedInC = Words("""
        auto break case char const continue default do double else enum extern float for goto if inline int long register
        restrict return short signed sizeof static struct switch typedef union unsigned void volatile while typeof typeof_unqual
        alignas alignof and and_eq asm bitand bitor bool catch class compl concept const_cast consteval constexpr constinit
        co_await co_return co_yield decltype delete dynamic_cast explicit export false friend mutable namespace new noexcept not
        not_eq nullptr operator or or_eq private protected public reinterpret_cast requires static_assert static_cast template
        this thread_local throw true try typeid typename using virtual xor xor_eq
        interrupt cregister ioport near far huge pascal cdecl fortran bit sbit sfr xdata idata pdata reentrant eeprom persistent
        errno stdin stdout stderr complex imaginary noreturn math_errhandling signgam linux unix i386 mips sparc defined
        """);

    static readonly HashSet<string> ReservedInCSharp = Words("""
        abstract as base byte checked decimal event finally fixed foreach implicit in interface internal is lock null object out
        override params readonly ref sbyte sealed stackalloc string uint ulong unchecked unsafe ushort
        """);

    /// <summary><c>i.Alpha</c> as <c>i_alpha</c>, <c>ωRef</c> as <c>omega_ref</c>: lower-case ASCII that starts with a letter.</summary>
    public static string Snake(string name)
    {
        var ascii = string.Concat(name.Select(Ascii.Plain).Select(c => c <= '~' ? c.ToString() : $"_{Ascii.Word(c)}~"));
        var words = WordBoundary.Replace(Regex.Replace(ascii, "~(?=[0-9])", ""), "_").ToLowerInvariant();
        var snake = Separators.Replace(words, "_").Trim('_');
        return snake.Length == 0 ? "value" : char.IsDigit(snake[0]) ? "n" + snake : snake;
    }

    /// <summary>The snake-case name, with an underscore after one that some C or C++ toolchain has taken.</summary>
    public static string ForC(string name) =>
        Snake(name) is var snake && (ReservedInC.Contains(snake) || StandardType.IsMatch(snake)) ? snake + "_" : snake;

    /// <summary>A name from <see cref="ForC"/> as C# must spell it.</summary>
    public static string ForCSharp(string name) => ReservedInCSharp.Contains(name) ? "@" + name : name;

    /// <summary><c>i_alpha</c> as <c>IAlpha</c>.</summary>
    public static string Pascal(string snake) =>
        string.Concat(snake.Split('_').Where(word => word != "").Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1)));

    static HashSet<string> Words(string text) => [.. Regex.Split(text, @"\s+")];
}
