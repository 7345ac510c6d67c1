using System.Globalization;
using EfcGen.Compiler.Frontend.Editing;
using EfcGen.Compiler.Graph;

namespace EfcGen.Tooling.Fitting;

/// <summary>One end of a proposed range.</summary>
/// <param name="Value">A round number.</param>
/// <param name="IsProven">Whether the equations keep to it, rather than only the runs that were seen.</param>
internal readonly record struct Bound(double Value, bool IsProven)
{
    static readonly double[] RoundNumbers = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

    /// <summary>The range for a value: its largest magnitude times the margin, either way unless it keeps its sign.</summary>
    /// <param name="seen">What it took on the user's stimulus.</param>
    /// <param name="probed">What it took on inputs from all over their ranges, which shows whether its sign can change.</param>
    /// <param name="proven">What it can take at all.</param>
    /// <param name="margin">At least 1.</param>
    /// <param name="isWhole">Whether it is an integer.</param>
    public static (Bound Min, Bound Max) Around(Interval seen, Interval probed, Interval proven, double margin, bool isWhole)
    {
        var largest = new[] { seen.Magnitude, probed.Magnitude, 1 }.First(magnitude => magnitude > 0 && double.IsFinite(magnitude));
        var reach = RoundUp(margin * largest);
        reach = isWhole ? Math.Min(Math.Ceiling(reach), int.MaxValue) : reach;
        Bound Upper(double highest, double provenEnd, bool leavesZero)
        {
            var wanted = highest <= 0 && leavesZero ? 0 : reach;
            return provenEnd <= wanted ? new(TwoDigitsUp(provenEnd), true) : new(wanted, false);
        }

        var moves = probed.Magnitude > 0;
        var lower = Upper(-Math.Min(seen.Lo, probed.Lo), -proven.Lo, moves);
        var upper = Upper(Math.Max(seen.Hi, probed.Hi), proven.Hi, moves);
        return (lower with { Value = 0 - lower.Value }, upper);
    }

    public override string ToString() => RangeEdit.Literal(Value);

    static double RoundUp(double value) =>
        Decimal(RoundNumbers.First(round => round * Decade(value) >= value * (1 - 1e-12)) * Decade(value));

    // Analysis leaves a trace of rounding on an end such as 1, which is not to become 1.1.
    static double TwoDigitsUp(double value)
    {
        var place = Decade(Math.Abs(value)) / 10;
        return value == 0 ? 0 : Decimal(Math.Ceiling(value / place - 1e-6) * place);
    }

    static double Decade(double value) => Math.Pow(10, Math.Floor(Math.Log10(value)));

    static double Decimal(double value) => double.Parse(value.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
