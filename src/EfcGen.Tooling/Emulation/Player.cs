using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Emulation;

/// <summary>Plays samples to a subject that has been compiled for a chip.</summary>
/// <param name="build">The compiled subject and harness.</param>
/// <param name="flash">The bytes that the subject takes.</param>
/// <param name="limit">How long one start of the emulator may run.</param>
internal sealed class Player(CrossBuild build, int flash, TimeSpan limit)
{
    // A long run is not a hang: each start gets so few steps that 10 ms are allowed for each.
    int StepsPerStart => (int)Math.Max(100, 100 * limit.TotalSeconds / build.Subject.Samples);

    /// <summary>
    /// The script shares the flash, so a long one is played in parts, each starting from the instance that the last one left.
    /// A part's program and trace stay in the folder until the next reply is asked for.
    /// </summary>
    /// <param name="samples">At least one.</param>
    /// <param name="options">Gives further options for the emulator, once a part is linked.</param>
    public IEnumerable<Reply> Play(IReadOnlyList<Sample> samples, Func<IEnumerable<string>>? options = null)
    {
        var (target, manifest) = (build.Target, build.Subject.Ports);
        var harness = 1600 + 32 * (manifest.Inputs.Count + manifest.Outputs.Count + 2 * manifest.Tunables.Count);
        harness += manifest.Entries.Count == 0 ? 0 : build.Subject.Methods.Sum(method => 96 + 32 * method.Inputs.Count);
        byte[]? instance = null;
        for (var played = 0; played < samples.Count;)
        {
            var left = samples.Skip(played).Take(StepsPerStart);
            var (script, steps) = Script.Write(build.Subject, left, instance, target.Chip.Flash - flash - harness);
            build.LinkHarness(steps > 0 ? script : throw Emulator.DoesNotFit(target));
            var reply = Start(left.Take(steps), options?.Invoke() ?? []);
            yield return reply.Stack == Reply.RanOut ? throw Emulator.DoesNotFit(target) : reply;
            (played, instance) = (played + steps, reply.Instance);
        }
    }

    /// <summary>The chosen steps of a run, each with the instance that it met, so that they can be played without the others.</summary>
    public List<Sample> Isolate(IReadOnlyList<Sample> samples, SortedSet<int> chosen)
    {
        List<Sample> marked = [.. samples.Take(chosen.Max + 1).Select((sample, i) => sample with { Snapshot = chosen.Contains(i) })];
        return [.. chosen.Zip(Play(marked).SelectMany(reply => reply.Snapshots), (i, instance) => samples[i].Alone(instance))];
    }

    Reply Start(IEnumerable<Sample> samples, IEnumerable<string> options)
    {
        var target = build.Target;
        var program = target.Family.Emulator.Program;
        var result = ExternalProgram.Run(program, [.. options, .. target.Chip.Run, .. target.Family.Run], build.Folder, limit);
        var text = $"{result.Out}\n{result.Error}";
        return Reply.Read(text, build.Subject.Ports, samples)
            ?? throw new RunFailureException(
                $"{program} ended with status {result.ExitCode} before the last step. {Reply.Remarks(text)}".Trim());
    }
}
