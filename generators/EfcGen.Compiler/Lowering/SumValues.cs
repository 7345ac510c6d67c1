using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Lowers sums and products of real numbers.</summary>
internal sealed class SumValues(Plan plan, Tools tools, Values values) : ValueMaker(plan, tools, values)
{
    const double MostRadians = 1 << 20;

    /// <summary>
    /// For each product with a sine or a cosine, the <see cref="Budget.WaveUnit"/> at which it would need no constant factor.
    /// </summary>
    public List<double> WaveUnits { get; } = [];

    public Fixed Sum(Node node, double? wanted)
    {
        var form = Analysis.Forms.Of(node);
        var goal = new Goal(Plan.Tolerances.Of(node), Plan.OutputUnitOf(node)) { Wraps = node.Op == Op.Wrap };
        var isSlowFilter = Plan.Budget.IsFinest && Analysis.LoopOf(node).Any(state => Analysis.Ranged.NoiseGains[state.Index] is not null);
        goal = goal with { KeepsPoles = Analysis.IsInUndampedLoop(node) || isSlowFilter };
        if (Analysis.LoopOf(node).FirstOrDefault()?.Index is { } loop && (Analysis.Ranged.NoiseGains[loop] is not null || goal.KeepsPoles))
        {
            // A sharp filter amplifies the rounding of every sum in its loop, not only of those that it keeps.
            var asked = Math.Min(goal.Tolerance, Plan.Tolerances.Asked(node));
            goal = goal with { Tolerance = asked, Carry = new(asked * 4, (bits, lsb) => Values.Storage.OpenRemainder(loop, bits, lsb)) };
        }

        return Sum(node, form, Analysis.OwnerOf(node) is { } state ? UpdateGoal(node, goal, form, state) : goal, wanted);
    }

    /// <summary>The goal of a sum that ends up in a state.</summary>
    Goal UpdateGoal(Node node, Goal goal, Form form, int state)
    {
        var recurrence = Analysis.Recurrences[state]!;
        var isLinear = Analysis.Ranged.NoiseGains[state] is not null;
        var tolerance = Math.Min(goal.Tolerance, Plan.Tolerances.OfUpdate(state) / Scales.Power(Plan.Budget.Nodes[node.Id]));
        var runsRound = recurrence is { IsIntegrator: true, Limit: 0, Increment: > 0 };

        // Nothing corrects an integrator, and a gain that can be tuned can be tuned to make every increment tiny.
        var needsEveryBit = (recurrence.IsIntegrator && Plan.Budget.States[state] >= 0) || (recurrence.Accumulates
            && form.Addends.Any(addend => addend.B is not null && addend.Factors.Any(factor => Analysis.IsSettled(factor.Node))));

        // An observer's vector is a plain integrator for as long as it stands still, and no episode keeps it so.
        var isObserved = recurrence.Accumulates
            && Plan.Design.Nodes.Any(other => other.Op == Op.Hypot && Analysis.Cycles.Connect(other, node)
            && other.Operands.Any(part => Analysis.OwnerOf(part) == state));
        return goal with
        {
            BiasShare = isObserved ? Scales.Power(Math.Min(0, Plan.Budget.States[state] + Plan.Budget.Nodes[node.Id])) : 1,
            Tolerance = runsRound ? Math.Min(tolerance, recurrence.Increment * Plan.Precision.Drift) : tolerance,
            Unit = Plan.StateScales[state],
            Lsb = Plan.StateScales[state],
            Share = recurrence.Accumulates ? Plan.Precision.Coefficient / Scales.Power(Plan.Budget.States[state]) : null,
            Settles = isLinear && recurrence.Accumulates && form.Addends.Count == 2,
            Carry = new(
                needsEveryBit ? 0 : isLinear ? tolerance / 4 : tolerance * 2,
                (bits, lsb) => Values.Storage.OpenRemainder(state, bits, lsb)),
        };
    }

    public Fixed Sum(Node node, Form form, Goal goal, double? wanted)
    {
        if (goal.Wraps && form.Addends.Sum(addend => addend.Magnitude) is > MostRadians and var radians)
        {
            throw new RefusalException(Rules.DoesNotFit, node.Origin.Place, FormattableString.Invariant(
                $"The angle in '{node.Origin.Text}' reaches {radians:G3} rad, too many turns for 32 bits to resolve.")
                + " Keep it in an Angle, which wraps as it grows.");
        }

        // Terms whose scale is already fixed decide the unit, and the others are asked to match it.
        // With no constant factor left to apply, they keep their scale, unless an error signal would pay for that later.
        bool KeepScale(IReadOnlyList<Term> terms) => Sums.Kinships(terms).Count == 1 && (terms[0].B is null || !Analysis.IsResidual(node));
        double? UnitOf(IReadOnlyList<Term> terms) =>
            goal.Wraps ? Math.PI : goal.Unit ?? (KeepScale(terms) ? terms[0].Lsb : wanted ?? Sums.NaturalUnit(terms));
        var (runs, plain) = goal.Wraps ? ([], form.Addends) : Filtered(form, goal with { Unit = goal.Unit ?? wanted });
        var scaled = plain.ToLookup(addend => addend.Factors.All(factor => Values.HasScale(factor.Node)));
        double Matters(Addend addend) =>
            !goal.Wraps && addend.Magnitude > form.Reach / 2 && Analysis.Relevance.IsSliver(node)
                ? Analysis.Relevance.Of(node, form, addend)
                : addend.Magnitude;
        var terms = scaled[true].Select(addend => TermOf(addend, null, Matters(addend))).Concat(runs).ToList();
        var unit = UnitOf(terms);
        foreach (var addend in scaled[false])
        {
            terms.Add(TermOf(addend, unit, Matters(addend)));
            unit ??= terms[0].Lsb;
        }

        if ((goal.Unit ?? wanted) is { } asked)
        {
            var waves = form.Addends.SelectMany(addend => addend.Factors).Where(factor => factor.Node.Op is Op.Sin or Op.Cos)
                .Select(factor => Values.Known(factor.Node)?.Raw).ToList();
            WaveUnits.AddRange(
                from term in terms
                from factor in new[] { term.A, term.B }
                where factor is not null && waves.Contains(factor.Raw)
                select factor.Lsb * asked / term.Lsb);
        }

        return Sums.Build(terms, form.Constant, goal with { Unit = UnitOf(terms) });
    }

