using System.CommandLine;
using System.Numerics;
using EfcGen.Simulation;
using EfcGen.Tooling.Identification;
using EfcGen.Tooling.Shell;
using Estimate = EfcGen.Tooling.Identification.Estimate;

namespace EfcGen.Benchmarks;

/// <summary>How often <c>efcgen identify</c> gives a value, and how often its interval holds the truth, on simulated logs.</summary>
static class IdentifyBenchmark
{
    static readonly Machine[] Machines = [Machine.Paper, Machine.Interior, Machine.Drone, Machine.Hub];

    static readonly Rig[] Rigs =
        [Rig.Inverter with { DeadTime = 0, Delay = 0, EncoderOffset = 2 }, Rig.Inverter with { EncoderOffset = 2 }];

    static readonly (string Name, Func<Scenario, Scenario> SetUp, bool StepsD)[] Runs =
    [
        ("load step", run => run with { Load = t => t < 0.3 ? 0 : 1 }, false),
        ("speed ramp under load", run => run with { Rpm = t => run.Machine.RatedRpm * Math.Min(1, 0.2 + 2 * t) }, false),
        ("q current steps", run => run with { Load = t => Alternates(15 * t) ? 0.3 : 1, Dynamometer = true }, false),
        ("d current steps", run => run, true),
        ("one speed and load", run => run, false),
    ];

    public static Command Command()
    {
        var command = new Command("identify", "Whether the uncertainties of efcgen identify are honest");
        command.SetAction(_ => new Terminal(Console.Out, Console.Error).WriteTable(
            ["Log", "Encoder", "R given", "L given", "Flux given", "Truth inside", "Median error"],
            [.. Runs.SelectMany(run => new[] { Row(run, encoder: true), Row(run, encoder: false) })],
            labels: 2));
        return command;
    }

    static bool Alternates(double cycles) => cycles % 1 < 0.5;

    static string[] Row((string Name, Func<Scenario, Scenario> SetUp, bool StepsD) run, bool encoder)
    {
        List<(Estimate Found, double Truth)[]> fits =
        [
            .. from machine in Machines
               from rig in Rigs
               let found = MotorEstimate.From(Record(run.SetUp(new(machine, rig) { Duration = 0.6 }), run.StepsD, encoder))
               select new[]
               {
                   (found.R, machine.R), (found.L, machine.Lq), (found.Flux, machine.Flux), (found.Ld ?? default, machine.Ld),
               },
        ];
        var given = fits.SelectMany(fit => fit).Where(each => each.Found.IsDetermined).ToList();
        var errors = given.Select(each => Math.Abs(each.Found.Value / each.Truth - 1)).Order().ToList();
        return
        [
            run.Name,
            encoder ? "yes" : "no",
            .. Enumerable.Range(0, 3).Select(n => $"{fits.Count(fit => fit[n].Found.IsDetermined)} of {fits.Count}"),
            $"{given.Count(each => Math.Abs(each.Found.Value - each.Truth) <= each.Found.Uncertainty)} of {given.Count}",
            $"{100 * errors[errors.Count / 2]:0.0} %",
        ];
    }

    static MotorLog Record(Scenario scenario, bool stepsD, bool encoder)
    {
        double CurrentD(double t) => stepsD ? -scenario.Machine.FullLoadCurrent * (Alternates(20 * t) ? 0.15 : 0.5) : 0;
        var sensored = scenario with { Handover = scenario.Duration };
        var frames = Bench.Observe(sensored, sample => new(default, CurrentD(sample.Time))).ToList();
        return new(
            1 / scenario.SampleRate,
            [.. frames.Select(frame => new Complex(frame.Sample.Current.Alpha, frame.Sample.Current.Beta))],
            [.. frames.Select(frame => new Complex(frame.Sample.Voltage.Alpha, frame.Sample.Voltage.Beta))],
            encoder ? [.. frames.Select(frame => frame.Theta.Radians)] : null);
    }
}
