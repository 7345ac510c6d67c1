using System.CommandLine;
using EfcGen.Tooling.Scaffolding;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class NewCommand : ToolCommand
{
    readonly Argument<string> name = new("NAME") { Description = "The folder to make, which also names the design" };
    readonly Option<double?> r = NewOption.Number("--r", "OHM", "Resistance of one phase");
    readonly Option<double?> lineR = NewOption.Number("--r-line", "OHM", "Or: resistance between two terminals");
    readonly Option<double?> l = NewOption.Number("--l", "H", "Inductance of one phase");
    readonly Option<double?> lineL = NewOption.Number("--l-line", "H", "Or: inductance between two terminals");
    readonly Option<double?> flux = NewOption.Number("--flux", "WB", "The magnet's flux linkage, peak");
    readonly Option<double?> kv = NewOption.Number("--kv", "RPM/V", "Or: the speed constant, per volt of line-to-line peak");
    readonly Option<double?> ke = NewOption.Number("--ke", "V/KRPM", "Or: the back-EMF constant, line-to-line peak");
    readonly Option<double?> rmsKe = NewOption.Number("--ke-rms", "V/KRPM", "Or: the back-EMF constant, line-to-line RMS");
    readonly Option<int?> polePairs =
        NewOption.Count("--pole-pairs", "Half the number of poles; needed with --kv, --ke, --controller and --drive", 1000);
    readonly Option<double?> rate = NewOption.Number("--rate", "HZ", "How often the step runs");
    readonly Option<double?> maxCurrent = NewOption.Number("--max-current", "A", "The full scale of the current's measurement");
    readonly Option<double?> maxVoltage = NewOption.Number("--max-voltage", "V", "The full scale of the voltage: the DC bus");
    readonly Option<string?> observer = NewOption.Choice("--observer", "The observer (default: efc)", [.. NewProject.Observers.Keys]);
    readonly Option<bool> drive =
        new("--drive") { Description = "The paper's speed drive around the observer, with no protection" };
    readonly Option<bool> controller =
        new("--controller") { Description = "A drive to ship: it starts, runs, brakes and protects the motor" };
    readonly Option<double?> ld = NewOption.Number("--ld", "H", "Controller: with interior magnets, L of the d axis (--l is then of q)");
    readonly Option<double?> deadTime = NewOption.Number("--dead-time", "S", "Controller: the inverter's dead time (default: a guess)");
    readonly Option<string?> control =
        NewOption.Choice("--control", "Controller: what the command is (default: speed)", ["speed", "torque"]);
    readonly Option<bool> hall = new("--hall") { Description = "Controller: the motor has Hall sensors" };
    readonly Option<bool> injection = new("--injection") { Description = "Controller: follow a salient rotor at standstill by injection" };
    readonly Option<double?> maxRpm = NewOption.Number("--max-rpm", "RPM", "The top speed (default: what the bus allows)");
    readonly Option<double?> inertia = NewOption.Number("--inertia", "KG*M^2", "Of rotor and load (default: a guess)");

    public NewCommand() : base(
        "new",
        "Make a folder with a project for your motor.",
        "efcgen new Fan --r 4.7 --l 11e-3 --flux 0.09 --rate 16000 --max-current 3.3 --max-voltage 400",
        "efcgen new Prop --r-line 0.12 --l-line 30e-6 --kv 920 --pole-pairs 7 --rate 25000 --max-current 40 --max-voltage 16 --controller")
    {
        Arguments.Add(name);
        rate.Required = maxCurrent.Required = maxVoltage.Required = true;
        AddOptions(r, lineR, l, lineL, flux, kv, ke, rmsKe, polePairs, rate, maxCurrent, maxVoltage, observer, drive, maxRpm, inertia);
        AddOptions(controller, ld, deadTime, control, hall, injection);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal) => new NewProject(
        arguments.GetRequiredValue(name),
        new()
        {
            R = arguments.GetValue(r),
            LineR = arguments.GetValue(lineR),
            L = arguments.GetValue(l),
            LineL = arguments.GetValue(lineL),
            Flux = arguments.GetValue(flux),
            Kv = arguments.GetValue(kv),
            Ke = arguments.GetValue(ke),
            RmsKe = arguments.GetValue(rmsKe),
            PolePairs = arguments.GetValue(polePairs),
        },
        arguments.GetValue(rate)!.Value,
        arguments.GetValue(maxCurrent)!.Value,
        arguments.GetValue(maxVoltage)!.Value)
    {
        Observer = arguments.GetValue(observer),
        IsDrive = arguments.GetValue(drive),
        IsController = arguments.GetValue(controller),
        Controller = new()
        {
            Ld = arguments.GetValue(ld),
            DeadTime = arguments.GetValue(deadTime),
            Control = arguments.GetValue(control),
            HasHalls = arguments.GetValue(hall),
            Injects = arguments.GetValue(injection),
        },
        MaxRpm = arguments.GetValue(maxRpm),
        Inertia = arguments.GetValue(inertia),
    }.Create(terminal);
}
