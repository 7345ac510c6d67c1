using EfcGen.Blocks;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Scaffolding;

/// <summary>What only <c>efcgen new --controller</c> takes, and the design that it makes.</summary>
internal sealed record ControllerOptions
{
    // How far above what the nameplate suggests a tunable may go. Each doubling costs its setter a bit.
    const double TuningRoom = 8;

    public double? Ld { get; init; }

    public double? DeadTime { get; init; }

    /// <summary>"speed" or "torque".</summary>
    public string? Control { get; init; }

    public bool HasHalls { get; init; }

    public bool Injects { get; init; }

    /// <summary>The flag of the first of these that was given, if any.</summary>
    public string? FirstGiven => this switch
    {
        { Ld: not null } => "--ld",
        { DeadTime: not null } => "--dead-time",
        { Control: not null } => "--control",
        { HasHalls: true } => "--hall",
        { Injects: true } => "--injection",
        _ => null,
    };

    public string Source(Installation site, IReadOnlyList<string> conversions)
    {
        var plate = NameplateOf(site);
        var usual = ControllerTuning.For(plate);
        return TextTemplate.Render("templates/project/controller.cs.sbn", new
        {
            Hall = HasHalls,
            Torque = Control == "torque",
            Injection = Injects,
            Conversions = conversions,
            R = Figures.Literal(site.Motor.R),
            L = Figures.Literal(site.Motor.L),
            Flux = Figures.Literal(site.Motor.Flux),
            Ld = Figures.Literal(plate.Ld),
            site.PolePairs,
            Rate = Figures.Literal(site.Rate),
            Bus = Figures.Literal(site.MaxVoltage),
            MaxCurrent = Figures.Literal(site.MaxCurrent),
            DeadTime = Figures.Literal(plate.DeadTime),
            IsDeadTimeGuessed = DeadTime is null,
            Inertia = Figures.Literal(site.Inertia),
            IsInertiaGuessed = site.GivenInertia is null,
            MaxRpm = Figures.Literal(site.MaxRpm ?? Figures.Round(new ControllerSettings(plate).MaxRpm, 3)),
            MaxTorque = Figures.Brief(1.5 * site.Torque),
            LeastCurrent = Figures.Brief(usual.StartCurrent / TuningRoom),
            MostAcceleration = Figures.Brief(TuningRoom * usual.Acceleration),
            MostBandwidth = Figures.Brief(Math.Min(TuningRoom * usual.SpeedBandwidth, site.Rate / 80)),
        });
    }

    /// <summary>What may keep this controller from working as it stands.</summary>
    public IEnumerable<string> Doubts(Installation site)
    {
        if (site.GivenInertia is null)
        {
            yield return $"The inertia is a guess: {site.Inertia} kg m2, a bare rotor's. With a fan or a wheel, put yours in the design.";
        }

        var plate = NameplateOf(site);
        if (!HasHalls && !Injects && new ControllerSettings(plate).Injection)
        {
            yield return $"This motor is so salient that an open-loop start could use only {ControllerTuning.For(plate).StartCurrent:G3} A. "
                + "It starts by injection, which can be heard; Injection = false in the settings turns that off.";
        }
    }

    Nameplate NameplateOf(Installation site)
    {
        var ld = Ld is { } given ? Figures.Positive("--ld", given) : site.Motor.L;

        // What is usual with IGBTs on the mains, and with MOSFETs on a battery.
        var deadTime = DeadTime ?? Figures.Round(Math.Min(site.MaxVoltage > 100 ? 1e-6 : 3e-7, 0.02 / site.Rate), 2);
        (bool Wrong, string Complaint)[] checks =
        [
            (deadTime < 0 || deadTime * site.Rate > 0.1,
                $"--dead-time is in seconds, from 0 to a tenth of the period ({0.1 / site.Rate:G3}), and is {deadTime}."),
            (ld < site.Motor.L / 10 || ld > 2 * site.Motor.L,
                $"--ld is {ld} H, against {site.Motor.L} H on the q axis. It must be from a tenth of that to twice that."),
            (Injects && HasHalls, "--injection and --hall each give the angle at standstill. Keep one."),
            (Injects && site.Motor.L < ControllerSettings.LeastSaliency * ld,
                $"--injection needs a salient motor: --l must be at least {ControllerSettings.LeastSaliency} times --ld."),
        ];
        return Array.Find(checks, check => check.Wrong).Complaint is { } complaint
            ? throw new UsageException(complaint)
            : new(site.Motor, ld, site.PolePairs!.Value, site.Inertia, site.MaxVoltage, site.MaxCurrent, deadTime, site.Rate);
    }
}
