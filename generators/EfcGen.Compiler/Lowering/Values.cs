using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Gives each node of the graph its integer, when first asked. The asker names the unit that would suit it, and a
/// node that can have any scale for nothing, as a table can, takes that one. So most constant factors vanish.
/// </summary>
internal sealed partial class Values
{
    readonly Plan plan;
    readonly Assembler code;
    readonly Sums sums;
    readonly Grid grid;
    readonly Lookup lookup;
    readonly Elementary elementary;
    readonly Comparisons comparisons;
    readonly Fixed?[] lowered;

    public Values(Plan plan, Assembler code, IReadOnlyList<(long Lo, long Hi)?> claims)
    {
        (this.plan, this.code) = (plan, code);
        var tools = new Tools(code, plan.Tables);
        (sums, grid, lookup, elementary) = (tools.Sums, tools.Grid, tools.Lookup, tools.Elementary);
        lowered = new Fixed[plan.Design.Nodes.Count];
        Storage = new(plan, code, sums, grid, claims, Of);
        Floating = new(plan, tools, Storage, Of);
        comparisons = new(plan, tools, this);
    }

    public Storage Storage { get; }

    public FloatingValues Floating { get; }

    Analysis Analysis => plan.Analysis;

    /// <summary>The node's value, if it has been asked for.</summary>
    public Fixed? Known(Node node) => lowered[node.Id];

    public Fixed Of(Node node, double? wanted = null)
    {
        if (lowered[node.Id] is { } done)
        {
            return done;
        }

        plan.Cancellation.ThrowIfCancellationRequested();
        var range = Analysis.RangeOf(node);
        if (range.Magnitude is > 1e100 or (> 0 and < 1e-100))
        {
            throw new RefusalException(Rules.DoesNotFit, node.Origin.Place, FormattableString.Invariant(
                $"'{node.Origin.Text}' reaches {range.Magnitude:G3}, which no scale can hold. Limit it with Math.Clamp, or change its unit."));
        }

        using var subject = code.About(node);
        var unit = node.Kind == Kind.Real ? HomeOf(node) ?? wanted : 1;
        var value = StackGuard.Run(() => Lower(node, unit is > 1e-200 and < 1e200 ? unit : null));
        return lowered[node.Id] = Describe(node, value with { Ceiling = range.Magnitude, IsResidual = Analysis.IsResidual(node) });
    }

    /// <summary>Writes an output, and returns the bound on its error.</summary>
    public double Write(int index, Port port)
    {
        var node = plan.Design.Outputs[index].Value;
        using var subject = code.About(node);
        var value = port.Signal switch
        {
            { Kind: Kind.Boolean } => Of(node) with { Raw = code.Convert(Of(node).Raw, Word.I32) },
            { IsAngle: true } => AsAngle(node, port),
            _ when port.Counts is { } counts =>
                CountPorts.Write(code, counts, lsb => AsNumber(node, port with { Type = Word.I32, Lsb = lsb })),
            _ => AsNumber(node, port),
        };
        code.Output(index, port.Type, (port.Counts is not null || code.Labels.ContainsKey(value.Raw.Code) ? value : Describe(node, value, port.Signal.Name)).Raw);
        return value.Error;
    }

    Fixed AsAngle(Node node, Port port)
    {
        var phase = sums.Phase(Of(node, Math.PI), plan.Tolerances.Of(node));
        var shift = 32 - port.Type.Bits();
        var raw = code.Wrap(code.Round(phase.Raw, shift), port.Type);
        return new(raw, port.Lsb, phase.TurnError + (shift > 0 ? port.Lsb / 2 : 0));
    }

