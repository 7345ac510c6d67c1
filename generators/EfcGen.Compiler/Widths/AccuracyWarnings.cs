using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Measuring;
using EfcGen.Compiler.Scaling;
using static System.FormattableString;

namespace EfcGen.Compiler.Widths;

/// <summary>Tells what is still off once a design has all the bits that it can use.</summary>
internal sealed class AccuracyWarnings(Assessment assessment, CancellationToken cancellation)
{
    const int FewestCounts = 1 << 8;

    /// <summary>A value is named as the cause if it leaves at least this many bits unused.</summary>
    const int TellingBits = 8;

    /// <summary>A tunable is not suspected of moving an output by more than this many times its own rounding.</summary>
    const double MostLeverage = 8;

    /// <summary>A filter that amplifies this much answers only to signals that the episodes may not have.</summary>
    const double SharpFilter = 32;

    IntegerProgram Program => assessment.Lowered.Program;

    Analysis Analysis => assessment.Analysis;

    Design Design => Analysis.Design;

    double Limit => Target.Of(Program.Format).Precision.Limit;

    string WiderFormat => Program.Format == NumberFormat.Q15 ? ", or use Format.Q31 alone" : "";

    public static IEnumerable<Problem> Of(Assessment assessment, CancellationToken cancellation) =>
        new AccuracyWarnings(assessment, cancellation).All().OfType<Problem>();

    IEnumerable<Problem?> All() =>
    [
        .. assessment.Lowered.Draft.Inputs.Concat(Program.Tunables.Select(tunable => tunable.Port)).Select(NarrowInput),
        .. RoundedTunables(),
        .. assessment.Observations.GroupBy(observation => observation.Output).Select(seen => CoarseOutput([.. seen]) ?? Inaccurate(seen)),
    ];

    Problem? NarrowInput(Port port) => !IsCoarse(port, port.Range.Width) ? null : new(Rules.CoarsePort, PlaceOf(port),
        Invariant($"In {Program.Format}, '{port.Signal.Name}' has only {port.Range.Width / port.Lsb:F0} counts from {port.Range.Lo:G6} to ")
        + Invariant($"{port.Range.Hi:G6}, since its scale is set by the larger end. Pass its distance from {port.Range.Middle:G6} instead")
        + $"{WiderFormat}.");

    IEnumerable<Problem> RoundedTunables()
    {
        var moved = Program.Tunables
            .Select((tunable, index) => (tunable.Port, Set: tunable.Initial * tunable.Port.Lsb, Asked: Design.Tunables[index].Initial))
            .Where(each => !each.Port.Signal.IsAngle && each.Asked != 0)
            .Select(each => (each.Port, each.Set, each.Asked, Share: Math.Abs(each.Set / each.Asked - 1)))
            .OrderByDescending(each => each.Share).ToList();
        var count = moved.Count(each => each.Share > Limit);
        count = count == 0 && moved.Count > 0 && moved[0].Share > Limit / MostLeverage && RoundingShows() ? 1 : count;
        return moved.Take(count).Select(each => new Problem(Rules.RoundedTunable, PlaceOf(each.Port),
            Invariant($"In {Program.Format}, '{each.Port.Signal.Name}' starts at {each.Set:G5} and not at {each.Asked:G5}, which is ")
            + Invariant(
                $"{100 * each.Share:G3} % off{(each.Share > Limit ? "" : " and shows in an output")}: one count is {each.Port.Lsb:G3}. ")
            + $"Narrow the range of its [Tunable]{WiderFormat}."));
    }

    /// <summary>Whether an output that follows the design with its tunables rounded no longer does with them as written.</summary>
    bool RoundingShows()
    {
        var episodes = assessment.Observations.Select(each => each.Episode).Distinct()
            .Where(episode => episode.Tunables is null && episode.Shape != Shape.Wander);
        return assessment.Shortfall <= 1 && Measurement.Of(assessment.Lowered, episodes, asWritten: true, cancellation).Any(each =>
            assessment.ErrorOf(each) > Math.Max(Limit * each.Span.Width, 4 * Program.Outputs[each.Output].Port.Lsb));
    }

    Problem? CoarseOutput(List<Observation> seen)
    {
        var index = seen[0].Output;
        var port = assessment.Lowered.Draft.Outputs[index].Port;
        var (proven, taken) =
            (Analysis.RangeOf(Design.Outputs[index].Value), seen.Aggregate(Interval.Empty, (all, each) => all.Hull(each.Span)));
        var isProven = IsCoarse(port, proven.Width);
        var isChosen = Design.Outputs[index].Range is not null || Ports.ClampOf(Design.Outputs[index].Value).Limits.IsFinite;
        var drifting = seen.Where(each => each.Episode.Shape == Shape.SlowSine).OrderBy(each => each.Episode.Size).ToList();
        var (range, how) =
            isProven ? (proven, "can only go")
            : !isChosen && IsCoarse(port, 2 * taken.Width) && HasSettled(seen, taken) ? (taken, "was only seen to go")
            : !isChosen && IsRateOfLevel(port, index, drifting, taken) ? (drifting[0].Span, "goes, while its inputs drift, only")
            : (default, null);
        if (how is null)
        {
            return null;
        }

        return new(Rules.CoarsePort, PlaceOf(port),
            Invariant($"In {Program.Format}, one count of the output '{port.Signal.Name}' is {port.Lsb:G3}, but it ")
            + Invariant($"{how} from {range.Lo:G4} to {range.Hi:G4}. ")
            + "Give it the range that you use, with [Output(Min = ..., Max = ...)] or a tighter Math.Clamp.");
    }

