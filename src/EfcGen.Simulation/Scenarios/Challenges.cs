using EfcGen.Blocks;
using static System.FormattableString;
using static EfcGen.Simulation.Scenarios.Requirement;

namespace EfcGen.Simulation.Scenarios;

/// <summary>
/// What a drive meets in a fan, a pump or a vehicle, scaled to its motor: speeds by the rated speed, torques by full load, currents by
/// the sensors' range, and times by how long full load takes to bring the rotor to speed. docs/simulating.md lists them.
/// </summary>
/// <param name="usual">The motor, the rig, the sample rate and the first seed.</param>
/// <param name="topRpm">The largest command that the design takes.</param>
internal sealed class Challenges(Scenario usual, double topRpm)
{
    // Bearings and seals, as a share of full load. Every run has at least this.
    const double Friction = 0.005;

    // The share of the sensors' range that the current may reach.
    const double UsableRange = 0.75;

    // In s: what a start may take before the rotor gathers speed, and how long a drive may go on trying a jammed one.
    const double Preparation = 1, Persistence = 14;

    static readonly (string Name, Func<Challenges, string, Challenge> Make)[] Catalogue =
    [
        ("start", (t, name) => t.Start(name, "From rest, with no load", 0)),
        ("start-loaded", (t, name) => t.Start(name, "From rest, against full load", 1)),
        ("start-pulled", (t, name) => t.Pulled(name)),
        ("start-heavy", (t, name) => t.Heavy(name)),
        ("supply", (t, name) => t.Supplied(name)),
        ("windmill", (t, name) => t.Windmill(name, 0.3, 1)),
        ("windmill-backwards", (t, name) => t.Windmill(name, -0.3, -1)),
        ("fan", (t, name) => t.Fan(name)),
        ("compressor", (t, name) => t.Compressor(name)),
        ("slow", (t, name) => t.Slow(name)),
        ("load-step", (t, name) => t.LoadStep(name)),
        ("overhauled", (t, name) => t.Overhauled(name)),
        ("reversal", (t, name) => t.Reversal(name)),
        ("weakening", (t, name) => t.Weakening(name)),
        ("bus-sag", (t, name) => t.Sag(name)),
        ("braking", (t, name) => t.Braking(name)),
        ("stop", (t, name) => t.Stop(name)),
        ("offset", (t, name) => t.Offset(name)),
        ("mismatch", (t, name) => t.Mismatch(name)),
        ("jam", (t, name) => t.Jam(name)),
        ("jam-for-good", (t, name) => t.JamForGood(name)),
        ("lost-phase", (t, name) => t.LostPhase(name)),
    ];

    readonly Machine motor = usual.Machine;

    public static IReadOnlyList<string> Names { get; } = [.. Catalogue.Select(each => each.Name)];

    double Rated => motor.RatedRpm;

    // The speed at which the back-EMF takes the whole bus.
    double BaseRpm => motor.RpmOf(Svpwm.MaxVoltage(motor.Bus) / motor.Flux);

    double DeadTimeVoltage => usual.Rig.DeadTime * usual.SampleRate * motor.Bus;

    /// <summary>By when a start must have reached the rated speed, in s.</summary>
    public double Ready => Preparation + TimeFor(Rated);

    Requirement SafeCurrent => Current(UsableRange * motor.MaxCurrent);

    // From rest to the rated speed at half load, and then the stretch that is measured.
    Scenario Plain => usual with
    {
        FromStandstill = true,
        Rpm = _ => Rated,
        Load = _ => 0.5,
        Duration = Ready + 2 * Challenge.Window,
    };

    public Challenge Named(string name) => Catalogue.Single(each => each.Name == name).Make(this, name);

    // What a change of speed may take, in s: as if a quarter of full load were left to make it.
    double TimeFor(double rpm) => 4 * motor.Inertia * Math.Abs(rpm) * Math.Tau / 60 / motor.FullLoad;

    // The runs from evenly spread angles, each with noise of its own.
    static List<Scenario> Spread(int angles, params Scenario[] runs) =>
    [
        .. from run in runs
           from k in Enumerable.Range(0, angles)
           select run with { StartAngle = run.StartAngle + 0.1 + k * Math.Tau / angles, Seed = run.Seed + k },
    ];

    Challenge Start(string name, string title, double load) => new(
        name, title, Spread(5, Plain with { Load = _ => Math.Max(load, Friction) }),
        [.. Runs, SafeCurrent, Settles(Ready), Backwards(0.7)]);

    Challenge Pulled(string name) => new(
        name,
        "From rest, while half of full load pulls the rotor backwards",
        Spread(3, Plain with { Load = _ => Friction, Pull = _ => 0.5, Duration = 2 * Ready + 1 }),
        [.. Runs, SafeCurrent]);

