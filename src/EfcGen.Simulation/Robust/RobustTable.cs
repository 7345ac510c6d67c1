using EfcGen.Simulation.Paper;

namespace EfcGen.Simulation.Robust;

/// <summary>The worst figure of a set of runs, in one format.</summary>
/// <param name="Motor">The subject's name.</param>
/// <param name="Rpm">The speed.</param>
/// <param name="Case">What was wrong, or done.</param>
/// <param name="Format"><c>double</c>, <c>q15</c> or <c>q31</c>.</param>
/// <param name="Worst">Null where a run lost lock, or never found it.</param>
/// <param name="Unit"><c>rad</c> for an RMS angle error, <c>turns</c> for the time to lock.</param>
internal sealed record RobustCell(string Motor, double Rpm, string Case, string Format, double? Worst, string Unit);

/// <summary>A row of <see cref="RobustTable"/>, to be measured in any format and on any rig.</summary>
internal sealed record RobustRow(Subject Subject, double Rpm, string Case, string Unit, Func<string, Rig, IEnumerable<double?>> Figures)
{
    public RobustCell Measure(string format, Rig rig)
    {
        var figures = Figures(format, rig).ToList();
        return new(Subject.Name, Rpm, Case, format, figures.Contains(null) ? null : figures.Max(), Unit);
    }
}

/// <summary>What the paper leaves open: <c>robust-efc</c> on a real inverter, by default at full load.</summary>
internal static class RobustTable
{
    /// <summary>The observer has locked once its error stays below this, in rad.</summary>
    public const double LockBand = 0.05;

    // In s: where the figures start, half a second after the handover, and where they end.
    const double Settled = 0.8, Duration = 1.4;

    // In s: how much later they start where the sensors have an offset, which the observer must first find.
    const double FindingOffset = 1;

    const int StartAngles = 8, LockTurns = 4;

    static readonly double[] Ends = [0.5, 1.5];

    static readonly (string Name, IReadOnlyList<Mismatch> Cases)
        Nominal = ("nominal", [new("")]),
        TableTwo = ("Table II", Mismatch.TableTwo),
        Corners = ("R, L, psi corners", [.. from r in Ends from l in Ends from flux in Ends select new Mismatch("", r, l, flux)]),
        WindingCorners = ("R, L corners", [.. from r in Ends from l in Ends select new Mismatch("", r, l)]);

    public static IReadOnlyList<RobustRow> Rows { get; } =
    [
        Holds(Subject.Paper, 1000, TableTwo),
        Holds(Subject.Paper, 1000, Corners),
        Holds(Subject.Paper, 200, TableTwo),
        Holds(Subject.Paper, 200, Corners),
        Holds(Subject.Paper, 50, Nominal),
        Holds(Subject.Paper, 1000, Nominal with { Name = "load steps" }, LoadSteps),
        Holds(Subject.Paper, 1000, Nominal with { Name = "no load" }, _ => 0),
        Holds(Subject.Paper, 200, Nominal with { Name = "no load" }, _ => 0),
        Holds(Subject.Paper, 50, Nominal with { Name = "no load" }, _ => 0),
        Holds(Subject.Interior, 1000, Nominal),
        Holds(Subject.Interior, 1000, WindingCorners),
        .. new[] { Subject.Drone, Subject.Hub }.SelectMany(subject => new[]
        {
            Holds(subject, subject.Machine.RatedRpm, Nominal),
            Holds(subject, subject.Machine.RatedRpm, WindingCorners),
            Holds(subject, subject.Machine.RatedRpm / 10, Nominal),
        }),
        Locks(Subject.Paper, 1000),
        Locks(Subject.Paper, 200),
        Locks(Subject.Paper, 50),
    ];

    public static IEnumerable<Func<RobustCell>> Jobs(Rig rig, IEnumerable<string> formats) =>
        from row in Rows from format in formats select new Func<RobustCell>(() => row.Measure(format, rig));

    static double LoadSteps(double time) => time switch { < 0.9 => 0, < 1.05 => 0.5, < 1.25 => 1, _ => 0 };

    static RobustRow Holds(
        Subject subject, double rpm, (string Name, IReadOnlyList<Mismatch> Cases) set, Func<double, double>? load = null) =>
        new(subject, rpm, set.Name, "rad", (format, rig) =>
            from wrong in set.Cases
            let wait = rig.CurrentOffset == 0 ? 0 : FindingOffset
            let scenario = subject.At(rpm, rig) with { Duration = wait + Duration, Load = time => load?.Invoke(time - wait) ?? 1 }
            from run in subject.Runs(format, scenario, wrong)
            select Figures.Of(run, wait + Settled).Rmse);

    // A load machine holds the speed, since full torque at a wrong angle would stop the rotor. No encoder helps.
    static RobustRow Locks(Subject subject, double rpm) => new(subject, rpm, "lock from any angle", "turns", (format, rig) =>
        from start in Enumerable.Range(1, StartAngles)
        let turn = Math.Tau / subject.Machine.SpeedOf(rpm)
        let scenario = subject.At(rpm, rig) with
        {
            Duration = LockTurns * turn,
            StartAngle = start * Math.Tau / StartAngles,
            Handover = 0,
            Dynamometer = true,
        }
        from run in subject.Runs(format, scenario, Nominal.Cases[0])
        let turns = run.LastOrDefault(frame => Math.Abs(frame.Error!.Value) > LockBand).Time / turn
        select turns < LockTurns - 1 ? turns : (double?)null);
}
