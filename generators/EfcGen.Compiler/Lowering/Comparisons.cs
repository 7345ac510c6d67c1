using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Compares values so that the answer is C#'s. Sides that can be exactly equal there count as equal here within a slack, which is
/// wider than their rounding and narrower than any real difference. A flag's error is 1 if it can still differ, and otherwise 0.
/// </summary>
internal sealed class Comparisons(Plan plan, Tools tools, Values values)
{
    readonly Assembler code = tools.Code;

    Analysis Analysis => plan.Analysis;

    public Fixed Compare(Node node)
    {
        if (node.Operands.Any(plan.Floats) && Analysis.Ties.PathOf(node).All(copy => copy.Op == Op.Constant || plan.Floats(copy)))
        {
            var (x, y) = values.Floating.Align(node[0], node[1]);
            return new(Relation(node.Op, x.Raw, y.Raw, y.Raw), 1, 1);
        }

        if (WithLength(node) is { } bySquares)
        {
            return bySquares;
        }

        if (node[0].Op == Op.Constant || node[1].Op == Op.Constant)
        {
            return node[1].Op == Op.Constant ? WithConstant(node, node[0], node[1].Value) : WithConstant(node, node[1], node[0].Value);
        }

        var tolerance = node.Operands.Min(plan.Tolerances.Of);
        var slack = Math.Max(Grains.Common(Analysis.GrainOf(node[0]), Analysis.GrainOf(node[1])) / 2, SlackOfCopies(node));
        var (a, b) = values.Choices.Pair(node[0], node[1], null, null, slack > 0 ? Math.Min(tolerance, slack / 8) : tolerance);
        (a, b) = node.Op switch
        {
            Op.Less => (a, Reachable(node[1], b, node[0], a)),
            Op.LessOrEqual => (Reachable(node[0], a, node[1], b), b),
            _ => (a, b),
        };
        var isExact = node.Operands.All(side => side.Kind != Kind.Real)
            || (a.Error + b.Error == 0 && !node.Operands.Any(Analysis.FollowsState)) || AreCopiesExact(node);
        var counts = isExact || slack == 0
            ? 0
            : Math.Max(a.Raw.IsWide && b.Raw.IsWide ? 1 : 0, (long)Math.Min(0.99 * slack / a.Lsb, 1 << 30));
        Raw Moved(long by) => code.Add(
            code.Clamp(b.Raw, int.MinValue + Math.Max(0, -by), int.MaxValue - Math.Max(0, by), code.Because(Cause.Unseen)),
            code.Constant(by));
        var flag = counts == 0 ? Relation(node.Op, a.Raw, b.Raw, b.Raw) : Relation(node.Op, a.Raw, Moved(-counts), Moved(counts));
        return new(flag, 1, a.Error + b.Error > 0 || counts > 0 ? 1 : 0);
    }

    /// <summary>
    /// A tuned level that stands for the end of a signal's range is moved to the signal's top count, so that a trip there can fire.
    /// </summary>
    Fixed Reachable(Node level, Fixed tuned, Node signal, Fixed measured)
    {
        var (end, gap) = (Analysis.RangeOf(signal).Hi, GapOf(signal, depth: 0).Hi);
        if (!Analysis.IsSettled(level) || Analysis.IsSettled(signal) || gap <= 0 || Analysis.RangeOf(level).Hi < end)
        {
            return tuned;
        }

        var error = Math.Min(measured.Error, gap + plan.Tolerances.Of(signal));
        var (top, past) = (AtLeast(end - gap - error, tuned.Lsb), AtLeast(end + GapOf(level, depth: 0).Magnitude / 2 + error, tuned.Lsb));
        if (top >= tuned.Raw.Hi || top <= tuned.Raw.Lo)
        {
            return tuned;
        }

        var isPast = code.Less(code.Constant(Math.Min(past, tuned.Raw.Hi)), tuned.Raw);
        return tuned.Off((past - top) * tuned.Lsb) with { Raw = code.Select(isPast, tuned.Raw, code.Min(tuned.Raw, code.Constant(top))) };
    }

