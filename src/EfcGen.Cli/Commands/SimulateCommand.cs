using System.CommandLine;
using EfcGen.Simulation;
using EfcGen.Simulation.Scenarios;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Simulating;

namespace EfcGen.Cli.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    const double Tiny = 1e-12, Huge = 1e9;

    readonly DesignArgument design;
    readonly Option<string?> rig = NewOption.Choice(
        "--rig",
        "The inverter and sensors (default: switched for a controller, else inverter)",
        [.. Rig.All.Select(each => each.Name)]);
    readonly Option<string[]> scenarios = NewOption.Choices(
        "--scenario",
        $"Scenarios that a drive must hold (default for a MotorController: all): {string.Join(", ", Challenges.Names)}",
        [SimulateOptions.AllScenarios, .. Challenges.Names]);
    readonly Option<double?> speed =
        Between(-Huge, "--speed", "RPM", "The speed command (default: about a third of what the bus allows)");
    readonly Option<double?> load =
        Between(0, "--load", "NM", "The braking torque (default: what takes 28 % of the current's range)");
    readonly Option<string[]> mismatch =
        LogArguments.Pairs("--mismatch", "R|L|flux=FACTOR", "The design's value over the true one, such as R=0.5");
    readonly Option<string[]> call =
        LogArguments.Pairs("--call", "ENTRY=N", "Call an entry before every Nth step; --set ENTRY.INPUT gives its inputs");
    readonly Option<string[]> set = LogArguments.Pairs("--set", "NAME=VALUE", "Set a tunable, or hold an input");
    readonly Option<double?> r =
        Between(Tiny, "--r", "OHM", "The motor's resistance (default for each of its figures: the design's)");
    readonly Option<double?> l = Between(Tiny, "--l", "H", "Its inductance; with interior magnets, that of the q axis");
    readonly Option<double?> ld = Between(Tiny, "--ld", "H", "The inductance of its d axis");
    readonly Option<double?> flux = Between(Tiny, "--flux", "WB", "Its magnet's flux linkage");
    readonly Option<int?> polePairs = NewOption.Count("--pole-pairs", "Its pole pairs (else 4)", 200);
    readonly Option<double?> inertia = Between(Tiny, "--inertia", "KGM2", "The inertia of rotor and load");
    readonly Option<double?> bus = Between(Tiny, "--bus", "V", "The DC bus (else the voltage input's range)");
    readonly Option<double?> rate = Between(1, "--rate", "HZ", "The sample rate, where the design gives none (else 10000)");
    readonly Option<double?> deadTime = Between(0, "--dead-time", "S", "In place of the rig's");
    readonly Option<double?> noise = Between(0, "--noise", "A", "RMS on each phase's current, in place of the rig's");
    readonly Option<bool> align =
        new("--align-voltage") { Description = "Give an observer the command that has just acted (default: what it is written for)" };
    readonly Option<bool> latest = new("--latest-voltage") { Description = "Give it the latest command, which has yet to act" };
    readonly Option<double?> duration =
        Between(Tiny, "--duration", "S", $"The length of the run (default: {SimulateOptions.DefaultDuration})");
    readonly Option<double?> skip = Between(0, "--skip", "S", "Leave this much out of the figures (default: half the run)");
    readonly Option<double?> handover = Between(0, "--handover", "S", "When an observer takes over from the encoder (default: 0.3)");
    readonly Option<double?> startAngle =
        Between(-Huge, "--start-angle", "RAD", "The rotor's electrical angle at the start (default: 0)");
    readonly Option<int?> seed = NewOption.Count("--seed", "Of the noise (default: 1)", int.MaxValue);
    readonly Option<string[]> formats =
        NewOption.Choices("--format", "The formats to run (default: all)", [SimulationPlan.Reference, "q15", "q31", "float32"]);
    readonly Option<string?> trace =
        new("--trace") { Description = "Write the first format's inputs as a log that verify reads", HelpName = "FILE" };
    readonly Option<string?> report = new("--report") { Description = "Write an HTML page with the plots", HelpName = "FILE" };
    readonly Option<string?> plot = new("--plot") { Description = "Write the angle's error as an SVG plot", HelpName = "FILE" };
    readonly Option<bool> force = NewOption.Force();
    readonly Option<bool> json = NewOption.Json();

    public SimulateCommand() : base(
        "simulate",
        "Run an observer or a whole drive in closed loop with a simulated motor.",
        "efcgen simulate Fan --scenario all --report fan.html",
        "efcgen simulate Fan --speed 1500 --mismatch R=0.5",
        "efcgen simulate Pump.cs --rig ideal --load 2 --trace run.csv")
    {
        design = new(this);
        scenarios.HelpName = "all|NAME";
        AddOptions(scenarios, rig, speed, load, mismatch, set, call, r, l, ld, flux, polePairs, inertia, bus, rate, deadTime, noise);
        AddOptions(align, latest, duration, skip, handover, startAngle, seed, formats, trace, report, plot, json, force);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal)
    {
        bool? aligns = (arguments.GetValue(align), arguments.GetValue(latest)) switch
        {
            (true, true) => throw new UsageException("--align-voltage and --latest-voltage contradict each other. Keep one."),
            (false, false) => null,
            var (aligned, _) => aligned,
        };
        var motor = new MotorData
        {
            R = arguments.GetValue(r),
            L = arguments.GetValue(l),
            Ld = arguments.GetValue(ld),
            Flux = arguments.GetValue(flux),
            PolePairs = arguments.GetValue(polePairs),
            Inertia = arguments.GetValue(inertia),
            Bus = arguments.GetValue(bus),
        };
        var options = new SimulateOptions(motor, Rig.All.SingleOrDefault(each => each.Name == arguments.GetValue(rig)))
        {
            Scenarios = arguments.GetValue(scenarios)!,
            DeadTime = arguments.GetValue(deadTime),
            Noise = arguments.GetValue(noise),
            Rate = arguments.GetValue(rate),
            Rpm = arguments.GetValue(speed),
            Load = arguments.GetValue(load),
            Duration = arguments.GetValue(duration),
            Skip = arguments.GetValue(skip),
            Handover = arguments.GetValue(handover),
            StartAngle = arguments.GetValue(startAngle),
            AlignsVoltage = aligns,
            Seed = arguments.GetValue(seed) ?? 1,
            Mismatch = Assignments.Numbers(mismatch.Name, arguments.GetValue(mismatch)!),
            Set = Assignments.Numbers(set.Name, arguments.GetValue(set)!),
            Call = Assignments.Counts(call.Name, arguments.GetValue(call)!),
            Formats = arguments.GetValue(formats)!,
            Trace = arguments.GetValue(trace),
            Report = arguments.GetValue(report),
            Plot = arguments.GetValue(plot),
            Force = arguments.GetValue(force),
            Json = arguments.GetValue(json),
        };
        return SimulateJob.Run(design.LoadOne(arguments).Warn(terminal), options, terminal);
    }

    static Option<double?> Between(double least, string name, string unit, string description)
    {
        var option = NewOption.Number(name, unit, description);
        var parse = option.CustomParser!;
        option.CustomParser = result =>
        {
            var value = parse(result);
            if (value < least || value > Huge)
            {
                result.AddError($"{name} takes a number from {least:G} to {Huge:0e0}, not {value}.");
            }

            return value;
        };
        return option;
    }
}
