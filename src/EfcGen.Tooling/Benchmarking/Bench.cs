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

    /// <summary>Every pair of a target and a format, as many at a time as there are processors.</summary>
    public BenchResult Run(LoadedDesign design, IEnumerable<Target> targets, IEnumerable<NumberFormat> formats)
    {
        var jobs = targets.SelectMany(target => formats.Select(format => (Target: target, Format: format))).ToList();
        var rows = new BenchRow[jobs.Count];
        Parallel.For(0, jobs.Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            rows[i] = Run(design, jobs[i].Target, jobs[i].Format));
        return new(design.Name, Workload.Description, Workload.Steady + Workload.Hostile, Workload.Steady, rows);
    }

    public BenchRow Run(LoadedDesign design, Target target, NumberFormat format) =>
        Run(Subject.Of(design, format), target, format == NumberFormat.Float32 ? null : () => design.CreateTwin(format));

    public BenchRow Run(Subject subject, Target target, Func<ITwin>? twin)
    {
        var row = new BenchRow(target.Name, subject.Manifest.Format, BenchRow.Fine, target.Family.Unit);
        if (target.Missing is { } missing)
        {
            return row with { Status = BenchRow.ToolMissing, Message = missing };
        }

        try
        {
            var samples = Workload.For(subject.Manifest);
            var run = Emulator.Run(target, subject, samples, CountsCycles ? Workload.Steady : null);
            var mismatch = twin is null ? null : FirstMismatch(twin(), subject.Manifest, samples, run.Outputs);
            return row with
            {
                Status = mismatch is null ? BenchRow.Fine : BenchRow.Mismatched,
                BitExact = twin is null ? null : mismatch is null,
                Mean = Math.Round(run.Costs.Take(Workload.Steady).Average(), 1),
                Worst = run.Costs.Max(),
                MeanCycles = run.Cycles is null ? null : Math.Round(run.Cycles.Mean, 1),
                WorstCycles = run.Cycles?.Worst,
                BoundCycles = run.Cycles?.Bound,
                WhyUnbounded = run.Cycles?.WhyUnbounded,
                Load = (run.Cycles?.Bound ?? run.Cycles?.Worst ?? run.Costs.Max()) * subject.Manifest.SampleRate / Clock,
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

    static Mismatch? FirstMismatch(ITwin twin, Manifest manifest, List<Sample> samples, IReadOnlyList<int[]> outputs)
    {
        var expected = new int[manifest.Outputs.Count];
        for (var step = 0; step < samples.Count; step++)
        {
            var sample = samples[step];
            if (sample.Reset)
            {
                twin.Reset();
            }

            if (sample.Tune is var (index, raw))
            {
                twin.TuneRaw(index, raw);
            }

            twin.RunRaw(sample.Inputs, expected);
            var port = expected.AsSpan().CommonPrefixLength(outputs[step]);
            if (port < expected.Length)
            {
                return new(step, manifest.Outputs[port].Name, expected[port], outputs[step][port], sample.Inputs);
            }
        }

        return null;
    }
}
