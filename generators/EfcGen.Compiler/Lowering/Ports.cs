using System.Globalization;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>The types and scales of the ports, as the contract fixes them.</summary>
internal static class Ports
{
    public static Port Of(Signal signal, Interval range, Target target) => Of(signal, range, range.Magnitude, target);

    public static Port Of(Input input, Target target) =>
        input.Counts is { } counts ? Of(input.Signal, counts) : Of(input.Signal, input.Range, target);

    public static Port Of(Output output, RangedDesign ranged, Target target) => output.Counts is { } counts
        ? Of(output.Signal, counts)
        : Of(output.Signal, output.Range ?? Tidy(ranged.PortRangeOf(output)), FullScale(output, ranged), target);

    /// <summary>
    /// The larger end of the range that an output is given, or of the clamp that it ends in, or else of its proven range.
    /// </summary>
    public static double FullScale(Output output, RangedDesign ranged)
    {
        var scale = output.Signal.IsAngle ? Math.PI
            : output.Range is { } given ? given.Magnitude
            : ClampOf(output.Value) is var (_, limits) && !double.IsInfinity(limits.Magnitude) ? limits.Magnitude
            : Tidy(ranged.PortRangeOf(output)).Magnitude;
        return scale > 0 ? scale : 1;
    }

    /// <summary>What a node limits, and its constant limits, of which either or both may be infinite.</summary>
    public static (Node Inner, Interval Limits) ClampOf(Node node)
    {
        var (raised, hi) = node.Op == Op.Min && node[1].Op == Op.Constant ? (node[0], node[1].Value) : (node, double.PositiveInfinity);
        return raised.Op == Op.Max && raised[1].Op == Op.Constant && raised[1].Value <= hi
            ? (raised[0], new(raised[1].Value, hi))
            : (raised, new(double.NegativeInfinity, hi));
    }

    /// <summary>The raw values of an input or tunable that lie within its range. Any other acts as the nearest of these.</summary>
    public static (long Lo, long Hi) Accepted(Port port)
    {
        if (port.Counts is { } counts)
        {
            return (counts.Least, counts.Most);
        }

        var hi = Math.Min(port.Type.Max(), Scales.AtMost(port.Range.Hi, port.Lsb));
        return (Math.Min(hi, Math.Max(port.Type.Min(), Scales.AtLeast(port.Range.Lo, port.Lsb))), hi);
    }

    public static Port Of(Signal signal, Counts counts) =>
        new(signal, counts.FitsShort ? Word.I16 : Word.I32, Math.Abs(counts.Lsb), counts.Range) { Counts = counts };

    static Port Of(Signal signal, Interval range, double fullScale, Target target)
    {
        var type = target.Port;
        return signal switch
        {
            { Kind: Kind.Boolean } => new(signal, Word.U16, 1, new(0, 1)),
            { Kind: Kind.Integer } when range.Hi > int.MaxValue => new(signal, Word.U32, 1, range),
            { Kind: Kind.Integer } => new(signal, range.Lo < type.Min() || range.Hi > type.Max() ? Word.I32 : type, 1, range),
            { IsAngle: true } => new(signal, type, Math.PI / Scales.Power(target.PortBits), new(-Math.PI, Math.PI)),
            _ => new(signal, type, (fullScale > 0 ? fullScale : 1) / Scales.Power(target.PortBits), range),
        };
    }

    /// <summary>The analysis leaves a trace of rounding on a range such as ±1, which must not show in a port's scale.</summary>
    static Interval Tidy(Interval range)
    {
        static double Tidied(double value) =>
            double.Parse(value.ToString("E5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) is var round
            && Math.Abs(round - value) <= 1e-9 * Math.Abs(value) ? round : value;
        return new(Tidied(range.Lo), Tidied(range.Hi));
    }
}