    Challenge Heavy(string name) => new(
        name,
        "From rest, with three times the inertia",
        Spread(2, Plain with { Machine = motor with { Inertia = 3 * motor.Inertia }, Duration = 3 * Ready + 1 }),
        [.. Runs, SafeCurrent]);

    Challenge Supplied(string name) => new(
        name,
        "From rest, on 70 % and on 110 % of the supply",
        Spread(1, Plain with { Supply = _ => 0.7, Rpm = _ => Math.Min(Rated, 0.4 * BaseRpm) }, Plain with { Supply = _ => 1.1 }),
        [.. Runs, SafeCurrent]);

    Challenge Windmill(string name, params double[] speeds)
    {
        const double Fan = 0.4;
        var runs = speeds.Select(speed => Plain with
        {
            StartRpm = speed * Rated,
            Load = _ => Friction,
            Fan = Fan,
            Pull = _ => -Fan * speed * Math.Abs(speed),
            Duration = 2 * Ready + 1,
        });
        var title = Invariant($"Started while wind turns the rotor at {speeds[0] * Rated:0} and at {speeds[1] * Rated:0} rpm");
        return new(name, title, Spread(2, [.. runs]), [.. Runs, SafeCurrent]);
    }

    Challenge Fan(string name) => new(
        name, "A fan that takes full load at speed", Spread(1, Plain with { Load = _ => Friction, Fan = 1 }), [.. Runs, AngleRms(0.05)]);

    Challenge Compressor(string name)
    {
        // A light rotor would ripple past the limit whatever its drive did, so the swing is at most what ripples it by 3 % RMS.
        var speed = Rated * Math.Tau / 60;
        var swing = Math.Min(0.8, 0.04 * motor.Inertia * speed * speed / (0.5 * motor.FullLoad));
        var title = Invariant($"Half load that swings by {100 * swing:0} % once a turn");
        return new(name, title, Spread(1, Plain with { Pulsation = swing }), [.. Runs, SafeCurrent]);
    }

    // No slower than where the back-EMF equals the drops of R and of the dead time at full load.
    Challenge Slow(string name)
    {
        var rpm = Math.Clamp(motor.RpmOf((motor.R * motor.FullLoadCurrent + DeadTimeVoltage) / motor.Flux), 0.3 * Rated, Rated);
        var run = Plain with { Rpm = _ => rpm, Duration = Ready + 1.5 };
        return new(name, Invariant($"{rpm:0} rpm at half load"), Spread(1, run), [.. Runs, AngleRms(0.05)]);
    }

    Challenge LoadStep(string name) => new(
        name,
        "From no load to full load at once",
        Spread(1, Plain with { Load = t => t < Ready ? Friction : 1, Duration = 2 * Ready + 1 }),
        [.. Runs, KeepsLock, AnglePeak(0.2)],
        Watch: Ready);

    Challenge Overhauled(string name) => new(
        name,
        "Half of full load drives the rotor forwards, as downhill",
        Spread(1, Plain with { Load = _ => Friction, Pull = t => t < Ready ? 0 : -0.5, Duration = 2 * Ready + 1 }),
        [.. Runs, KeepsLock, SafeCurrent],
        Watch: Ready);

    Challenge Reversal(string name) => new(
        name,
        "The command changes its sign, at half load",
        Spread(2, Plain with { Rpm = t => t < Ready ? Rated : -Rated, Duration = 3 * Ready + 1 }),
        [.. Runs, SafeCurrent],
        Watch: Ready);

    // The supply is lowered until the back-EMF alone nearly takes it, as far as the design's top speed and its limits allow.
    Challenge Weakening(string name)
    {
        // Where R outweighs the reactance, a d current frees little voltage.
        var reactance = motor.SpeedOf(0.8 * BaseRpm) * motor.Ld;
        var weakened = motor.Ld * motor.FullLoadCurrent * reactance * reactance / (motor.R * motor.R + reactance * reactance);
        var volts = 0.95 * Svpwm.MaxVoltage(0.8 * motor.Bus) - motor.R * motor.FullLoadCurrent / 4 - DeadTimeVoltage;
        var reachable = motor.RpmOf(volts / Math.Max(motor.Flux - weakened, motor.Flux / 2));
        var rpm = Math.Min(0.95 * topRpm, Math.Min(0.8 * BaseRpm, reachable));
        var duration = 2 * Preparation + TimeFor(rpm);
        return new(
            name,
            Invariant($"{rpm:0} rpm on 80 % of the supply, whose base speed is {0.8 * BaseRpm:0} rpm"),
            Spread(1, Plain with { Rpm = _ => rpm, Load = _ => 0.25, Supply = _ => 0.8, Duration = duration }),
            [.. Runs, SafeCurrent]);
    }