    /// <summary>A length that is only compared needs no root. Null for any other comparison.</summary>
    Fixed? WithLength(Node node)
    {
        var side = node[0].Op == Op.Hypot ? 0 : 1;
        var (length, limit) = (node[side], node[1 - side]);
        if (node.Op == Op.Equal || length.Op != Op.Hypot || Analysis.Forms.UsesOf(length) > 1 || plan.DirectionOf(length) is not null
            || Analysis.RangeOf(limit).Lo < 0
            || plan.Tolerances.Of(length) < Analysis.RangeOf(length).Magnitude * plan.Precision.Output / 16)
        {
            return null;
        }

        var (x, y) = values.Choices.Pair(length[0], length[1], null, null, plan.Tolerances.Of(length) / 4);
        var bound = limit.Op == Op.Constant ? tools.Grid.Constant(limit.Value, null) : values.Of(limit, x.Lsb);
        var (a, b, error) = new LengthComparison(code, tools.Sums, tools.Grid)
            .Squares(x, y, bound, roundsUp: (node.Op == Op.Less) == (side == 0));
        return new(side == 0 ? Relation(node.Op, a, b, b) : Relation(node.Op, b, a, a), 1, error > 0 ? 1 : 0);
    }

    Fixed WithConstant(Node node, Node subject, double limit)
    {
        var value = values.Of(subject);
        var isExact = value.Error == 0 && (subject.Kind == Kind.Integer || !Analysis.FollowsState(subject));

        // The counts from least to most stand for the limit itself. Where it falls between two counts there are none.
        var (least, most) = (AtLeast(limit, value.Lsb), AtMost(limit, value.Lsb));
        var exact = Against(least, most);
        if (!isExact || Analysis.Ties.PathOf(node).Count > 0)
        {
            (least, most) = Band(node, subject, value, limit);
        }

        // The top count of a port stands for all up to the end of its range, so that a trip at full scale can fire.
        var (range, gap) = (Analysis.RangeOf(subject), GapOf(subject, depth: 0));
        var error = Math.Min(value.Error, gap.Magnitude + plan.Tolerances.Of(subject)) + 1e-12 * range.Magnitude;
        if (gap.Hi > 0 && limit > range.Hi - gap.Hi && limit <= range.Hi + error)
        {
            least = Math.Min(least, AtLeast(range.Hi - gap.Hi - error, value.Lsb));
            most = limit < range.Hi - 1e-12 * range.Magnitude ? least - 1 : Math.Max(most, least);
        }
        else if (gap.Lo < 0 && limit < range.Lo - gap.Lo && limit >= range.Lo - error)
        {
            most = Math.Max(most, AtMost(range.Lo - gap.Lo + error, value.Lsb));
            least = limit > range.Lo + 1e-12 * range.Magnitude ? most + 1 : Math.Min(least, most);
        }

        var flag = Against(least, most);
        return new(flag, 1, value.Error == 0 && flag == exact ? 0 : 1);

        Raw Against(long from, long to) => node.Op switch
        {
            Op.Equal when from > to => code.Flag(false),
            _ when subject == node[0] => Relation(node.Op, value.Raw, code.Constant(from), code.Constant(to)),
            Op.Less => code.Less(code.Constant(to), value.Raw),
            Op.LessOrEqual => code.LessOrEqual(code.Constant(from), value.Raw),
            _ => Relation(Op.Equal, value.Raw, code.Constant(from), code.Constant(to)),
        };
    }

