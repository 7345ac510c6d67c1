namespace EfcGen.Tooling.Emulation;

/// <summary>A subject's run on a chip.</summary>
/// <param name="Outputs">The raw outputs of each step.</param>
/// <param name="Costs">Each step's instructions or cycles, from the step function's first instruction to its return.</param>
/// <param name="Flash">Bytes of code, tables and library routines.</param>
/// <param name="Ram">Bytes of one instance, and of any static data.</param>
/// <param name="Stack">The most bytes of stack that a step used.</param>
internal sealed record ChipRun(IReadOnlyList<int[]> Outputs, IReadOnlyList<int> Costs, int Flash, int Ram, int Stack)
{
    /// <summary>Null where they were not asked for, or the chip has neither a cycle counter nor a model.</summary>
    public Cycles? Cycles { get; init; }
}

/// <summary>Cross-compiles a subject and plays samples to it on an emulated chip.</summary>
/// <param name="Limit">How long one start of the emulator may run.</param>
/// <param name="Keep">A folder in which to leave each build and its disassembly, or null.</param>
internal sealed record Emulator(TimeSpan Limit, string? Keep = null)
{
    public static Emulator Default { get; } = new(TimeSpan.FromSeconds(30));

    /// <param name="target">The chip.</param>
    /// <param name="subject">The C.</param>
    /// <param name="samples">The run.</param>
    /// <param name="steady">How many samples the mean of the cycles is over, or null to leave cycles out.</param>
    /// <exception cref="RunFailureException">It did not build, fit or end.</exception>
    public ChipRun Run(Target target, Subject subject, IReadOnlyList<Sample> samples, int? steady = null)
    {
        var folder = Keep is null
            ? Directory.CreateTempSubdirectory("efcgen-").FullName
            : Path.Combine(Keep, target.Name, subject.Samples > 1 || subject.Method > 0 ? subject.Step : subject.Prefix);
        try
        {
            return Run(new CrossBuild(target, subject, folder), samples, steady);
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

    ChipRun Run(CrossBuild build, IReadOnlyList<Sample> samples, int? steady)
    {
        var target = build.Target;
        build.Compile();
        var (flash, ram) = build.Footprint();
        if (Keep is not null)
        {
            build.Disassemble();
        }

        var player = new Player(build, flash, Limit);
        var isSampled = samples.Count > target.Chip.MostCounted;
        var (replies, costs) = (new List<Reply>(), new List<int>());
        foreach (var reply in player.Play(samples, isSampled ? null : () => target.Family.TraceOptions))
        {
            replies.Add(reply);
            costs.AddRange(isSampled ? [] : Costs(build, reply));
        }

        costs = isSampled ? SampledCosts(build, player, samples) : costs;
        var alignment = target.Chip.StackAlignment ?? target.Family.StackAlignment;
        var stack = ((int)replies.Max(reply => reply.Stack) + alignment - 1) / alignment * alignment;
        return new([.. replies.SelectMany(reply => reply.Outputs)], costs, flash, ram + replies[0].Instance.Length, stack)
        {
            Cycles = (steady, target.Chip.Core) switch
            {
                ({ } count, { } core) => new CycleCounter(build, player, core).Count(samples, costs, count),
                ({ } count, null) when target.Family.Unit == "cycles" => new(costs.Take(count).Average(), costs.Max()),
                _ => null,
            },
        };
    }

    // One step of each stretch stands for the stretch. It is drawn by chance, since a slow loop could hide from a fixed stride.
    static List<int> SampledCosts(CrossBuild build, Player player, IReadOnlyList<Sample> samples)
    {
        var random = new Random(1);
        var stretches = Enumerable.Range(0, samples.Count).Chunk((samples.Count - 1) / build.Target.Chip.MostCounted + 1).ToList();
        var chosen = player.Isolate(samples, [.. stretches.Select(stretch => stretch[random.Next(stretch.Length)])]);
        var costs = player.Play(chosen, () => build.Target.Family.TraceOptions).SelectMany(reply => Costs(build, reply));
        return [.. costs.Zip(stretches).SelectMany(each => Enumerable.Repeat(each.First, each.Second.Length))];
    }

    static IEnumerable<int> Costs(CrossBuild build, Reply reply)
    {
        var target = build.Target;
        if (target.Family.Trace is { } trace)
        {
            var calls = QemuTrace.Calls(File.ReadLines(Path.Combine(build.Folder, trace)));
            return calls.Count == reply.Ticks.Count && !calls.Skip(1).Contains(0) ? calls.Skip(1) : throw build.UnreadableTrace();
        }

        // The empty call holds all that a measurement adds, and a return of its own.
        return reply.Ticks.Contains(Reply.RanOut)
            ? throw new RunFailureException("A step takes longer than the chip's timer can count.", beyondTheChip: true)
            : reply.Ticks.Skip(1).Select(ticks =>
                (int)Math.Round(((long)ticks - reply.Ticks[0]) / target.Chip.TicksPerUnit) + target.Family.ReturnCost);
    }
}
