using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Ranges carried backwards: the part of each node's range that can matter. Past a clamp nothing does, so a value may saturate
/// there and spend its bits on the rest, and no output or state changes.
/// </summary>
internal sealed class Relevance
{
    /// <summary>A value whose range is this many times the part that matters would leave too few bits for that part.</summary>
    public const double Sliver = 1 << 12;

    /// <summary>Past this, tanh is within 2⁻⁴⁰ of ±1.</summary>
    const double FlatTanh = 15;

    /// <summary>An exponential this far below the most that matters of it, or below 1, is as good as 0.</summary>
    const double DeepestExponent = 100;

    readonly RangedDesign ranged;
    readonly Interval[] parts;

    public Relevance(RangedDesign ranged)
    {
        var design = ranged.Design;
        (this.ranged, parts) = (ranged, [.. design.Nodes.Select(_ => Interval.Empty)]);
        foreach (var result in design.Outputs.Select(output => output.Value).Concat(design.States.Select(state => state.Next)))
        {
            parts[result.Id] = Interval.Entire;
        }

        foreach (var node in design.Nodes.Reverse())
        {
            var range = ranged[node].Value;
            parts[node.Id] = parts[node.Id].IsEmpty ? range : range.Refine(parts[node.Id]);
            for (var position = 0; position < node.Operands.Count; position++)
            {
                parts[node[position].Id] = parts[node[position].Id].Hull(OfOperand(node, position));
            }
        }
    }

    /// <summary>The node's range, cut off well outside the part that matters, so that rounding never meets the cut.</summary>
    public Interval Of(Node node) => Cut(ranged[node].Value, parts[node.Id].Magnitude);

    public bool IsSliver(Node node) => ranged[node].Value.Magnitude > Sliver * Of(node).Magnitude;

    /// <summary>The magnitude past which an addend may saturate. It matters only while the others can still outweigh it.</summary>
    public double Of(Node sum, Form form, Addend addend) =>
        2 * (parts[sum.Id].Magnitude + Math.Abs(form.Constant)
            + form.Addends.Where(other => other != addend).Sum(other => other.Magnitude));

    /// <summary>The part of one operand's range that matters to this node.</summary>
    public Interval Of(Node node, int position) =>
        Cut(ranged[node].Operands[position], ranged[node].Operands[position].Refine(OfOperand(node, position)).Magnitude);

    static Interval Cut(Interval range, double magnitude) => magnitude > 0 ? range.Refine(Interval.Around(2 * magnitude)) : range;

    Interval OfOperand(Node node, int position)
    {
        if (node[position].Kind != Kind.Real)
        {
            return Interval.Entire;
        }

        // An end that the node cannot pass says nothing of its operands, which may cancel.
        var (part, range) = (parts[node.Id], ranged[node].Value);
        var matters = new Interval(
            part.Lo > range.Lo ? part.Lo : double.NegativeInfinity, part.Hi < range.Hi ? part.Hi : double.PositiveInfinity);
        var other = ranged[node].Operands[node.Operands.Count == 2 ? 1 - position : 0];
        return node.Op switch
        {
            Op.Select => matters,
            Op.Min => new(Math.Min(matters.Lo, other.Hi), Math.Min(matters.Hi, other.Hi)),
            Op.Max => new(Math.Max(matters.Lo, other.Lo), Math.Max(matters.Hi, other.Lo)),
            Op.Negate => -matters,
            Op.Abs => Interval.Around(matters.Hi),
            Op.Add => matters - other,
            Op.Subtract => position == 0 ? matters + other : other - matters,
            Op.Multiply when node.IsSquare => Interval.Around(Math.Sqrt(matters.Hi)),
            Op.Multiply when other.IsPoint && other.Lo != 0 => 1 / other.Lo * matters,
            Op.Multiply when other.LeastMagnitude > 0 => Interval.Around(part.Magnitude / other.LeastMagnitude),
            Op.Divide when position == 0 => Interval.Around(part.Magnitude * other.Magnitude),
            Op.Sqrt => Interval.AtMost(matters.Hi * matters.Hi),
            _ when position == 0 && part.Hi > 0
                && node.Function?.ReductionOver(ranged[node].Operands[0]) is Reduction.Exponential(not 0 and var rate) =>
                1 / rate * new Interval(Math.Min(0, Math.Log(part.Hi)) - DeepestExponent, Math.Log(part.Hi) + 1),
            Op.Tanh => Interval.Around(FlatTanh),
            Op.Less or Op.LessOrEqual or Op.Equal when other.Magnitude > 0 => Interval.Around(2 * other.Magnitude),
            _ => Interval.Entire,
        };
    }
}