    /// <summary>The counts of a rounded value that stand for a constant.</summary>
    (long Least, long Most) Band(Node node, Node subject, Fixed value, double limit)
    {
        if (Analysis.GrainOf(subject) is > 0 and var grain)
        {
            // Halfway between two multiples, rounding cannot matter.
            var multiple = Math.Round(limit / grain) * grain;
            var side = Grains.Divides(grain, limit) ? Analysis.Ties.SideOf(subject, limit) : Math.Sign(multiple - limit);
            var (from, to) = value.Lsb >= grain / 2 || AreAkin(value.Lsb, grain) && value.Error == 0
                ? (Nearest(multiple / value.Lsb), Nearest(multiple / value.Lsb))
                : (AtLeast(multiple - grain / 2, value.Lsb), AtMost(multiple + grain / 2, value.Lsb));
            return side == 0 ? (from, to) : side > 0 ? (from, from - 1) : (to + 1, to);
        }

        if (Analysis.Ties.TestsGap(node))
        {
            // Within a part of the slack the gap counts as 0, which is on one side of the limit unless that is 0 too.
            var zero = (long)(SlackOfCopies(node) / 4 / value.Lsb) + (value.Raw.IsWide ? 1 : 0);
            return limit > 0 ? (zero + 1, zero) : limit < 0 ? (-zero, -zero - 1) : (-zero, zero);
        }

        if (Analysis.IsOfCounts(subject))
        {
            var miss = values.DoubtOf(subject, value);
            return (AtLeast(limit - miss, value.Lsb), AtMost(limit + miss, value.Lsb));
        }

        var nearest = Nearest(limit / value.Lsb);
        nearest -= nearest == value.Raw.Hi + 1 && value.Raw.IsWide ? 1 : 0;
        var slack = Math.Min(SlackOfCopies(node), Math.Abs(limit) / 256);
        var counts = Math.Max((long)(slack / value.Lsb), slack > 0 && value.Raw.IsWide ? 1 : 0);
        return (nearest - counts, nearest + counts);
    }

    double SlackOfCopies(Node comparison) =>
        Ties.Slack * Analysis.Ties.PathOf(comparison).Select(copy => Analysis.RangeOf(copy).Magnitude).DefaultIfEmpty().Max();

    /// <summary>Whether every copy on the way has kept its source's integer as it is.</summary>
    bool AreCopiesExact(Node comparison)
    {
        var path = Analysis.Ties.PathOf(comparison);
        var made = path.Select(values.Known).ToList();
        return path.Count > 0 && !path.Any(copy => copy.Op is Op.Constant or Op.Add)
            && made.TrueForAll(copy => copy is not null && copy.Lsb == made[0]!.Lsb);
    }

    /// <summary>How far short of the ends of its range a value stops, because the ports that it comes from do.</summary>
    Interval GapOf(Node node, int depth)
    {
        const int Deepest = 6;
        if (node.Kind != Kind.Real || depth > Deepest)
        {
            return default;
        }

        var range = Analysis.RangeOf(node);
        Interval Of(int position) => GapOf(node[position], depth + 1);
        Interval AtEnds(Node source) => GapOf(source, depth + 1) is var gap && Analysis.RangeOf(source) is var own
            ? new(own.Lo <= range.Lo && range.Lo < own.Lo - gap.Lo ? gap.Lo : 0, own.Hi >= range.Hi
                && range.Hi > own.Hi - gap.Hi ? gap.Hi : 0)
            : default;
        switch (node.Op)
        {
            case Op.Input or Op.Tunable:
                var port = node.Op == Op.Input ? plan.Inputs[node.Index] : plan.Tunables[node.Index];
                var (lo, hi) = Ports.Accepted(port);
                return port.Signal.IsAngle || port.Counts is not null
                    ? default
                    : new(port.Range.Lo - lo * port.Lsb, port.Range.Hi - hi * port.Lsb);
            case Op.Negate:
                return -Of(0);
            case Op.Abs:
                return new(0, Of(0).Magnitude);
            case Op.Add:
                return Of(0) + Of(1);
            case Op.Subtract:
                return Of(0) - Of(1);
            case Op.Multiply when node[0].Op == Op.Constant:
                return node[0].Value * Of(1);
            case Op.Multiply:
                var sizes = Analysis.Ranged[node].Operands;
                return new(0, Of(0).Magnitude * sizes[1].Magnitude + Of(1).Magnitude * sizes[0].Magnitude);
            case Op.State:
                return AtEnds(plan.Design.States[node.Index].Next);
            default:
                return Recurrence.Choices(node).Select(AtEnds).Aggregate(default(Interval), (a, b) => a.Hull(b));
        }
    }

    /// <summary>A value against another that is anywhere from <paramref name="least"/> to <paramref name="most"/>.</summary>
    Raw Relation(Op op, Raw value, Raw least, Raw most) => op switch
    {
        Op.Less => code.Less(value, least),
        Op.LessOrEqual => code.LessOrEqual(value, most),
        _ when least == most => code.Equal(value, least),
        _ => code.And(code.LessOrEqual(least, value), code.LessOrEqual(value, most)),
    };
}
