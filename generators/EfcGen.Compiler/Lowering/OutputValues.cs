using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Brings values to the scales of the output ports.</summary>
internal sealed class OutputValues(Plan plan, Tools tools, Values values) : ValueMaker(plan, tools, values)
{
    /// <summary>Writes an output, and returns the bound on its error.</summary>
    public double Write(int index, Port port)
    {
        var node = Plan.Design.Outputs[index].Value;
        using var subject = Code.About(node);
        var value = port.Signal switch
        {
            { Kind: Kind.Boolean } => Of(node) with { Raw = Code.Convert(Of(node).Raw, Word.I32) },
            { IsAngle: true } => AsAngle(node, port),
            _ when port.Counts is { } counts =>
                CountPorts.Write(Code, counts, lsb => AsNumber(node, port with { Type = Word.I32, Lsb = lsb })),
            _ => AsNumber(node, port),
        };
        var isNamed = port.Counts is not null || Code.Labels.ContainsKey(value.Raw.Code);
        Code.Output(index, port.Type, (isNamed ? value : Values.Describe(node, value, port.Signal.Name)).Raw);
        return value.Error;
    }

    Fixed AsAngle(Node node, Port port)
    {
        var phase = Sums.Phase(Of(node, Math.PI), Plan.Tolerances.Of(node));
        var shift = 32 - port.Type.Bits();
        var raw = Code.Wrap(Code.Round(phase.Raw, shift), port.Type);
        return new(raw, port.Lsb, phase.TurnError + (shift > 0 ? port.Lsb / 2 : 0));
    }

    Fixed AsNumber(Node node, Port port)
    {
        // A final clamp that nothing else uses is the same operation as the port's own saturation.
        var (inner, limits) = Analysis.Forms.UsesOf(node) == 1 ? Ports.ClampOf(node) : (node, Interval.Entire);
        long Count(double limit) => Math.Max(port.Type.Min(), Math.Min(Scales.Nearest(limit / port.Lsb), port.Type.Max()));
        var (lo, hi) = (Count(limits.Lo), Count(limits.Hi));

        // An angle cannot be made at the port's scale, and has used up most of its tolerance before it is brought there.
        var tolerance = Plan.Tolerances.Of(node) / (inner.Op == Op.Atan2 ? 4 : 1);
        var placed = Grid.Place(Saturated(inner, limits, port.Lsb), port.Lsb, lo, hi, tolerance, Cause.Port);

        var range = Analysis.RangeOf(node);
        double[] misses =
        [
            placed.Error,
            range.Hi - placed.Span.Hi,
            placed.Span.Lo - range.Lo,
            placed.Span.Hi - limits.Hi,
            limits.Lo - placed.Span.Lo,
        ];
        return placed with { Error = misses.Max() };
    }
}
