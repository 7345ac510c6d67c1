using EfcGen.Compiler.Diagnostics;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Simulating;
using EfcGen.Tooling.Verifying;
using EfcGen.Verification;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Fitting;

/// <summary><c>efcgen fit</c>.</summary>
internal sealed record FitJob
{
    public const double DefaultMargin = 2;

    // No quantity in SI units is this large, so a value beyond it has diverged.
    const double Diverged = 1e30;

    /// <summary>
    /// The bits that a state's limit and an output's range must save to be proposed. A later row is tried only while the
    /// integer code is not accurate, since each range that is not proven may saturate one day.
    /// </summary>
    static readonly (double States, double Outputs)[] Eagerness = [(double.PositiveInfinity, 3), (8, 3), (2, 1)];

    public IReadOnlyList<string> Traces { get; init; } = [];

    public LogOptions Log { get; init; } = new();

    public ComparisonOptions Options { get; init; } = new();

    public double Margin { get; init; } = DefaultMargin;

    public bool Write { get; init; }

    public bool Json { get; init; }

    public ExitStatus Run(DesignSources sources, string? name, Terminal terminal)
    {
        if (sources.FindLibraries is { } find)
        {
            var libraries = new Lazy<IReadOnlyList<string>>(find);
            sources = sources with { FindLibraries = () => libraries.Value };
        }

        FitReport report;
        try
        {
            report = Fit(new(sources, Draft.Read(sources, name)), terminal);
        }
        catch (ArgumentException wrong) when (wrong.ParamName is null)
        {
            throw new UsageException(wrong.Message);
        }
        catch (RefusalException refusal)
        {
            throw new DesignException(Errors.Of([], refusal.Problems));
        }

        // What does not compile as C# may mean something else once it does.
        var mayWrite = Write && !report.Attempt.Errors.Any(error => error.Contains("error CS", StringComparison.Ordinal));
        if (mayWrite)
        {
            report.Edits.ForEach(edit => edit.CheckWritable());
            report.Edits.ForEach(edit => edit.Write());
        }

        report.Write(terminal, mayWrite, Json);
        return report.Attempt.Design is null ? ExitStatus.Failed : ExitStatus.Fine;
    }

    static void RefuseDivergence(Exercise exercise)
    {
        var all = exercise.Run.States.Concat(exercise.Run.Outputs).ToList();
        var fault = all.Where(each => each.NotFiniteAt is not null).MinBy(each => each.NotFiniteAt) is { } first
            ? $"'{first.Signal.Name}' is infinite or NaN from sample {first.NotFiniteAt} on"
            : all.Find(each => each.Seen.Width >= 0 && each.Seen.Magnitude > Diverged) is { } huge
                ? $"'{huge.Signal.Name}' grows to {huge.Seen.Magnitude:0.0e0}"
                : null;
        if (fault is not null)
        {
            throw new DesignException([$"Run as plain C# on {exercise.Description}, {fault}, so no range fits it. Mend the equations, "
                + "or give inputs like those that the design is meant for with --trace. Nothing was written."]);
        }
    }

    FitReport Fit(SourceEditor editor, Terminal terminal)
    {
        var plain = editor.Draft.Plain();
        var held = Held.Resolve(Options.Set, Ports.Outline(plain));
        var sweeps = Exercise.OnSweeps(plain, held);
        PlainRun[] probes = [sweeps.Run, Exercise.OnMirroredSweeps(plain, held).Run];
        List<Exercise> exercises = [.. Traces.Select(path => Exercise.OnLog(plain, held, path, Log, terminal))];
        if (exercises.Count == 0)
        {
            // Only a design that compiles can be wired to a motor. The sweeps' limits will do for that.
            var wired = Attempt.Of(editor, Proposals(editor, [sweeps], probes).First(), [], Options).Design;
            exercises.Add(wired is not null && MotorStimulus.For(wired) is { } motor ? Exercise.OnMotor(plain, held, motor) : sweeps);
        }

        exercises.ForEach(RefuseDivergence);
        Attempt? best = null;
        foreach (var proposals in Proposals(editor, exercises, probes))
        {
            var attempt = Attempt.Of(editor, proposals, exercises, Options);
            best = best is null || attempt.Shortfall < best.Shortfall / 2 || attempt.Shortfall <= 1 ? attempt : best;
            if (best.Shortfall <= 1)
            {
                break;
            }
        }

        return new(editor.Draft.Design, exercises, best!, [.. editor.Edits(best!.Proposals)], this);
    }

    /// <summary>Ever larger sets of proposals.</summary>
    IEnumerable<List<Proposal>> Proposals(SourceEditor editor, List<Exercise> exercises, PlainRun[] probes)
    {
        var proposer = new Proposer(editor, exercises.ConvertAll(exercise => exercise.Run), probes, Margin);
        var needed = proposer.NeededLimits();
        var count = -1;
        foreach (var (states, outputs) in Eagerness)
        {
            List<Proposal> limits = [.. needed, .. double.IsFinite(states) ? proposer.TighterLimits(needed, states) : []];
            List<Proposal> all = [.. limits, .. proposer.OutputRanges(limits, outputs)];
            if (limits.Count > needed.Count || all.Count != count)
            {
                count = all.Count;
                yield return all;
            }
        }
    }
}
