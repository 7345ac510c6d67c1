namespace EfcGen.Simulation.Scenarios;

/// <summary>The worst of one figure over a challenge's runs, against its limit. It is null where it is not a number.</summary>
internal sealed record Check(string Name, string Unit, double? Worst, double Limit, bool Held);

/// <summary>How a controller did in a challenge.</summary>
/// <param name="Checks">One for each requirement that could be judged.</param>
/// <param name="WorstRun">The index of the run that broke the most requirements.</param>
internal sealed record Verdict(IReadOnlyList<Check> Checks, int WorstRun)
{
    public bool Held => Checks.All(check => check.Held);
}

/// <summary>A named scenario: a few runs that differ in the rotor's first angle or in a figure, and what each must meet.</summary>
/// <param name="Name">As on the command line.</param>
/// <param name="Title">What happens, in a line.</param>
/// <param name="Runs">The runs.</param>
/// <param name="Requirements">What each must meet.</param>
/// <param name="Watch">From when extremes count, in s.</param>
internal sealed record Challenge(
    string Name, string Title, IReadOnlyList<Scenario> Runs, IReadOnlyList<Requirement> Requirements, double Watch = 0)
{
    /// <summary>The last stretch of a run, over which means are taken, in s.</summary>
    public const double Window = 0.4;

    /// <summary>From when nothing more is done to the drive, in s.</summary>
    public double Calm { get; init; } = Watch;

    /// <param name="run">Runs a new instance of the controller.</param>
    public Verdict Judge(Func<Scenario, IEnumerable<Frame>> run) => Judge([.. Runs.Select(each => Measure(each, run(each)))]);

    public Behaviour Measure(Scenario run, IEnumerable<Frame> frames) => Behaviour.Of(run, frames, Watch, Calm);

    /// <param name="behaviours">One for each of <see cref="Runs"/>.</param>
    public Verdict Judge(IReadOnlyList<Behaviour> behaviours)
    {
        var judged = Requirements.Where(each => each.Figure(behaviours[0]) is not null).ToList();
        var checks = judged.ConvertAll(each =>
        {
            var worst = behaviours.Select(run => each.Figure(run)!.Value).Aggregate(Math.Max);
            return new Check(each.Name, each.Unit, double.IsFinite(worst) ? worst : null, each.Limit, worst <= each.Limit);
        });
        return new(checks, Enumerable.Range(0, Runs.Count).MaxBy(k => judged.Count(each => !(each.Figure(behaviours[k]) <= each.Limit))));
    }
}
