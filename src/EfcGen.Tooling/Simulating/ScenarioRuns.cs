using EfcGen.Simulation.Scenarios;
using EfcGen.Tooling.Shell;
using static System.FormattableString;

namespace EfcGen.Tooling.Simulating;

/// <summary>One scenario in one format, as <c>efcgen simulate --json</c> prints it.</summary>
internal sealed record ScenarioResult(string Name, string Title, string Format, bool Held, int Runs, IReadOnlyList<Check> Checks);

/// <summary>A scenario that has been run.</summary>
internal sealed record JudgedScenario(Challenge Challenge, string Format, Verdict Verdict)
{
    public ScenarioResult Result => new(Challenge.Name, Challenge.Title, Format, Verdict.Held, Challenge.Runs.Count, Verdict.Checks);

    /// <summary>Each limit that was broken, with the worst figure.</summary>
    public string Complaint => $"{Challenge.Name} in {Format}: {Misses}";

    /// <summary>The limits that were broken, or else the one with the least room.</summary>
    public string Tightest => Verdict.Held
        ? string.Concat(Verdict.Checks.Where(check => check.Limit > 0).OrderBy(check =>
            -check.Worst / check.Limit).Take(1).Select(Describe))
        : Misses;

    string Misses => string.Join("; ", Verdict.Checks.Where(check => !check.Held).Select(Describe));

    static string Amount(double? value, string unit) =>
        value is null ? "not a number" : Invariant($"{Scaffolding.Figures.Round(value.Value, 3):0.#########} {unit}").TrimEnd();

    static string Describe(Check check) =>
        $"{check.Name} {Amount(check.Worst, check.Unit)}" + (check.Limit == 0 ? "" : $" (at most {Amount(check.Limit, check.Unit)})");
}

/// <summary>Runs a plan's scenarios on every core.</summary>
internal static class ScenarioRuns
{
    public static List<JudgedScenario> Judge(SimulationPlan plan, Terminal terminal)
    {
        var pairs = plan.Challenges.SelectMany(challenge => plan.ChallengedFormats.Select(format => (challenge, format))).ToList();
        var jobs = pairs.SelectMany(pair => pair.challenge.Runs.Select(run => (pair, run))).ToList();
        var (behaviours, done, total) = (new Behaviour[jobs.Count], 0L, jobs.Sum(job => job.run.Samples));
        using var progress = new Progress(terminal, "Scenarios");
        Parallel.For(0, jobs.Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, k =>
        {
            var ((challenge, format), run) = jobs[k];
            behaviours[k] = challenge.Measure(run, plan.Run(format, run));
            progress.Report((double)Interlocked.Add(ref done, run.Samples) / total, challenge.Name);
        });

        var measured = jobs.Zip(behaviours).ToLookup(each => each.First.pair, each => each.Second);
        return pairs.ConvertAll(pair => new JudgedScenario(pair.challenge, pair.format, pair.challenge.Judge([.. measured[pair]])));
    }

    public static string Summary(IReadOnlyList<JudgedScenario> scenarios)
    {
        var counts = scenarios.GroupBy(each => each.Format)
            .Select(own => $"{own.Count(each => each.Verdict.Held)} of {own.Count()} scenarios held in {own.Key}");
        var missed = scenarios.Where(each => !each.Verdict.Held).Select(each => each.Challenge.Name).Distinct().ToList();
        return string.Join("; ", counts) + (missed.Count > 0 ? $". Missed: {string.Join(", ", missed)}." : ".");
    }

    public static void Print(IReadOnlyList<JudgedScenario> scenarios, Terminal terminal)
    {
        terminal.Out.WriteLine();
        terminal.WriteTable(
            ["Scenario", "Format", "Result", "What happens"],
            scenarios.Select(
                each => new[] { each.Challenge.Name, each.Format, each.Verdict.Held ? "held" : "MISSED", each.Challenge.Title }),
            labels: 4);
        foreach (var missed in scenarios.Where(each => !each.Verdict.Held))
        {
            terminal.Out.WriteLine(missed.Complaint);
        }
    }
}