    Fixed AsNumber(Node node, Port port)
    {
        // A final clamp that nothing else uses is the same operation as the port's own saturation.
        var (inner, limits) = Analysis.Forms.UsesOf(node) == 1 ? Ports.ClampOf(node) : (node, Interval.Entire);
        long Count(double limit) => Math.Max(port.Type.Min(), Math.Min(Scales.Nearest(limit / port.Lsb), port.Type.Max()));
        var (lo, hi) = (Count(limits.Lo), Count(limits.Hi));

        // An angle cannot be made at the port's scale, and has used up most of its tolerance before it is brought there.
        var tolerance = plan.Tolerances.Of(node) / (inner.Op == Op.Atan2 ? 4 : 1);
        var placed = grid.Place(Saturated(inner, limits, port.Lsb), port.Lsb, lo, hi, tolerance, Cause.Port);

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

    /// <summary>A value that is about to be limited. One with an exponent keeps its bits for the part within the limits.</summary>
    Fixed Saturated(Node node, Interval limits, double? unit) => plan.Floats(node) && limits.Magnitude > 0
        ? Floating.Within(node, Analysis.Relevance.Of(node).Refine(Interval.Around((1 + Grid.Margin) * limits.Magnitude)))
        : Of(node, unit);

    Fixed Lower(Node node, double? unit) => node.Op switch
    {
        Op.Constant => Constant(node, unit),
        _ when node.Kind == Kind.Boolean && Analysis.RangeOf(node) is { IsPoint: true } known => new(code.Flag(known.Lo != 0), 1),
        _ when Floating.InFixedPoint(node) is { } converted => converted,
        Op.Input => Storage.ReadInput(node.Index),
        Op.Tunable => Storage.ReadTunable(node.Index),
        Op.State => Storage.ReadState(node.Index),
        _ when Analysis.WindowUpdatedBy(node) is { } window => Storage.Slide(window),
        _ when Analysis.Ranged.Arrays.ReadAt(node) is var (source, subscript) => Indexed(node, source.Array, Of(subscript)),
        _ when Analysis.Ranged.Arrays.LeftIn(node) is { } element => Storage.Reread(element),
        _ when Forms.IsSum(node) => Sum(node, unit),
        Op.Add or Op.Subtract or Op.Negate or Op.Multiply => WholeArithmetic(node),
        Op.Overflow => Overflow(node),
        Op.BitAnd or Op.BitOr or Op.BitXor or Op.ShiftRight => Bitwise(node),
        Op.Quotient or Op.Remainder => WholeQuotient(node),
        Op.VaryingQuotient or Op.VaryingRemainder => VaryingDivision(node),
        Op.Floor or Op.Round => Rounded(node),
        Op.Subscript => Of(node[0]) with { Raw = code.Confine(Of(node[0]).Raw, 0, (long)node[1].Value - 1) },
        Op.Element => Element(node, unit),
        Op.Abs => Magnitude(Of(node[0], unit)),
        Op.Min or Op.Max => Limit(node, unit),
        Op.Select => Select(node, unit),
        Op.Less or Op.LessOrEqual or Op.Equal => comparisons.Compare(node),
        Op.And or Op.Or or Op.Not => Logic(node),
        _ => Function(node, new(plan.Tolerances.Of(node), unit)),
    };

    /// <summary>With all the bits that fit, so that it equals the same constant wherever else that is rounded.</summary>
    Fixed Constant(Node node, double? unit) => node.Kind switch
    {
        Kind.Boolean => new(code.Flag(node.Value != 0), 1),
        Kind.Integer when unit == 1 => new(code.Constant((long)node.Value), 1),
        _ => grid.Constant(node.Value, unit),
    };

    /// <summary>The scale of the state whose value the node holds.</summary>
    double? HomeOf(Node node) => Analysis.OwnerOf(node) is { } state ? plan.StateScales[state] : null;

    /// <summary>Whether asking for a unit would make no difference to it.</summary>
    bool HasScale(Node node) => lowered[node.Id] is not null || node.Op is Op.Input or Op.Tunable or Op.State || HomeOf(node) is not null;

    Fixed Describe(Node node, Fixed value, string? name = null)
    {
        if (plan.Labels.Of(node, value.Lsb, name) is { } label)
        {
            code.Name(value.Raw, label);
        }

        return value;
    }
}
