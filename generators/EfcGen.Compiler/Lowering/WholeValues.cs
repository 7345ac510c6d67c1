using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Lowers what divides or rounds to a whole number, or is picked by one. A whole number has a scale of 1.</summary>
internal sealed class WholeValues(Plan plan, Tools tools, Values values) : ValueMaker(plan, tools, values)
{
    public Fixed WholeQuotient(Node node)
    {
        Raw Sign(Raw raw) => Code.Select(Code.Less(raw, Code.Constant(0)), Code.Constant(-1), Code.Constant(1));
        var x = Grid.Guard(Nudged(node[0], node[1].Value, Sign), Analysis.Ranged[node].Operands[0], AddendWaste);
        if (x.Span.Magnitude / node[1].Value > uint.MaxValue)
        {
            throw new RefusalException(Rules.DoesNotFit, node.Origin.Place, FormattableString.Invariant(
                $"In '{node.Origin.Text}' the dividend reaches {x.Span.Magnitude:G3}, so 32 bits keep nothing of what is left.")
                + " Limit it with Math.Clamp.");
        }

        var (quotient, remainder) = new WholeDivision(Code, Sums).Divide(x, node[1].Value, Plan.Tolerances.Of(node[0]));
        return node.Op == Op.Quotient ? quotient
            : node.Kind == Kind.Integer ? Grid.Place(remainder, 1, int.MinValue, uint.MaxValue, 0)
            : remainder;
    }

    public Fixed VaryingDivision(Node node)
    {
        var (_, seen, clearance) = Analysis.Ranged[node];
        var b = Grid.Guard(Of(node[1]), seen[1], ProductWaste);
        var a = Grid.Guard(node[0].Op == Op.Constant ? Grid.Constant(node[0].Value, b.Lsb) : Of(node[0], b.Lsb), seen[0], ProductWaste);
        var (quotient, remainder) = new LongDivision(Code, Sums)
            .Divide(a, b, seen[0].Magnitude / Math.Max(clearance, seen[1].LeastMagnitude));
        var result = node.Op == Op.VaryingQuotient ? quotient : remainder;
        result = node.Kind == Kind.Integer ? Grid.Place(result, 1, int.MinValue, uint.MaxValue, 0) : result;
        return result.Error > 0 ? result with { Error = Anywhere(result, node) } : result;
    }

    public Fixed Rounded(Node node)
    {
        // A constant factor and offset are kept apart from an exact value, so that nothing is rounded before the result.
        var (rounding, toNearest) = (new Rounding(Code, Sums), node.Op == Op.Round);
        if (Forms.IsSum(node[0]) && node[0].Op != Op.Wrap && Analysis.Forms.Of(node[0]) is { Addends.Count: 1 } form
            && form.Addends[0] is { B: null } only && Values.Sums.Operand(only.A, null, AddendWaste) is var x && rounding.IsExactFor(x))
        {
            return rounding.Whole(x, only.Coefficient, form.Constant, toNearest);
        }

        Fixed Whole(int side) => rounding.Whole(
            Grid.Guard(Nudged(node[0], 1, _ => Code.Constant(side)), Analysis.Ranged[node].Operands[0], ProductWaste), 1, 0, toNearest);
        var up = Whole(1);
        if (!toNearest || !Analysis.IsOfCounts(node[0]))
        {
            return up;
        }

        // The two differ only at a tie, which goes to the even one.
        return up with { Raw = Code.Max(Whole(-1).Raw, Code.Subtract(up.Raw, Code.Mask(up.Raw, 1))) };
    }

    /// <summary>
    /// A value that is about to be rounded. One that is often exactly whole is moved to one side, by more than its error.
    /// </summary>
    Fixed Nudged(Node node, double unit, Func<Raw, Raw> sideOf)
    {
        var value = Of(node, unit);
        if (!Analysis.IsOfCounts(node) || value.Error == 0)
        {
            return value;
        }

        value = Sums.Rescale(value, unit, Plan.Tolerances.Of(node));
        var half = Grid.Shift(value, 2 * value.Lsb, double.PositiveInfinity);
        var counts = Scales.AtLeast(Values.DoubtOf(node, value), half.Lsb) + 1;
        return half.Off(counts * half.Lsb) with { Raw = Code.Add(half.Raw, Code.Multiply(sideOf(half.Raw), Code.Constant(counts))) };
    }

    public Fixed Indexed(Node node, StateArray array, Fixed index)
    {
        var value = Values.Storage.ReadElement(array, index.Raw);
        return index.Error > 0 ? value with { Error = Anywhere(value, node) } : value;
    }

    public Fixed Element(Node node, double? unit)
    {
        var largest = node.Table.Max(Math.Abs);
        var lsb = node.Kind == Kind.Integer ? 1 : Scales.Finest(unit ?? 1, largest);
        long[] entries = [.. node.Table.Select(entry => Scales.Nearest(entry / lsb))];
        var description = FormattableString.Invariant($"The entries of {node.Origin.Text}, 1 LSB = {lsb:G4}.");
        var table = Plan.Tables.Listing(new("table", description, Word.I32, 0, 1, entries));
        var index = Of(node[0]);
        var value = new Fixed(Code.Element(table, Code.Clamp(index.Raw, 0, entries.Length - 1), 0), lsb);
        var rounding = entries.Select((entry, at) => Math.Abs(entry * lsb - node.Table[at])).Max();
        return value with { Error = index.Error > 0 ? Anywhere(value, node) : rounding };
    }
}
