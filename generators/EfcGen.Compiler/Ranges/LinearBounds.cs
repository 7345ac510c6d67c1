using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// The range of a linear form in a situation, where terms cancel against what was assumed and against what each rounding
/// leaves over: linearisation with symbolic constants (Miné 2006).
/// </summary>
internal sealed class LinearBounds(Situation here, int reach)
{
    /// <summary>How many minima and maxima in a sum are taken one operand at a time. A clamp has two.</summary>
    const int MaxLimits = 2;

    Valuation Valuation => here.Valuation;

    LinearForms Forms => here.Valuation.Forms;

    public Interval Of(LinearForm form, int limits = MaxLimits)
    {
        form = here.Settled(form);
        var bound = Sum(form);
        foreach (var relation in here.Relations)
        {
            bound = Refine(bound, form, relation, limits: 0);
        }

        foreach (var (atom, _) in form.Terms)
        {
            // What is rounded may itself be limited, as in x - (int)Math.Min(x, n).
            bound = Leftover(atom) is { } relation ? Refine(bound, form, relation, Valuation.IsSharp ? limits : 0) : bound;
        }

        return limits > 0 ? bound.Refine(ByLimit(form, limits - 1)) : bound;
    }

    /// <summary>Whether a value is shown to lie between another and its negative.</summary>
    public bool IsWithin(Node value, Node limit) =>
        Of(Forms.Combined(limit, -1, value)).Lo >= 0 && Of(Forms.Combined(limit, 1, value)).Lo >= 0;

    /// <summary>form = k·relation + rest, for each k that removes one of the atoms that they share.</summary>
    Interval Refine(Interval bound, LinearForm form, Relation relation, int limits)
    {
        var multiples = relation.Form.Terms.Select(term => form.FactorOf(term.Atom) / term.Factor);
        foreach (var k in multiples.Where(k => k != 0).Distinct().Take(3))
        {
            var rest = form.Plus(-k, relation.Form);
            var range = limits > 0 ? Sum(rest).Refine(ByLimit(rest, limits - 1)) : Sum(rest);
            bound = bound.Refine(k * relation.Range + (Valuation.IsSharp ? range.Refine(Assumed(rest)) : range));
        }

        return bound;
    }

    /// <summary>What a second relation says of a multiple of its own form. So lo &lt; x and x &lt; hi give lo &lt; hi.</summary>
    Interval Assumed(LinearForm form)
    {
        var range = Interval.Entire;
        foreach (var (other, values) in here.Relations.Where(relation => relation.Form.Terms.Length == form.Terms.Length))
        {
            var k = form.Terms[0].Factor / other.Terms[0].Factor;
            range = form.Plus(-k, other) is { Terms.Length: 0 } rest ? range.Refine(k * values + Interval.Point(rest.Constant)) : range;
        }

        return range;
    }

    /// <summary>Takes apart a limit that varies with the rest of the form, as in <c>max - Clamp(d, -max, max)</c>.</summary>
    Interval ByLimit(LinearForm form, int limits)
    {
        var (atom, factor) = Array.Find(
            form.Terms, term => term.Atom.Op is Op.Min or Op.Max && term.Atom.Operands.Any(operand => IsShared(operand, form, limits + 1)));
        if (atom is null)
        {
            return Interval.Entire;
        }

        Interval With(Node operand) => Of(form.Plus(-factor, LinearForm.Of(atom)).Plus(factor, Forms[operand]), limits);
        var (a, b) = (With(atom[0]), With(atom[1]));
        return (atom.Op == Op.Min) == (factor > 0)
            ? new(Math.Min(a.Lo, b.Lo), Math.Min(a.Hi, b.Hi))
            : new(Math.Max(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi));
    }

    /// <summary>Whether a node has an atom of the form. The sharper rules also look inside roundings and limits.</summary>
    bool IsShared(Node node, LinearForm form, int depth) => Forms[node].Terms.Any(term =>
        form.FactorOf(term.Atom) != 0
        || (Valuation.IsSharp && depth > 0 && term.Atom.Op is Op.Quotient or Op.ShiftRight or Op.Floor or Op.Round or Op.Min or Op.Max
            && IsShared(term.Atom[0], form, depth - 1)));

    /// <summary>What a rounding leaves over, as in <c>x - (int)x</c>.</summary>
    Relation? Leftover(Node atom)
    {
        if (atom.Operands.Count == 0 || here.Current(atom[0]) is not { IsEmpty: false } rounded)
        {
            return null;
        }

        Relation Less(double divisor, Interval range) => new(Forms[atom[0]].Plus(-divisor, LinearForm.Of(atom)), range);
        return atom.Op switch
        {
            Op.Quotient => Less(atom[1].Value, Transfer.Remainder(rounded.Span, atom[1].Value, atom.Operands.All(Transfer.IsWhole))),
            Op.ShiftRight when atom[1].Op == Op.Constant =>
                Less(Math.Pow(2, atom[1].Value), new(0, Math.Pow(2, atom[1].Value) - 1)),
            Op.Floor => Less(1, new(0, 1)),
            Op.Round => Less(1, Interval.Around(0.5)),
            _ => null,
        };
    }

    /// <summary>The states follow from the past alone, so they are bounded together and the other atoms one by one.</summary>
    Interval Sum(LinearForm form)
    {
        var (states, others) = (Interval.Point(0), Interval.Point(form.Constant));
        var (stateCount, entryCount) = (0, 0);
        foreach (var (atom, factor) in form.Terms)
        {
            var extent = here.View(atom, reach);
            if (extent.IsEmpty)
            {
                return Interval.Entire;
            }

            entryCount += atom.Op == Op.Element ? 1 : 0;
            if (Valuation.Filters.Follows(atom))
            {
                (states, stateCount) = (states + factor * extent.Span, stateCount + 1);
            }
            else
            {
                others += factor * extent.Span;
            }
        }

        var sum = others + (stateCount > 1 ? states.Refine(Valuation.Filters.Bound(form)) : states);
        return Valuation.IsSharp && entryCount > 1 ? sum.Refine(ByRows(form)) : sum;
    }

    /// <summary>Entries of tables whose indices move together, as in <c>xs[k + 1] - xs[k]</c>, are added up row by row.</summary>
    Interval ByRows(LinearForm form)
    {
        LinearForm IndexOf(Node entry) => Forms[entry[0][0]];
        var first = Array.Find(form.Terms, term => term.Atom.Op == Op.Element).Atom;
        var together = Array.FindAll(
            form.Terms, term => term.Atom.Op == Op.Element && IndexOf(term.Atom).Terms.SequenceEqual(IndexOf(first).Terms));
        if (together.Length < 2 || here.View(first[0], reach) is not { IsEmpty: false } rows)
        {
            return Interval.Entire;
        }

        // A row that is outside another of the tables is refused where that one is read.
        int[] offsets = [.. together.Select(term => (int)(IndexOf(term.Atom).Constant - IndexOf(first).Constant))];
        double Entry(Node entry, int row) => entry.Table[Math.Max(0, Math.Min(row, entry.Table.Count - 1))];
        var sums = Interval.Empty;
        for (var row = (int)Math.Max(0, rows.Lo); row <= Math.Min(rows.Hi, first.Table.Count - 1); row++)
        {
            sums = sums.Hull(Interval.Point(together.Select((term, at) => term.Factor * Entry(term.Atom, row + offsets[at])).Sum()));
        }

        return sums.IsEmpty ? Interval.Entire : sums + Sum(form.Plus(-1, new(0, together)));
    }
}
