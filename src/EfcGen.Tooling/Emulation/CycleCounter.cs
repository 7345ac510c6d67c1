using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Timing;

namespace EfcGen.Tooling.Emulation;

/// <summary>A step's cycles.</summary>
/// <param name="Mean">Over the steady samples.</param>
/// <param name="Worst">The most seen.</param>
/// <param name="Bound">The longest path through the code, or null where none is known.</param>
/// <param name="WhyUnbounded">Why a search for that path failed.</param>
internal sealed record Cycles(double Mean, int Worst, int? Bound = null, string? WhyUnbounded = null);

/// <summary>
/// Models the cycles of a run on a Cortex-M. The model needs the registers at every instruction, which QEMU is too slow to print
/// for a whole run. So some steps are played again one instruction at a time, and their cycles per instruction stand for the
/// rest: a ratio estimator over a sample that is stratified by each step's count of instructions.
/// </summary>
internal sealed class CycleCounter(CrossBuild build, Player player, Core core)
{
    const string TraceFile = "registers.log";

    // About half a second of tracing, at 280 bytes an instruction.
    const int TracedInstructions = 50_000, FewestSteps = 4, MostSteps = 128;

    /// <param name="samples">A run that has been played.</param>
    /// <param name="instructions">What each of its steps took.</param>
    /// <param name="steady">How many at its start the mean is over.</param>
    /// <returns>Null where the trace does not agree with those counts.</returns>
    public Cycles? Count(IReadOnlyList<Sample> samples, IReadOnlyList<int> instructions, int steady)
    {
        var steps = Math.Clamp(TracedInstructions / instructions.Max(), FewestSteps, MostSteps);
        List<int> byLength = [.. Enumerable.Range(0, steady).OrderBy(i => instructions[i])];
        int[] typical = [.. Enumerable.Range(0, steps).Select(k => byLength[(int)((k + 0.5) * steady / steps)])];
        var longest = Enumerable.Range(0, samples.Count).OrderByDescending(i => instructions[i]).ThenBy(Scatter).Take(steps / 2);
        SortedSet<int> chosen = [.. typical, .. longest];

        var alone = new ThumbListing(build.Listing(CrossBuild.Alone));
        var traced = chosen.Zip(Trace(player.Isolate(samples, chosen), alone)).ToDictionary();
        if (traced.Count < chosen.Count || chosen.Any(i => traced[i].Instructions != instructions[i]))
        {
            return null;
        }

        var perInstruction = (double)typical.Sum(i => traced[i].Cycles) / typical.Sum(i => instructions[i]);
        var cycles = new Cycles(instructions.Take(steady).Average() * perInstruction, traced.Values.Max(step => step.Cycles));
        try
        {
            // The program that was traced, since the cost of a jump depends on the alignment of its target.
            return cycles with { Bound = new LongestPath(new(build.Listing(CrossBuild.Bench)), core).Of(build.Subject.Step) };
        }
        catch (UnboundedException failure)
        {
            return cycles with { WhyUnbounded = failure.Message };
        }
    }

    // Fibonacci hashing: among steps of one length, picks some from all over the run.
    static uint Scatter(int step) => unchecked((uint)step * 2_654_435_769);

    List<(int Instructions, int Cycles)> Trace(List<Sample> steps, ThumbListing alone)
    {
        var own = alone.Functions.Select(function => function.Name).Append("board_measure").ToHashSet();
        var path = Path.Combine(build.Folder, TraceFile);
        var oneAtATime = OneInstructionAtATime();
        var listing = alone;
        List<(int, int)> calls = [];
        foreach (var _ in player.Play(steps, Options))
        {
            var entry = listing.Named(build.Subject.Step).Start;
            calls.AddRange(RegisterTrace.Calls(File.ReadLines(path), listing, listing.Named("board_measure"), entry, new(core)));
            File.Delete(path);
        }

        return calls;

        string[] Options()
        {
            listing = new(build.Listing(CrossBuild.Bench));
            var ranges = listing.Functions.Where(function => own.Contains(function.Name) && function.End > function.Start)
                .Select(function => $"0x{function.Start:x}..0x{function.End - 1:x}");
            return [.. oneAtATime, "-d", "cpu,nochain", "-dfilter", string.Join(',', ranges), "-D", TraceFile];
        }
    }

    // QEMU 8.1 renamed the option, and 9.0 dropped the old name.
    string[] OneInstructionAtATime() =>
        ExternalProgram.Run(build.Target.Family.Emulator.Program, ["-help"], build.Folder, TimeSpan.FromMinutes(1)).Out
            .Contains("one-insn-per-tb", StringComparison.Ordinal) ? ["-accel", "tcg,one-insn-per-tb=on"] : ["-singlestep"];
}