    Challenge Sag(string name) => new(
        name,
        "The supply falls by 30 % for half a second, at full load",
        Spread(1, Plain with { Load = _ => 1, Supply = t => t >= Ready && t < Ready + 0.5 ? 0.7 : 1, Duration = 1.5 * Ready + 1.5 }),
        [.. Runs, SafeCurrent, AnglePeak(0.15)],
        Watch: Ready)
    { Calm = Ready + 0.5 };

    Challenge Braking(string name)
    {
        // The capacitor suits the motor as 470 µF suits the paper's. The rotor gives up to four times the energy in it, and
        // the winding is given the time to burn that at full-load current.
        var farads = 470e-6 * (motor.MaxCurrent / Machine.Paper.MaxCurrent) * (Machine.Paper.Bus / motor.Bus);
        var joules = 4 * farads * motor.Bus * motor.Bus / 2;
        var from = Math.Min(Math.Min(2 * Rated, 0.9 * topRpm), 0.7 * BaseRpm);
        var to = Math.Sqrt(Math.Max(Math.Pow(0.4 * from, 2), from * from - 2 * joules / motor.Inertia * Math.Pow(60 / Math.Tau, 2)));
        var burning = Math.Min(joules / (1.5 * motor.R * motor.FullLoadCurrent * motor.FullLoadCurrent), Persistence);
        var at = Preparation + TimeFor(from);
        var run = Plain with
        {
            Capacitance = farads,
            Load = _ => Friction,
            Rpm = t => t < at ? from : to,
            Duration = at + Preparation + TimeFor(from - to) + burning,
        };
        var title = Invariant($"From {from:0} to {to:0} rpm on {1e6 * farads:0} uF behind a rectifier");
        return new(name, title, Spread(1, run), [.. Runs, SafeCurrent, Bus(1.25 * motor.Bus)], Watch: at);
    }

    Challenge Stop(string name) => new(
        name,
        "The command falls to 0",
        Spread(1, Plain with { Rpm = t => t < Ready ? Rated : 0, Duration = 2 * Ready + 1 }),
        [NoFault, Cold(motor), SafeCurrent],
        Watch: Ready);

    Challenge Offset(string name) => new(
        name,
        "Current sensors 1 % of their range off, and drifting by 0.2 % more, with no load",
        Spread(1, Plain with { Rig = usual.Rig with { CurrentOffset = 0.01 }, Drift = t => 0.002 * t / Ready, Load = _ => Friction }),
        [.. Runs, AngleRms(0.05)])
    { Calm = Ready };

    Challenge Mismatch(string name)
    {
        Machine[] truths =
        [
            motor with { R = 0.7 * motor.R },
            motor with { R = 1.5 * motor.R },
            motor with { Ld = 0.7 * motor.Ld, Lq = 0.7 * motor.Lq },
            motor with { Ld = 1.5 * motor.Ld, Lq = 1.5 * motor.Lq },
            motor with { Flux = 0.8 * motor.Flux },
            motor with { Flux = 1.2 * motor.Flux },
        ];
        var runs = truths.Select(truth => Plain with { Machine = truth, Duration = Ready + 1.5 });
        return new(name, "The true R or L is 0.7 or 1.5 times the design's, or the flux 0.8 or 1.2 times", Spread(1, [.. runs]), Runs);
    }

    Challenge Jam(string name) => new(
        name,
        "The rotor is jammed at speed, and let go after a second",
        Spread(2, Plain with { Jammed = t => t >= Ready && t < Ready + 1, Duration = 3 * Ready + 2 }),
        [.. Runs, SafeCurrent],
        Watch: Ready);

    Challenge JamForGood(string name)
    {
        var jammed = Plain with { Duration = 4 * Ready + Persistence };
        var warm = jammed with { Machine = motor with { R = 1.4 * motor.R }, Jammed = t => t >= Ready };
        return new(
            name,
            "Jammed from the start; and jammed at speed with a warm winding",
            Spread(1, jammed with { Jammed = _ => true }, warm),
            [.. GivesUp(motor), Fooled(0.05)])
        { Calm = Ready };
    }

    Challenge LostPhase(string name) => new(
        name,
        "A wire to the motor breaks at speed",
        Spread(1, Plain with { PhaseLost = t => t >= Ready, Duration = 4 * Ready + Persistence }),
        GivesUp(motor),
        Watch: Ready);
}
