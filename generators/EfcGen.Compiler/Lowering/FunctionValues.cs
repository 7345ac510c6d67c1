using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Lowers functions, quotients, and the lengths and angles of vectors.</summary>
internal sealed class FunctionValues(Plan plan, Tools tools, Values values) : ValueMaker(plan, tools, values)
{
    readonly Dictionary<(Node X, Node Y), Polar> polars = [];

    public Fixed Function(Node node, Goal goal)
    {
        var seen = Analysis.Ranged[node].Operands;
        var isRound = node.Op is Op.Sin or Op.Cos && seen[0].Width > Math.PI;
        var mayTabulate = node.Op != Op.Atan2 && !isRound;
        if (mayTabulate && Tabulated(node, Analysis.Chains[node.Id], goal) is { } whole)
        {
            return whole;
        }

        Plan.Tolerances.Unchain(node);
        var tabulated = mayTabulate ? Tabulated(node, Chain.Last(node), goal) : null;
        return tabulated ?? node.Op switch
        {
            Op.Divide => Quotient(node, goal),
            Op.Sqrt when RootOfSquares(node, goal) is { } length => length,
            Op.Sin or Op.Cos => Wave(node),
            Op.Hypot => Length(node, goal),
            Op.Atan2 => Direction(node, goal),
            _ => Reduced(node, goal),
        };
    }

    Fixed? Tabulated(Node node, Chain? chain, Goal goal)
    {
        if (chain is null || chain.Argument == node)
        {
            return null;
        }

        var position = node.Operands.ToList().IndexOf(chain.Argument);
        var range = position < 0 ? Analysis.RangeOf(chain.Argument) : Analysis.Ranged[node].Operands[position];
        goal = chain.Curve.Functions > 1 ? Eased(goal, Analysis.RangeOf(node).Magnitude) : goal;
        return Tools.Lookup.Direct(chain.Curve, Of(chain.Argument), range, goal);
    }

    /// <summary>A quotient of functions is held to their accuracy, not to that of a plain division.</summary>
    Goal Eased(Goal goal, double fullScale) => goal with { Tolerance = Math.Max(goal.Tolerance, fullScale * Plan.Precision.Function) };

    Fixed Reduced(Node node, Goal goal)
    {
        var seen = Analysis.Ranged[node].Operands[0];
        var x = node.Function!.ReductionOver(seen) switch
        {
            Reduction.Exponential(var rate) => Of(node[0], Math.Log(2) / Math.Abs(rate)),
            Reduction.Angle => Of(node[0], 1),
            Reduction.None => Of(node[0]),
            _ => Grid.Guard(Of(node[0]), seen, ProductWaste),
        };
        return Tools.Elementary.Reduced(Curve.Of(node), x, seen, goal);
    }

    Fixed Wave(Node node)
    {
        var wave = Tools.Elementary.Wave(PhaseOf(node), node.Op == Op.Cos, Plan.SineTolerance, Plan.HasCosines, Plan.Budget.WaveUnit);
        return Plan.Budget.WaveBits is { } bits
            ? Grid.Shift(wave, Math.Max(wave.Lsb, Scales.Finest(wave.Lsb, 1, Scales.Power(bits))), 2 * Plan.SineTolerance)
            : wave;
    }

    Fixed PhaseOf(Node node) =>
        Values.Sums.Sum(
            node, Analysis.Forms.OfAngle(node[0], Analysis.Ranged[node].Operands[0]), new(Plan.SineTolerance / 4) { Wraps = true }, null);

    Fixed Quotient(Node node, Goal goal)
    {
        var range = Analysis.Ranged[node];
        var a = node[0].Op == Op.Constant ? Grid.Constant(node[0].Value, null) : Grid.Guard(Of(node[0]), range.Operands[0], ProductWaste);
        if (Analysis.Chains[node[1].Id] is { Curve.Functions: > 0 } divisor && a.Magnitude > 0)
        {
            // One over a function is a function too, and often a far tamer one.
            var share = new Goal(Eased(goal, range.Value.Magnitude).Tolerance / a.Magnitude, goal.Unit / a.Lsb);
            if (Tools.Lookup.Direct(1 / divisor.Curve, Of(divisor.Argument), Analysis.RangeOf(divisor.Argument), share) is { } reciprocal)
            {
                return Sums.Build([new(1, a, reciprocal)], 0, new(goal.Tolerance / 4));
            }
        }

        return new Division(Code, Sums, Tools.Lookup)
            .Divide(a, Of(node[1]), range.Operands[1], range.Clearance, range.Value.Magnitude, goal);
    }

