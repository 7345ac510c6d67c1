using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit;

/// <summary>A port or a member of the instance, as the C has it. Its value is raw × <paramref name="Lsb"/>.</summary>
/// <param name="Name">Its C name.</param>
/// <param name="Type">Its type; null for <c>float</c>.</param>
/// <param name="Lsb">The value of one count.</param>
/// <param name="Range">The values that it stands for.</param>
/// <param name="Wraps">Whether it is an angle.</param>
internal sealed record Field(string Name, Word? Type, double Lsb, Interval Range, bool Wraps)
{
    public string? Unit { get; init; }

    /// <summary>Of a member of the instance.</summary>
    public SlotRole Role { get; init; }

    /// <summary>Of a member of the instance: whether <c>[Watch]</c> keeps it.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Of a member of the instance, as the manifest spells it.</summary>
    public string RoleName => IsWatched ? "watch" : Role.ToString().ToLowerInvariant();

    /// <summary>Of a member of the instance that is an element of an array. <see cref="Name"/> is then the array's.</summary>
    public (int Position, int Length)? Element { get; init; }

    /// <summary>How C reaches it within its struct.</summary>
    public string Path => Name + Subscript;

    public string Subscript => Element is var (position, _) ? $"[{Numbers.Whole(position)}]" : "";

    /// <summary>An array is declared once, for its first element.</summary>
    public bool IsDeclared => Element is not { Position: > 0 };

    /// <summary>Of a tunable: the value that the design gives it, in its unit.</summary>
    public double Initial { get; init; }

    /// <summary>Of a tunable or a member of the instance: the raw value that <c>init</c> gives it.</summary>
    public double Start { get; init; }

    /// <summary>Of a port that carries counts, whose value has an offset too.</summary>
    public Counts? Counts { get; init; }

    /// <summary>Of a member of the instance in an integer format: the raw values that it is proven to stay within.</summary>
    public (long Min, long Max)? Claim { get; init; }

    /// <summary>Of a member of the instance: whether only tunables decide it.</summary>
    public bool IsTuned => Role is SlotRole.Tunable or SlotRole.Derived;

    /// <summary>Of an output.</summary>
    public double? ErrorBound { get; init; }

    /// <summary>Of an output.</summary>
    public double? RunningErrorBound { get; init; }

    /// <summary>Of an output.</summary>
    public double? Tolerance { get; init; }

    public string CType => Type is { } word ? $"{(word.IsSigned() ? "int" : "uint")}{(word.Bits() == 32 ? "32" : "16")}_t" : "float";

    /// <summary>Its range, unit and scale, for a comment.</summary>
    public string Description
    {
        get
        {
            var unit = string.IsNullOrWhiteSpace(Unit) ? "" : " " + Ascii.Unit(Unit!);
            if (Counts is { } counts)
            {
                return $"{Describe(Range)}{unit} as counts {Numbers.Whole(counts.AtMin)} to {Numbers.Whole(counts.AtMax)}, "
                    + $"1 LSB = {Numbers.Brief(Lsb)}{unit}";
            }

            var range = Wraps ? "[-pi, pi) rad, wraps" : Describe(Range) + unit;
            if (Claim is var (min, max) && !Wraps)
            {
                // Five digits must not make the range look narrower than it is.
                var outer = $"[{Numbers.Exact(Numbers.Outwards(Range.Lo, up: false))}, {Numbers.Exact(Numbers.Outwards(Range.Hi, up: true))}]";
                range = (Lsb == 1 ? $"[{Numbers.Whole(min)}, {Numbers.Whole(max)}]" : outer) + unit;
            }

            return Lsb == 1 ? range : $"{range}, 1 LSB = {Numbers.Brief(Lsb)}{unit}";
        }
    }

    public static string Describe(Interval range) => $"[{Numbers.Brief(range.Lo)}, {Numbers.Brief(range.Hi)}]";
}
