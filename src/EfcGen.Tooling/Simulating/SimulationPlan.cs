using EfcGen.Compiler.Graph;
using EfcGen.Simulation;
using EfcGen.Simulation.Scenarios;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Simulating;

/// <summary>The options of <c>efcgen simulate</c>, checked against a design.</summary>
/// <param name="Design">What is simulated.</param>
/// <param name="Hookup">Its ports, and the motor that it believes in.</param>
/// <param name="Scenario">The run, with the true motor.</param>
/// <param name="Knobs">The tunables that were set.</param>
/// <param name="Formats">What to run.</param>
/// <param name="Skip">Where the figures start, in s.</param>
internal sealed record SimulationPlan(
    LoadedDesign Design, Hookup Hookup, Scenario Scenario, IReadOnlyList<Knob> Knobs, IReadOnlyList<string> Formats, double Skip)
{
    public const string Reference = "double";

    const long MostSamples = 2_000_000, MostScenarioSamples = 20_000_000;

    // Past these the simulator's sub-steps, or any observer, cannot follow.
    const double MostTimeConstantsPerSample = 10;
    const double MostRadiansPerSample = Math.PI / 2;

    // A design is taken to know its inverter's dead time only this well.
    const double ToldDeadTime = 0.9;

    /// <summary>The scenarios to hold, beside the one run.</summary>
    public IReadOnlyList<Challenge> Challenges { get; private init; } = [];

    /// <summary>The formats to run them in: those that were asked for, or else the design's first twin.</summary>
    public IReadOnlyList<string> ChallengedFormats { get; private init; } = [];

    /// <summary>When the entries are called.</summary>
    public EntrySchedule? Schedule { get; private init; }

    public static SimulationPlan Of(LoadedDesign design, SimulateOptions options)
    {
        Require(
            options.Rate is null || design.Design.SampleRate is null || options.Rate == design.Design.SampleRate,
            $"--rate is {options.Rate} Hz, but {design.Name} is written for {design.Design.SampleRate} Hz.");
        string[] formats = [Reference, .. design.Formats.Select(format => format.ToString().ToLowerInvariant())];
        var absent = options.Formats.Except(formats).FirstOrDefault();
        Require(absent is null, $"{design.Name} is not compiled to {absent}. Its formats are {string.Join(", ", formats)}.");

        var manifest = Hookup.ManifestOf(design);
        var settings = options.Set.Where(pair => EntrySchedule.PortOf(manifest, pair.Key) is null)
            .Select(pair => (Port: PortOf(manifest, pair.Key, pair.Value), pair.Value)).ToList();
        Require(settings.DistinctBy(each => each.Port).Count() == settings.Count, $"--set gives the same port twice.");
        var held = settings.Where(each => manifest.Inputs.Contains(each.Port))
            .ToDictionary(each => each.Port.Name, each => each.Value);
        var hookup = Wire(design, options, held);
        var scenario = ScenarioOf(hookup, options);
        var skip = options.Skip ?? scenario.Duration / 2;
        Require(
            skip <= (scenario.Samples - 1) / scenario.SampleRate,
            $"--skip {skip} leaves no sample of a run of {scenario.Duration} s.");
        List<Knob> knobs =
            [.. settings.Where(each => !held.ContainsKey(each.Port.Name)).Select(each => new Knob(each.Port.Name, _ => each.Value))];
        var plan = new SimulationPlan(design, hookup, scenario, knobs, options.Formats.Count > 0 ? options.Formats : formats, skip)
        {
            Schedule = ScheduleOf(manifest, options),
            Challenges = ChallengesOf(hookup, scenario, options),
            ChallengedFormats = options.Formats.Count > 0 ? options.Formats : [formats[1]],
        };
        var aligns = options.AlignsVoltage
            ?? (!hookup.Wiring.IsDrive && VoltageTiming.WantsActed(() => plan.Create(Reference), hookup.Wiring, scenario));
        return plan with { Scenario = scenario with { AlignsVoltage = aligns } };
    }

    /// <summary>A new run in a format, by default of <see cref="Scenario"/>. It repeats exactly.</summary>
    public IEnumerable<Frame> Run(string format, Scenario? scenario = null) => Create(format).Run(scenario ?? Scenario);

    Firmware Create(string format)
    {
        var twin = Design.CreateTwin(
            format == Reference ? Design.Formats[0] : Enum.Parse<NumberFormat>(format, ignoreCase: true));
        var design = format == Reference ? twin.CreateReference() : twin;
        return new(Scheduled.Of(design, Manifest.Parse(twin.Manifest), Schedule), Hookup.Wiring, Knobs);
    }

    static EntrySchedule ScheduleOf(Manifest manifest, SimulateOptions options)
    {
        try
        {
            return new(manifest, options.Call, options.Set, isRandom: false);
        }
        catch (ArgumentException wrong)
        {
            throw new UsageException(wrong.Message);
        }
    }

    static List<Challenge> ChallengesOf(Hookup hookup, Scenario scenario, SimulateOptions options)
    {
        var unasked = options.Scenarios.Count == 0 && hookup.Known.IsControlled && hookup.Wiring.IsController && !options.ShapesRun;
        var names = unasked || options.Scenarios.Contains(SimulateOptions.AllScenarios)
            ? Simulation.Scenarios.Challenges.Names
            : options.Scenarios;
        if (names.Count == 0)
        {
            return [];
        }

        var design = hookup.Wiring.Manifest.Design;
        Require(
            hookup.Wiring.IsDrive,
            $"--scenario is for a whole drive, and {design} is an observer. 'efcgen new --controller' makes a drive.");
        Require(options.Load is not 0, $"With --scenario, --load is the full load, and must be above 0.");
        var rated = scenario.Machine with { RatedRpm = Math.Abs(scenario.RpmAt(0)), FullLoad = scenario.TorqueAt(0) };
        var catalogue = new Challenges(scenario with { Machine = rated }, hookup.TopRpm);
        var chosen = names.Select(catalogue.Named).ToList();
        var longest = chosen.MaxBy(each => each.Runs.Max(run => run.Duration))!;
        var seconds = longest.Runs.Max(run => run.Duration);
        Require(
            seconds * scenario.SampleRate <= MostScenarioSamples,
            $"With {rated.Inertia:G3} kg m2 the scenario '{longest.Name}' would last {seconds:0} s, too long to simulate. See --inertia.");
        return chosen;
    }

    static Rig RigOf(Hookup hookup, SimulateOptions options)
    {
        var rig = options.Rig ?? (hookup.Wiring.IsController || options.Scenarios.Count > 0 ? Rig.Switched : Rig.Inverter);
        if (rig.Switching)
        {
            // A constant of that name in microseconds, or as a share of the period, would be no dead time that an inverter has.
            var told = hookup.Known.DeadTime * hookup.SampleRate < 0.1 ? hookup.Known.DeadTime : null;
            rig = rig.Suiting(hookup.Machine) with { DeadTime = told / ToldDeadTime ?? rig.DeadTime };
        }

        return rig with { DeadTime = options.DeadTime ?? rig.DeadTime, Noise = options.Noise ?? rig.Noise };
    }

    // A controller's figures start once a heavy rotor has had the time to reach its speed.
    static double DurationOf(Hookup hookup, double rpm)
    {
        var ready = new Challenges(new(hookup.Machine with { RatedRpm = rpm }, Rig.Ideal), hookup.TopRpm).Ready;
        return Math.Max(SimulateOptions.DefaultDuration, hookup.Known.IsControlled ? Math.Ceiling(2 * ready) : 0);
    }

    static Hookup Wire(LoadedDesign design, SimulateOptions options, Dictionary<string, double> held)
    {
        try
        {
            return Hookup.Of(design, options.Motor, options.Rate, held);
        }
        catch (WiringException failure)
        {
            throw new UsageException(failure.Message);
        }
    }

    static Scenario ScenarioOf(Hookup hookup, SimulateOptions options)
    {
        var (machine, rate, isDrive) = (Truth(hookup.Machine, options.Mismatch), hookup.SampleRate, hookup.Wiring.IsDrive);
        var (rpm, load) = (options.Rpm ?? machine.RatedRpm, (options.Load ?? machine.FullLoad) / machine.FullLoad);
        var (rig, duration) = (RigOf(hookup, options), options.Duration ?? DurationOf(hookup, rpm));
        var samples = Math.Round(duration * rate);
        var timeConstant = Math.Min(machine.Ld, machine.Lq) / machine.R;
        Require(
            samples is >= 2 and <= MostSamples,
            $"{duration} s at {rate} Hz is {samples} samples. A run takes from 2 to {MostSamples}.");
        Require(rpm != 0, $"--speed must not be 0: a motor at rest shows no angle.");
        Require(
            Math.Abs(machine.SpeedOf(rpm)) <= MostRadiansPerSample * rate,
            $"At {rpm} rpm and {machine.PolePairs} pole pairs, {rate} Hz gives fewer than four samples an electrical turn.");
        Require(
            timeConstant * rate * MostTimeConstantsPerSample >= 1,
            $"L/R is {timeConstant:G3} s, under a tenth of a sample. Is L in henries, and R in ohms?");
        Require(
            rig.DeadTime * rate < 0.5,
            $"A dead time of {rig.DeadTime} s is half of the period at {rate} Hz, or more.");
        Require(!isDrive || options.Handover is null, $"--handover is for an observer. A drive starts from standstill by itself.");
        return new(machine, rig)
        {
            SampleRate = rate,
            Duration = duration,
            Rpm = _ => rpm,
            Load = _ => load,
            Handover = options.Handover ?? Math.Min(SimulateOptions.DefaultHandover, duration / 4),
            FromStandstill = isDrive,
            StartAngle = options.StartAngle ?? 0,
            Seed = options.Seed,
        };
    }

    // The design cannot be changed from outside, so the motor is.
    static Machine Truth(Machine believed, IReadOnlyDictionary<string, double> mismatch)
    {
        var machine = believed;
        foreach (var (name, factor) in mismatch)
        {
            Require(factor is >= 0.01 and <= 100, $"--mismatch takes a factor from 0.01 to 100, such as {name}=0.5, not {factor}.");
            machine = name.ToUpperInvariant() switch
            {
                "R" => machine with { R = believed.R / factor },
                "L" => machine with { Ld = believed.Ld / factor, Lq = believed.Lq / factor },
                "FLUX" or "PSI" or "Ψ" => machine with { Flux = believed.Flux / factor },
                _ => throw new UsageException($"--mismatch takes R, L or flux, not '{name}'."),
            };
        }

        return machine;
    }

    static ManifestPort PortOf(Manifest manifest, string name, double value)
    {
        List<ManifestPort> ports = [.. manifest.Tunables, .. manifest.Inputs];
        var names = ports.ConvertAll(port => port.Name);
        var port = ports.Find(port => port.Name == name)
            ?? ports.Find(port => Plain(port.Name) == Plain(name))
            ?? throw new UsageException(
                $"--set: {manifest.Design} has no tunable or input '{name}' among {string.Join(", ", names)}.");
        Require(
            port.Wraps || (value >= port.Min && value <= port.Max),
            $"--set: {port.Name} goes from {port.Min} to {port.Max}, not to {value}.");
        return port;

        static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
    }

    static void Require(bool condition, FormattableString complaint)
    {
        if (!condition)
        {
            throw new UsageException(FormattableString.Invariant(complaint));
        }
    }
}
