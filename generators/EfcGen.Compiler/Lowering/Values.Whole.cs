using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

// Whole numbers are held as they are, with a scale of 1.
internal sealed partial class Values
{
    Fixed WholeArithmetic(Node node)
    {
        var (a, b) = (Of(node[0]), Of(node.Operands[node.Operands.Count - 1]));

        // Its range fits 32 bits wherever it matters, so the low 32 bits are right even where intervals cannot tell.
        var word = Analysis.RangeOf(node).Hi > int.MaxValue ? Word.U32 : Word.I32;
        return Whole(node, Modular(node.Op, a.Raw, b.Raw, word), a.Error + b.Error);
    }

    Fixed WholeQuotient(Node node)
    {
        var x = grid.Guard(Of(node[0], node[1].Value), Analysis.Ranged[node].Operands[0], AddendWaste);
        if (x.Span.Magnitude / node[1].Value > uint.MaxValue)
        {
            throw new RefusalException(Rules.DoesNotFit, node.Origin.Place, FormattableString.Invariant(
                $"In '{node.Origin.Text}' the dividend reaches {x.Span.Magnitude:G3}, so 32 bits keep nothing of what is left.")
                + " Limit it with Math.Clamp.");
        }

        var (quotient, remainder) = new WholeDivision(code, sums).Divide(x, node[1].Value, plan.Tolerances.Of(node[0]));
        return node.Op == Op.Quotient ? quotient
            : node.Kind == Kind.Integer ? grid.Place(remainder, 1, int.MinValue, uint.MaxValue, 0)
            : remainder;
    }

    Fixed VaryingDivision(Node node)
    {
        var (_, seen, clearance) = Analysis.Ranged[node];
        var b = grid.Guard(Of(node[1]), seen[1], ProductWaste);
        var a = grid.Guard(node[0].Op == Op.Constant ? grid.Constant(node[0].Value, b.Lsb) : Of(node[0], b.Lsb), seen[0], ProductWaste);
        var (quotient, remainder) = new LongDivision(code, sums).Divide(a, b, seen[0].Magnitude / Math.Max(clearance, seen[1].LeastMagnitude));
        var result = node.Op == Op.VaryingQuotient ? quotient : remainder;
        result = node.Kind == Kind.Integer ? grid.Place(result, 1, int.MinValue, uint.MaxValue, 0) : result;
        return result.Error > 0 ? result with { Error = Anywhere(result, node) } : result;
    }

    Fixed Rounded(Node node)
    {
        // A constant factor and offset are kept apart from an exact value, so that nothing is rounded before the result.
        var (rounding, toNearest) = (new Rounding(code, sums), node.Op == Op.Round);
        if (Forms.IsSum(node[0]) && node[0].Op != Op.Wrap && Analysis.Forms.Of(node[0]) is { Addends.Count: 1 } form
            && form.Addends[0] is { B: null } only && Operand(only.A, null, AddendWaste) is var x && rounding.IsExactFor(x))
        {
            return rounding.Whole(x, only.Coefficient, form.Constant, toNearest);
        }

        return rounding.Whole(grid.Guard(Of(node[0], 1), Analysis.Ranged[node].Operands[0], ProductWaste), 1, 0, toNearest);
    }

    Fixed Indexed(Node node, StateArray array, Fixed index)
    {
        var value = Storage.ReadElement(array, index.Raw);
        return index.Error > 0 ? value with { Error = Anywhere(value, node) } : value;
    }

    Fixed Element(Node node, double? unit)
    {
        var largest = node.Table.Max(Math.Abs);
        var lsb = node.Kind == Kind.Integer ? 1 : Scales.Finest(unit ?? 1, largest);
        long[] entries = [.. node.Table.Select(entry => Scales.Nearest(entry / lsb))];
        var description = FormattableString.Invariant($"The entries of {node.Origin.Text}, 1 LSB = {lsb:G4}.");
        var table = plan.Tables.Listing(new("table", description, Word.I32, 0, 1, entries));
        var index = Of(node[0]);
        var value = new Fixed(code.Element(table, code.Clamp(index.Raw, 0, entries.Length - 1), 0), lsb);
        var rounding = entries.Select((entry, at) => Math.Abs(entry * lsb - node.Table[at])).Max();
        return value with { Error = index.Error > 0 ? Anywhere(value, node) : rounding };
    }
}
