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
        var x = Grid.Guard(Lifted(node[0], node[1].Value, isAwayFromZero: true), Analysis.Ranged[node].Operands[0], AddendWaste);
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
        var (quotient, remainder) = new LongDivision(Code, Sums).Divide(a, b, seen[0].Magnitude / Math.Max(clearance, seen[1].LeastMagnitude));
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

        var value = toNearest ? Of(node[0], 1) : Lifted(node[0], 1, isAwayFromZero: false);
        return rounding.Whole(Grid.Guard(value, Analysis.Ranged[node].Operands[0], ProductWaste), 1, 0, toNearest);
    }

    /// <summary>A value that is about to be rounded down. One that is often exactly whole must not fall just short of that.</summary>
    Fixed Lifted(Node node, double unit, bool isAwayFromZero)
    {
        var value = Of(node, unit);
        if (!Analysis.IsOfCounts(node) || value.Error == 0)
        {
            return value;
        }

        var half = Grid.Shift(value, 2 * value.Lsb, double.PositiveInfinity);
        var lift = Code.Constant(Scales.AtLeast(Values.DoubtOf(node), half.Lsb) + 1);
        var signed = isAwayFromZero ? Code.Select(Code.Less(half.Raw, Code.Constant(0)), Code.Negate(lift), lift) : lift;
        return half.Off(lift.Lo * half.Lsb) with { Raw = Code.Add(half.Raw, signed) };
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