    Fixed Direction(Node node, Goal goal)
    {
        var range = Analysis.Ranged[node];
        var (y, x) = (range.Operands[0], range.Operands[1]);
        if (x.Lo <= 0 || range.Value.Magnitude > 0.75)
        {
            var first = Of(node[1]);
            var second = Of(node[0], first.Lsb);
            var isUneven = Code.Target.HasLongProducts && first.Lsb != second.Lsb && first.Error + second.Error == 0;
            return (isUneven ? Tools.Elementary.Across(first, second, goal) : PolarOf(node[1], node[0])).Angle(range.Clearance);
        }

        // A narrow cone needs more bits than an octant's table has, and no octant.
        var steepest = Math.Tan(range.Value.Magnitude);
        goal = goal with { Tolerance = goal.Tolerance / 3 };
        var slope = new Division(Code, Sums, Tools.Lookup).Divide(Of(node[0]), Of(node[1]), x, x.Lo, steepest, new(goal.Tolerance));
        return Tools.Elementary.Coarsest(new(Op.Atan, Curve.X), slope, new(y.Lo < 0 ? -steepest : 0, y.Hi > 0 ? steepest : 0), goal);
    }

    Fixed Length(Node node, Goal goal)
    {
        if (Plan.DirectionOf(node) is { } direction)
        {
            // The angle goes first, while the octant is still at hand.
            Of(direction);
            return PolarOf(direction[1], direction[0]).Length(Sums, goal);
        }

        var (x, y) = Values.Choices.Pair(node[0], node[1], null, null, goal.Tolerance / 4);
        return Tools.Elementary.ShortLength(x, y, goal) ?? PolarOf(node[0], node[1]).Length(Sums, goal);
    }

    /// <summary>
    /// Near 0 a sum of squares has too few bits for its root, so that is worked out as a length, one component at a time.
    /// </summary>
    Fixed? RootOfSquares(Node node, Goal goal)
    {
        var (form, seen) = (Forms.IsSum(node[0]) ? Analysis.Forms.Of(node[0]) : null, Analysis.Ranged[node].Operands[0]);
        if (form is not { Constant: 0, Addends.Count: 2 or 3 } || seen.Lo > seen.Hi * Tolerances.NearPole
            || !form.Addends.All(addend => addend.Coefficient > 0 && addend.A.Node == addend.B?.Node))
        {
            return null;
        }

        var share = goal with { Tolerance = goal.Tolerance / (form.Addends.Count - 1) };
        var components = form.Addends.Select(addend =>
            Sums.Build([new(Math.Sqrt(addend.Coefficient), Values.Sums.Operand(addend.A, null, ProductWaste))], 0, new(share.Tolerance)));
        return components.Aggregate((a, b) =>
        {
            var (x, y) = Grid.Align(a, b, null, share.Tolerance / 4);
            return Tools.Elementary.ShortLength(x, y, share)
                ?? new Polar(Code, Tools.Lookup, Octant.Of(Code, x, y, Analysis.FollowsState(node)), (null, share.Tolerance))
                    .Length(Sums, share);
        });
    }

    Polar PolarOf(Node x, Node y)
    {
        if (!polars.TryGetValue((x, y), out var polar))
        {
            double? ToleranceOf(Op op) => Plan.PolarUsers(x, y).Where(user => user.Op == op).Min(user => (double?)Plan.Tolerances.Of(user));
            var (angle, length) = (ToleranceOf(Op.Atan2), ToleranceOf(Op.Hypot));
            var reach = Math.Max(Analysis.RangeOf(x).Magnitude, Analysis.RangeOf(y).Magnitude);
            var (first, second) = Values.Choices.Pair(x, y, null, null, Math.Min(angle * reach / 16 ?? reach, length / 4 ?? reach));
            var vector = Octant.Of(Code, first, second, Analysis.FollowsState(x) || Analysis.FollowsState(y));
            polar = polars[(x, y)] = new(Code, Tools.Lookup, vector, (angle, length));
        }

        return polar;
    }
}
