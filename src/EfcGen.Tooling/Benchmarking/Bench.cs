using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;

namespace EfcGen.Tooling.Benchmarking;

/// <summary>Runs a design on emulated chips, and checks each output against the C# twin.</summary>
internal sealed record Bench(Emulator Emulator, Workload Workload)
{
    /// <summary>Whether to give cycles too, for which a Cortex-M plays the run again.</summary>
    public bool CountsCycles { get; init; } = true;

    /// <summary>The chips' clock in hertz, for the share of the sample period that a step takes.</summary>
    public double? Clock { get; init; }

    /// <summary>Further options for the compiler of the generated C.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>
    /// The step, any block function and each entry, for every pair of a target and a format, as many at a time as there are processors.
    /// </summary>
    public BenchResult Run(LoadedDesign design, IEnumerable<Target> targets, IEnumerable<NumberFormat> formats)
    {
        var jobs = (
            from target in targets
            from format in formats
            let step = Subject.Of(design, format) with { Flags = Flags }
            from subject in new[] { step, step.InBlocks() }.OfType<Subject>()
                .Concat(step.Manifest.Entries.Select((_, index) => step with { Method = index + 1 }))
            select (Target: target, Subject: subject, Twin: TwinOf(design, format))).ToList();
        var rows = new BenchRow[jobs.Count];
        Parallel.For(0, jobs.Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            rows[i] = Run(jobs[i].Subject, jobs[i].Target, jobs[i].Twin));
        return new(design.Name, Workload.Description, Workload.Steady + Workload.Hostile, Workload.Steady, rows);
    }

    public BenchRow Run(LoadedDesign design, Target target, NumberFormat format) =>
        Run(Subject.Of(design, format), target, TwinOf(design, format));

    static Func<ITwin>? TwinOf(LoadedDesign design, NumberFormat format) =>
        format == NumberFormat.Float32 ? null : () => design.CreateTwin(format);

    BenchRow Run(Subject subject, Target target, Func<ITwin>? twin)
    {
        var length = subject.Samples;
        int? PerSample(int? cost) => (cost + length - 1) / length;
        var row = new BenchRow(target.Name, subject.Manifest.Format, BenchRow.Fine, target.Family.Unit)
        {
            Block = length > 1 ? length : null,
            Entry = subject.Method > 0 ? subject.Methods[subject.Method].Name : null,
        };
        if (target.Missing is { } missing)
        {
            return row with { Status = BenchRow.ToolMissing, Message = missing };
        }

        try
        {
            var blocks = Samples(subject).Chunk(length).Select(block => Whole(block, length)).ToList();
            var calls = blocks.ConvertAll(block => block[0] with { Inputs = [.. block.SelectMany(sample => sample.Inputs)] });
            var steady = Math.Max(1, Workload.Steady / length);
            var run = Emulator.Run(target, subject, calls, CountsCycles ? steady : null);
            List<int[]> outputs = [.. run.Outputs.SelectMany(call => length > 1 ? call.Chunk(subject.Manifest.Outputs.Count) : [call])];
            var mismatch = twin is null ? null : FirstMismatch(twin(), subject, [.. blocks.SelectMany(block => block)], outputs);
            return row with
            {
                Status = mismatch is null ? BenchRow.Fine : BenchRow.Mismatched,
                BitExact = twin is null ? null : mismatch is null,
                Mean = Math.Round(run.Costs.Take(steady).Average() / length, 1),
                Worst = PerSample(run.Costs.Max()),
                MeanCycles = run.Cycles is null ? null : Math.Round(run.Cycles.Mean / length, 1),
                WorstCycles = PerSample(run.Cycles?.Worst),
                BoundCycles = PerSample(run.Cycles?.Bound),
                WhyUnbounded = run.Cycles?.WhyUnbounded,
                Load = subject.Method > 0
                    ? null
                    : (run.Cycles?.Bound ?? run.Cycles?.Worst ?? run.Costs.Max()) * subject.Manifest.SampleRate / length / Clock,
                Flash = run.Flash,
                Ram = run.Ram,
                Stack = run.Stack,
                Mismatch = mismatch,
                Message = mismatch is null ? null : $"At sample {mismatch.Sample}, {mismatch.Output} is {mismatch.Actual} on the chip "
                    + $"and {mismatch.Expected} in the twin. The raw inputs were ({string.Join(", ", mismatch.Inputs)}).",
            };
        }
        catch (RunFailureException failure)
        {
            return row with { Status = failure.BeyondTheChip ? BenchRow.Unsupported : BenchRow.Failed, Message = failure.Message };
        }
    }

    /// <summary>An entry is measured once after each step of the workload.</summary>
    List<Sample> Samples(Subject subject)
    {
        var (steps, entries) = (Workload.For(subject.Manifest), new HostileInputs(subject.Manifest));
        return subject.Method == 0
            ? steps
            : steps.ConvertAll(step =>
                step with { Inputs = entries.Call(subject.Method).Inputs, Calls = [.. step.Calls, new(0, step.Inputs)] });
    }

    // Nothing can happen between the samples of one call, and a short last block repeats its last inputs.
    static Sample[] Whole(Sample[] block, int length) =>
        [block[0], .. Enumerable.Range(1, length - 1).Select(k => new Sample(block[Math.Min(k, block.Length - 1)].Inputs))];

    static Mismatch? FirstMismatch(ITwin twin, Subject subject, List<Sample> samples, List<int[]> outputs)
    {
        for (var step = 0; step < samples.Count; step++)
        {
            var sample = samples[step];
            twin.Prepare(subject.Manifest, sample);
            var expected = twin.Make(subject.Manifest, new(subject.Method, sample.Inputs));
            var port = expected.AsSpan().CommonPrefixLength(outputs[step]);
            if (port < expected.Length)
            {
                return new(step, subject.Methods[subject.Method].Outputs[port].Name, expected[port], outputs[step][port], sample.Inputs);
            }
        }

        return null;
    }
}
