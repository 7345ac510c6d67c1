using EfcGen.Compiler.Graph;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;
using static System.FormattableString;

namespace EfcGen.Tooling.Verifying;

/// <summary>Runs a design in double precision with nothing saturated, and notes how far each state and output goes.</summary>
internal sealed class PlainRun : IFlatDesign
{
    readonly Design design;
    readonly Evaluator evaluator;
    readonly double[] inputs;

    /// <param name="design">From <see cref="Loading.Draft.Plain"/>.</param>
    public PlainRun(Design design)
    {
        (this.design, evaluator, inputs) = (design, new(design), new double[design.Inputs.Count]);
        States = [.. design.States.Select(state => new Excursion(state.Signal))];
        Outputs = [.. design.Outputs.Select(output => new Excursion(output.Signal))];
        SeeStates();
    }

    public IReadOnlyList<Excursion> States { get; }

    public IReadOnlyList<Excursion> Outputs { get; }

    public long Samples { get; private set; }

    /// <summary>Inputs beyond those given belong to entries, and stay 0, which selects <c>Step</c>.</summary>
    public void Run(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        inputs.CopyTo(this.inputs);
        var results = evaluator.Step(this.inputs);
        results.AsSpan(0, outputs.Length).CopyTo(outputs);
        for (var i = 0; i < outputs.Length; i++)
        {
            Outputs[i].See(results[i], Samples);
        }

        SeeStates();
        Samples++;
    }

    public void RunEntry(int entry, ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        var results = evaluator.Step(design.Calling(entry, inputs.ToArray()));
        var own = design.OutputsOf(entry + 1).ToList();
        own.ForEach(output => Outputs[output].See(results[output], Samples));
        for (var i = 0; i < outputs.Length; i++)
        {
            outputs[i] = results[own[i]];
        }

        SeeStates();
    }

    /// <summary>Takes the step that a lane's reference has just taken.</summary>
    public void Follow(Lane lane)
    {
        foreach (var (index, _) in lane.Tunes)
        {
            Tune(index, lane.ReferenceTunables[index]);
        }

        foreach (var call in lane.Entries.Calls)
        {
            RunEntry(call.Entry, call.Values(lane.Manifest), []);
        }

        Run(lane.ReferenceInputs, stackalloc double[lane.Expected.Length]);
    }

    public void Tune(int index, double value) =>
        evaluator.Tunables[index] = Math.Clamp(value, design.Tunables[index].Range.Lo, design.Tunables[index].Range.Hi);

    /// <summary>A sentence for each limit or output range of <paramref name="declared"/> that the run has left.</summary>
    public IEnumerable<string> RangesLeft(Design declared)
    {
        var states = States.ToLookup(state => state.Signal.Name);
        var limits = declared.States.Where(state => state.Limit is not null)
            .SelectMany(state => states[state.Signal.Name], (state, seen) => (Seen: seen, Range: state.Limit!.Value, What: "its [Limit]"));
        var ports = declared.Outputs.Zip(Outputs).Where(pair => pair.First.Range is not null)
            .Select(pair => (Seen: pair.Second, Range: pair.First.Range!.Value, What: "its [Output] range"));
        return
            from each in limits.Concat(ports)
            where each.Seen.Leaves(each.Range)
            group each by (each.Seen.Stem, each.Range, each.What) into alike
            let seen = Excursion.Hull(alike.Select(each => each.Seen))
            select Invariant($"As plain C#, '{alike.Key.Stem}' spans {seen.Lo:G4} to {seen.Hi:G4} and so leaves {alike.Key.What} of ")
                + Invariant($"{alike.Key.Range.Lo:G6} to {alike.Key.Range.Hi:G6}, at which firmware saturates it.");
    }

    void SeeStates()
    {
        for (var i = 0; i < States.Count; i++)
        {
            States[i].See(evaluator.States[i], Samples);
        }
    }
}
