using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Emulation;

/// <summary>A subject's run on a chip.</summary>
/// <param name="Outputs">The raw outputs of each step.</param>
/// <param name="Costs">Each step's instructions or cycles, from the step function's first instruction to its return.</param>
/// <param name="Flash">Bytes of code, tables and library routines.</param>
/// <param name="Ram">Bytes of one instance, and of any static data.</param>
/// <param name="Stack">The most bytes of stack that a step used.</param>
internal sealed record ChipRun(IReadOnlyList<int[]> Outputs, IReadOnlyList<int> Costs, int Flash, int Ram, int Stack);

/// <summary>Cross-compiles a subject and plays samples to it on an emulated chip.</summary>
/// <param name="Limit">How long one start of the emulator may run.</param>
/// <param name="Keep">A folder in which to leave each build and its disassembly, or null.</param>
internal sealed record Emulator(TimeSpan Limit, string? Keep = null)
{
    public static Emulator Default { get; } = new(TimeSpan.FromSeconds(30));

    // A long run is not a hang: each start gets so few steps that 10 ms are allowed for each.
    int StepsPerStart => (int)Math.Max(100, 100 * Limit.TotalSeconds);

    /// <exception cref="RunFailureException">It did not build, fit or end.</exception>
    public ChipRun Run(Target target, Subject subject, IReadOnlyList<Sample> samples)
    {
        if (subject.IsFloat && !target.Family.HasMathLibrary)
        {
            throw new RunFailureException(
                $"{target.Family.Compiler.Program} has no <math.h>, which Float32 needs.", beyondTheChip: true);
        }

        var folder = Keep is null
            ? Directory.CreateTempSubdirectory("efcgen-").FullName
            : Path.Combine(Keep, target.Name, subject.Prefix);
        try
        {
            return Run(target, subject, samples, folder);
        }
        catch (TimeoutException timeout)
        {
            throw new RunFailureException(timeout.Message);
        }
        finally
        {
            if (Keep is null)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    public static RunFailureException DoesNotFit(Target target) => new(
        $"It does not fit beside the test harness in {target.Chip.Flash} bytes of flash and {target.Chip.Ram} of RAM.",
        beyondTheChip: true);

    ChipRun Run(Target target, Subject subject, IReadOnlyList<Sample> samples, string folder)
    {
        var build = new CrossBuild(target, subject, folder);
        build.Compile();
        var (flash, ram) = build.Footprint();
        if (Keep is not null)
        {
            build.Disassemble();
        }

        // The script shares the flash, so a long one is played in parts, each starting from the instance that the last one left.
        var manifest = subject.Manifest;
        var harness = 1536 + 32 * (manifest.Inputs.Count + manifest.Outputs.Count + 2 * manifest.Tunables.Count);
        var (outputs, costs, stack) = (new List<int[]>(), new List<int>(), 0);
        byte[]? instance = null;
        do
        {
            var part = samples.Skip(outputs.Count).Take(StepsPerStart);
            var (script, steps) = Script.Write(manifest, part, instance, target.Chip.Flash - flash - harness);
            build.LinkHarness(steps > 0 ? script : throw DoesNotFit(target));
            var reply = Play(target, subject, steps, folder);
            outputs.AddRange(reply.Outputs);
            costs.AddRange(Costs(target, reply, folder));
            stack = Math.Max(stack, reply.Stack == Reply.RanOut ? throw DoesNotFit(target) : (int)reply.Stack);
            instance = reply.Instance;
        }
        while (outputs.Count < samples.Count);

        var alignment = target.Family.StackAlignment;
        return new(outputs, costs, flash, ram + instance.Length, (stack + alignment - 1) / alignment * alignment);
    }

    Reply Play(Target target, Subject subject, int steps, string folder)
    {
        var program = target.Family.Emulator.Program;
        var result = ExternalProgram.Run(program, [.. target.Chip.Run, .. target.Family.Run], folder, Limit);
        var text = $"{result.Out}\n{result.Error}";
        return Reply.Read(text, subject.Manifest, steps)
            ?? throw new RunFailureException(
                $"{program} ended with status {result.ExitCode} before the last step. {Reply.Remarks(text)}".Trim());
    }

    static IEnumerable<int> Costs(Target target, Reply reply, string folder)
    {
        if (target.Family.Trace is { } trace)
        {
            var calls = QemuTrace.Calls(File.ReadLines(Path.Combine(folder, trace)));
            return calls.Count == reply.Ticks.Count && !calls.Skip(1).Contains(0)
                ? calls.Skip(1)
                : throw new RunFailureException(
                    $"The trace of this {target.Family.Emulator.Program} is in a form that efcgen cannot count.");
        }

        // The empty call holds all that a measurement adds, and a return of its own.
        return reply.Ticks.Contains(Reply.RanOut)
            ? throw new RunFailureException("A step takes longer than the chip's timer can count.", beyondTheChip: true)
            : reply.Ticks.Skip(1).Select(ticks =>
                (int)Math.Round(((long)ticks - reply.Ticks[0]) / target.Chip.TicksPerUnit) + target.Family.ReturnCost);
    }
}
