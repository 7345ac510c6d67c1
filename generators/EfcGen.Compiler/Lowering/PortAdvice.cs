using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Lowering;

/// <summary>An inferred port keeps its scale from release to release. Where that wastes bits, this offers a better range.</summary>
internal static class PortAdvice
{
    const int LeastWastedBits = 4;

    public static IEnumerable<Problem> For(RangedDesign ranged) =>
        from output in ranged.Design.Outputs
        where output is { Range: null, Signal: { Kind: Kind.Real, IsAngle: false } }
        let proven = ranged[output.Value].Value
        let fullScale = Ports.FullScale(output, ranged)
        where !proven.IsPoint && fullScale >= (1 << LeastWastedBits) * proven.Magnitude
        let range = new Interval(-RoundedUp(-proven.Lo), RoundedUp(proven.Hi))
        select new Problem(Rules.PortWastesBits, output.Signal.Place ?? ranged.Design.Place, FormattableString.Invariant(
            $"The port '{output.Signal.Name}' has a full scale of {fullScale:G4}, but is proven to range only {Hazards.Show(proven)}, ")
            + FormattableString.Invariant($"so it wastes {Math.Floor(Math.Log(fullScale / proven.Magnitude, 2))} bits. ")
            + $"To use them, add [return: {Attribute(output.Signal, range)}]. That changes the port's scale in the firmware.")
        {
            Fix = output.Signal.Place is { } place ? new(place, output.Signal.Name, range.Lo, range.Hi) : null,
        };

    static string Attribute(Signal output, Interval range)
    {
        var name = output.Name == "result" ? "" : $"\"{output.Name}\", ";
        return FormattableString.Invariant($"Output({name}Min = {range.Lo:G15}, Max = {range.Hi:G15})");
    }

    /// <summary>To two digits. A trace of rounding on a round end is let pass.</summary>
    static double RoundedUp(double end)
    {
        var grain = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(end))) - 1);
        return end == 0 ? end : Decimals.Round(Math.Ceiling(end / grain - 1e-6) * grain, grain);
    }
}
