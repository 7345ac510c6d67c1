using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Gives each node of the graph its integer, when first asked. The asker names the unit that would suit it, and a
/// node that can have any scale for nothing, as a table can, takes that one. So most constant factors vanish.
/// </summary>
internal sealed class Values
{
    readonly Plan plan;
    readonly Assembler code;
    readonly Grid grid;
    readonly Comparisons comparisons;
    readonly FunctionValues functions;
    readonly WholeValues wholes;
    readonly Fixed?[] lowered;

    public Values(Plan plan, Assembler code, IReadOnlyList<(long Lo, long Hi)?> claims)
    {
        var tools = new Tools(code, plan);
        (this.plan, this.code, grid) = (plan, code, tools.Grid);
        lowered = new Fixed[plan.Design.Nodes.Count];
        Storage = new(plan, code, tools.Sums, grid, claims, Of);
        Floating = new(plan, tools, Storage, Of);
        (comparisons, functions, wholes) = (new(plan, tools, this), new(plan, tools, this), new(plan, tools, this));
        (Sums, Choices, Bits, Outputs) = (new(plan, tools, this), new(plan, tools, this), new(plan, tools, this), new(plan, tools, this));
    }

    public SumValues Sums { get; }

    public ChoiceValues Choices { get; }

    public BitValues Bits { get; }

    public OutputValues Outputs { get; }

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

    Fixed Lower(Node node, double? unit) => node.Op switch
    {
        Op.Constant => Constant(node, unit),
        _ when node.Kind == Kind.Boolean && Analysis.RangeOf(node) is { IsPoint: true } known => new(code.Flag(known.Lo != 0), 1),
        _ when Floating.InFixedPoint(node) is { } converted => converted,
        Op.Input => Storage.ReadInput(node.Index),
        Op.Tunable => Storage.ReadTunable(node.Index),
        Op.State => Storage.ReadState(node.Index),
        _ when Analysis.WindowUpdatedBy(node) is { } window => Storage.Slide(window),
        _ when Analysis.Ranged.Arrays.ReadAt(node) is var (source, subscript) => wholes.Indexed(node, source.Array, Of(subscript)),
        _ when Analysis.Ranged.Arrays.LeftIn(node) is { } element => Storage.Reread(element),
        _ when Forms.IsSum(node) => Sums.Sum(node, unit),
        Op.Add or Op.Subtract or Op.Negate or Op.Multiply => Bits.Arithmetic(node),
        Op.Overflow => Bits.Overflow(node),
        Op.BitAnd or Op.BitOr or Op.BitXor or Op.ShiftRight => Bits.Bitwise(node),
        Op.Quotient or Op.Remainder => wholes.WholeQuotient(node),
        Op.VaryingQuotient or Op.VaryingRemainder => wholes.VaryingDivision(node),
        Op.Floor or Op.Round => wholes.Rounded(node),
        Op.Subscript => Of(node[0]) with { Raw = code.Confine(Of(node[0]).Raw, 0, (long)node[1].Value - 1) },
        Op.Element => wholes.Element(node, unit),
        Op.Abs => Choices.Magnitude(Of(node[0], unit)),
        Op.Min or Op.Max => Choices.Limit(node, unit),
        Op.Select => Choices.Select(node, unit),
        Op.Less or Op.LessOrEqual or Op.Equal => comparisons.Compare(node),
        Op.And or Op.Or or Op.Not => Choices.Logic(node),
        _ => functions.Function(node, new(plan.Tolerances.Of(node), unit)),
    };

    /// <summary>With all the bits that fit, so that it equals the same constant wherever else that is rounded.</summary>
    Fixed Constant(Node node, double? unit) => node.Kind switch
    {
        Kind.Boolean => new(code.Flag(node.Value != 0), 1),
        Kind.Integer when unit == 1 => new(code.Constant((long)node.Value), 1),
        _ => grid.Constant(node.Value, unit),
    };

    /// <summary>How far a function of counts may be from its exact value. Where it is steep the proven bound says too little.</summary>
    public double DoubtOf(Node node, Fixed value) => Math.Min(value.Error, Analysis.RangeOf(node).Magnitude / (1 << 22));

    /// <summary>The scale of the state whose value the node holds.</summary>
    public double? HomeOf(Node node) => Analysis.OwnerOf(node) is { } state ? plan.StateScales[state] : null;

    /// <summary>Whether asking for a unit would make no difference to it.</summary>
    public bool HasScale(Node node) =>
        lowered[node.Id] is not null || node.Op is Op.Input or Op.Tunable or Op.State || HomeOf(node) is not null;

    public Fixed Describe(Node node, Fixed value, string? name = null)
    {
        if (plan.Labels.Of(node, value.Lsb, name) is { } label)
        {
            code.Name(value.Raw, label);
        }

        return value;
    }
}