    /// <summary>The terms that stand for a sum's FIR filters, and the addends that are left.</summary>
    (List<Term> Runs, IReadOnlyList<Addend> Plain) Filtered(Form form, Goal goal)
    {
        var (builder, runs, plain) = (new TapSums(Code), new List<Term>(), form.Addends);
        foreach (var (line, newest, delayed) in Analysis.Filters.In(form))
        {
            var taps = delayed.ToDictionary(addend => addend, addend => new Term(addend.Coefficient, Of(addend.A.Node)));
            var lsb = taps[delayed[0]].A.Lsb;

            // What the line stores can stand for the value itself, unless that is limited to the steps on which the line moves.
            var (first, held) = (line.States[0].Index, Analysis.Ranged.States[line.States[0].Index]);
            var isHeldWhole = newest is not null && Analysis.Recurrences[first] is null && held.Hull(newest.A.Range) == held;
            var entering = isHeldWhole ? Values.Storage.Stored(first) : null;
            var addends = entering?.Lsb == lsb ? delayed.Prepend(newest!).ToList() : [.. delayed];
            var terms = addends.ConvertAll(addend => taps.TryGetValue(addend, out var term) ? term : new(addend.Coefficient, entering!));
            if (terms.TrueForAll(term => term.A.Lsb == lsb && builder.Takes(term.A)))
            {
                runs.AddRange(builder.Build(terms, goal.Unit ?? lsb, goal.Tolerance));
                plain = [.. plain.Except(addends)];
            }
        }

        return (runs, plain);
    }

    /// <param name="addend">The addend.</param>
    /// <param name="unit">The unit that would suit the sum.</param>
    /// <param name="matters">The magnitude past which the addend may saturate.</param>
    Term TermOf(Addend addend, double? unit, double matters)
    {
        var size = Math.Abs(addend.Coefficient);
        var saturates = matters > 0 && addend.Magnitude > Relevance.Sliver / 16 * matters;
        if (addend.B is null)
        {
            var part = Interval.Around(matters / size);
            var value = saturates
                ? Grid.Guard(Saturated(addend.A.Node, part, unit / size), part, 2, Cause.Unseen)
                : Operand(addend.A, unit / size, AddendWaste);
            return new(addend.Coefficient, value);
        }

        if (saturates || addend.Factors.Any(factor => Plan.Floats(factor.Node)))
        {
            return new(addend.Coefficient,
                Values.Floating.Product(addend, saturates ? matters / size : double.PositiveInfinity, unit / size ?? 1));
        }

        var (first, second) = Values.HasScale(addend.B.Node) || Curve.IsFunction(addend.A.Node.Op)
            ? (addend.B, addend.A)
            : (addend.A, addend.B);
        var a = Operand(first, null, ProductWaste);
        var b = Operand(second, unit / size / a.Lsb, ProductWaste);
        return Sharing(second.Node) > Sharing(first.Node)
            ? new(addend.Coefficient, b, a) { SharesA = true }
            : new(addend.Coefficient, a, b) { SharesA = Sharing(first.Node) > 0 };
    }

    /// <summary>
    /// How well a factor takes a product's constant, from 0 to 1. A setter applies it for nothing. Other products may
    /// want the same one, but the more there are, the less likely it is that they agree.
    /// </summary>
    double Sharing(Node factor) => Analysis.IsSettled(factor) ? 1 : Analysis.ProductUses(factor) is > 1 and var uses ? 1.0 / uses : 0;

    public Fixed Operand(Factor factor, double? unit, double waste)
    {
        var node = factor.Node;
        if (factor.Offset == 0)
        {
            var value = Of(node, unit);
            return Grid.Guard(value, factor.Range, value.Raw.IsWide ? waste : AddendWaste);
        }

        var form = Forms.IsSum(node) && node.Op != Op.Wrap
            ? Analysis.Forms.Of(node)
            : new(0, [new(1, new(node, Analysis.RangeOf(node)))], []);
        var goal = new Goal(Math.Max(factor.Range.Magnitude, Plan.Precision.Least) * Plan.Precision.Output / 16);
        return Grid.Guard(Sum(node, form with { Constant = form.Constant + factor.Offset }, goal, unit), factor.Range, waste);
    }
}