    /// <summary>
    /// An input whose range leaves out 0, such as a pressure, is a level that moves slowly. A rate of change made from it gets a
    /// full scale that only a jump across the whole range can reach.
    /// </summary>
    bool IsRateOfLevel(Port port, int index, List<Observation> drifting, Interval taken)
    {
        static bool IsLevel(Interval range) => range.Lo != 0 && range.Lo > -range.Hi / 2;
        var inputs = Blame.Sources(Design, [index]).Where(node => node is { Op: Op.Input, Kind: Kind.Real }).ToList();
        return inputs.Count > 0 && inputs.TrueForAll(input => IsLevel(Design.Inputs[input.Index].Range))
            && Analysis.FollowsState(Design.Outputs[index].Value) && taken.Lo < 0 && taken.Hi > 0
            && drifting.Count > 0 && IsCoarse(port, drifting[0].Span.Width)
            && drifting.TrueForAll(each => each.Span.Magnitude < taken.Width / 16);
    }

    /// <summary>Whether longer or sharper signals are unlikely to take an output much further than the episodes did.</summary>
    bool HasSettled(List<Observation> seen, Interval taken)
    {
        var longest = seen.Max(each => each.Episode.Rows.Length);
        var early = seen.Aggregate(
            Interval.Empty, (all, each) => all.Hull(each.Episode.Rows.Length < longest ? each.Span : each.EarlySpan));
        var sources = Blame.Sources(Design, [seen[0].Output]);
        var states = sources.Where(node => node.Op == Op.State).ToList();
        var hasModes = states.Count > 0 && sources.Any(node => node is { Op: Op.Input, Kind: Kind.Boolean });
        var isConstant = taken.Width < 1e-9 * taken.Magnitude;
        return taken.Width < 1.1 * early.Width && !hasModes && !isConstant && !states.Exists(state =>
            Analysis.Ranged.NoiseGains[state.Index] > SharpFilter || Analysis.Recurrences[state.Index] is { IsIntegrator: true });
    }

    Problem? Inaccurate(IGrouping<int, Observation> seen)
    {
        var (output, port) = (Design.Outputs[seen.Key], assessment.Lowered.Draft.Outputs[seen.Key].Port);
        var (worst, span) = (seen.OrderByDescending(assessment.ErrorOf).First(), assessment.SpanOf(seen.Key));
        var allowed = Math.Max(Limit * span, port.Signal.Kind == Kind.Real ? 2 * port.Lsb : 0.5);
        if (assessment.ErrorOf(worst) <= Math.Max(allowed, Design.FavoursSpeed ? Narrowing.ToleranceOf(output, Analysis) : 0))
        {
            return null;
        }

        var error = port.Signal.Kind == Kind.Boolean
            ? "differs from the C# on more than 1 % of the steps of a run"
            : Invariant($"is off by {worst.Unexplained:G3} where it spans {span:G3}");
        if (Blame.Sources(Design, [seen.Key]).FirstOrDefault(IsTippedByDoubles) is { } comparison)
        {
            return new(Rules.Inaccurate, comparison.Origin.Place ?? PlaceOf(port),
                $"In {Program.Format}, '{port.Signal.Name}' {error}. In C# the last digits of a double may decide '{comparison.Origin.Text}', "
                + "since a sum of fractions lands next to the limit and not on it. Count in an int, or move the limit by half a step.");
        }

        var suspect = Blame.Sources(Design, [seen.Key]).Where(node => node is { Kind: Kind.Real, Operands.Count: > 0 })
            .OrderByDescending(node => Math.Round(Blame.UnusedBits(Analysis, node, worst))).ThenBy(node => node.Id).FirstOrDefault();
        if (suspect is null || Blame.UnusedBits(Analysis, suspect, worst) < TellingBits)
        {
            return new(Rules.Inaccurate, output.Value.Origin.Place ?? PlaceOf(port),
                $"In {Program.Format}, '{port.Signal.Name}' {error}: rounding builds up in '{output.Value.Origin.Text}'. "
                + $"Measure it on your own signals with 'efcgen verify', and damp what adds errors up{WiderFormat}.");
        }

        return new(Rules.Inaccurate, suspect.Origin.Place ?? PlaceOf(port),
            Invariant($"In {Program.Format}, '{port.Signal.Name}' {error}. '{suspect.Origin.Text}' was {worst.Values[suspect.Id]:G3} then, ")
            + Invariant($"but must have room for {Analysis.RangeOf(suspect).Magnitude:G3}. Narrow the ranges and limits that lead to it, ")
            + $"or rearrange it so that no large values cancel{WiderFormat}.");
    }

    bool IsTippedByDoubles(Node node) => node.Op is Op.Less or Op.LessOrEqual or Op.Equal && node.Operands.Any(side =>
        Analysis.FollowsState(side) && Analysis.GrainOf(side) is > 0 and var grain && !Scales.AreAkin(grain, 1));

    Place? PlaceOf(Port port) => port.Signal.Place ?? Design.Place;

    static bool IsCoarse(Port port, double width) =>
        port is { Signal: { Kind: Kind.Real, IsAngle: false }, Counts: null } && width > 0 && width < FewestCounts * port.Lsb;
}
