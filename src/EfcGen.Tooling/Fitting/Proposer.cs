using EfcGen.Compiler;
using EfcGen.Compiler.Frontend.Editing;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Verifying;

namespace EfcGen.Tooling.Fitting;

/// <summary>Works out the ranges that a design lacks, from what is proven of it and from what it was seen to do.</summary>
/// <param name="editor">The design's source.</param>
/// <param name="runs">The design on the user's stimuli.</param>
/// <param name="probes">The design on inputs from all over their ranges.</param>
/// <param name="margin">The factor between the largest value seen and a range.</param>
internal sealed class Proposer(SourceEditor editor, IReadOnlyList<PlainRun> runs, IReadOnlyList<PlainRun> probes, double margin)
{
    readonly Design original = editor.Draft.Design;

    /// <summary>The limits without which the design does not compile.</summary>
    public List<Proposal> NeededLimits()
    {
        // A limit changes the graph, and so may show that another state needs one.
        List<Proposal> needed = [];
        for (var count = -1; count < needed.Count;)
        {
            count = needed.Count;
            var design = editor.Read(needed);
            var survey = Pipeline.Survey(design);
            var lacking = survey.NeedLimits.Select(index => design.States[index].Signal.Name).ToHashSet();
            needed.AddRange(Limits(design, survey.States, lacking.Contains).Where(each => !needed.Exists(other => other.Site == each.Site))
                .Select(each => each with { WastedBits = double.PositiveInfinity }).ToList());
        }

        return needed;
    }

    /// <summary>The limits on other states that would each save at least so many bits.</summary>
    public IEnumerable<Proposal> TighterLimits(IReadOnlyList<Proposal> made, double bits)
    {
        var design = editor.Read(made);
        var real = design.States.Where(state => state is { Limit: null, Signal.Kind: Kind.Real }).Select(state => state.Signal.Name);
        return Limits(design, Pipeline.Survey(design).States, real.ToHashSet().Contains)
            .Where(each => each.WastedBits >= bits && !each.IsNeeded && each.Seen.Magnitude > 0);
    }

    /// <summary>The ranges of the outputs that have no bound, or whose ports would each gain at least so many bits.</summary>
    public IEnumerable<Proposal> OutputRanges(IReadOnlyList<Proposal> made, double bits)
    {
        var design = editor.Read(made);
        var survey = Pipeline.Survey(design);
        var open = Enumerable.Range(0, Ports.OutputCount(design))
            .Where(k => design.Outputs[k] is { Range: null, Signal: { IsAngle: false, Kind: not Kind.Boolean } });
        foreach (var group in open.GroupBy(editor.SiteOfOutput).Where(group => group.Key is not null))
        {
            var isWhole = group.Any(k => design.Outputs[k].Signal.Kind == Kind.Integer);
            var proposal =
                Propose(group.Key!, isWhole, Hull(group.Select(k => survey.Outputs[k])), run => group.Select(k => run.Outputs[k]));
            var waste = group.Any(survey.NeedRanges.Contains) ? double.PositiveInfinity
                : Waste(Hull(group.Select(k => survey.Ports[k])), proposal);
            if (double.IsInfinity(waste) || (waste >= bits && !isWhole && proposal.Seen.Magnitude > 0))
            {
                yield return proposal with { WastedBits = waste };
            }
        }
    }

    static Interval Hull(IEnumerable<Interval> ranges) =>
        ranges.Aggregate((hull, range) => new(Math.Min(hull.Lo, range.Lo), Math.Max(hull.Hi, range.Hi)));

    static double Waste(Interval present, Proposal proposal) =>
        Math.Log2(present.Magnitude / proposal.Range.Magnitude);

    // One attribute covers every number in its field, and that field in every instance of its class.
    IEnumerable<Proposal> Limits(Design design, IReadOnlyList<Interval> proven, Func<string, bool> isWanted)
    {
        var bounds = design.States.Zip(proven).ToLookup(pair => pair.First.Signal.Name, pair => pair.Second);
        var numbers = original.States.Select(state => state.Signal).Where(signal => signal is { IsAngle: false, Kind: not Kind.Boolean });
        foreach (var field in numbers.GroupBy(signal => signal.Place).Where(field => field.Any(signal => isWanted(signal.Name))))
        {
            var names = field.Select(signal => signal.Name).ToHashSet();
            if (editor.SiteOfState(field.Key) is { } site)
            {
                var range = Hull(
                    names.SelectMany(each => bounds[each].DefaultIfEmpty(new(double.NegativeInfinity, double.PositiveInfinity))));
                var isWhole = field.Any(signal => signal.Kind == Kind.Integer);
                var proposal = Propose(site, isWhole, range, run => run.States.Where(state => names.Contains(state.Signal.Name)));
                yield return proposal with { WastedBits = Waste(range, proposal) };
            }
        }
    }

    Proposal Propose(RangeSite site, bool isWhole, Interval proven, Func<PlainRun, IEnumerable<Excursion>> select)
    {
        var excursions = runs.SelectMany(select).ToList();
        var seen = Excursion.Hull(excursions);
        var (min, max) = Bound.Around(seen, Excursion.Hull(probes.SelectMany(select)), proven, margin, isWhole);
        return new(site, seen, min, max, 0) { IsGrowing = excursions.Exists(each => each.IsGrowing) };
    }
}
