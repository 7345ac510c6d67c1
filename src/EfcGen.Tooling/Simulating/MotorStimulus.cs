using EfcGen.Simulation;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;
using EfcGen.Verification.Stimuli;
using static System.FormattableString;

namespace EfcGen.Tooling.Simulating;

/// <summary>A simulated motor as the stimulus of an observer or a drive.</summary>
internal sealed class MotorStimulus
{
    readonly Wiring wiring;
    readonly Scenario scenario;

    MotorStimulus(Hookup hookup)
    {
        var machine = hookup.Machine;
        wiring = hookup.Wiring;

        // No dead time or converter for a drive: two loops that differ by a rounding would part ways at each of their steps.
        scenario = wiring.IsDrive
            ? new(machine, new("delay", Delay: 1))
            {
                SampleRate = hookup.SampleRate,
                Duration = 2,
                FromStandstill = true,

                // A controller's start is a chain of decisions that any rounding can tip, so it is left to simulate's scenarios.
                StartRpm = wiring.IsController ? machine.RatedRpm : 0,
                Load = Load(1.5),
            }
            : new(machine, Rig.Ideal with { Noise = Rig.Inverter.Suiting(machine).Noise })
            {
                SampleRate = hookup.SampleRate,
                Duration = 1,
                Dynamometer = true,
                Handover = double.PositiveInfinity,
                Rpm = t => machine.RatedRpm * Math.Clamp(2 * t + 0.4, 1, 1.5),
                Load = Load(0.75),
            };
        var motor = Invariant($"a simulated motor (R {machine.R:G3} ohm, L {machine.Lq:G3} H, flux {machine.Flux:G3} Wb")
            + (hookup.Guessed.Count > 0 ? $"; {string.Join(", ", hookup.Guessed)} chosen to suit the input ranges)" : ")");
        var start = wiring.IsController ? "caught turning at" : "from standstill to";
        Description = wiring.IsDrive
            ? Invariant($"{motor} in closed loop, {start} {machine.RatedRpm} rpm, with a load step")
            : Invariant($"{motor} from {machine.RatedRpm} to {1.5 * machine.RatedRpm} rpm, with a load step and noise");

        static Func<double, double> Load(double step) => t => t < step ? 0.5 : 1;
    }

    public string Description { get; }

    public double SampleRate => scenario.SampleRate;

    public long Samples => scenario.Samples;

    /// <summary>
    /// Whether the design steers the motor. Such a design is unstable on recorded currents, which do not answer its voltages,
    /// so two versions of it must each be given a motor of their own.
    /// </summary>
    public bool IsDrive => wiring.IsDrive;

    /// <summary>Null where the design is neither an observer nor a drive.</summary>
    public static MotorStimulus? For(LoadedDesign design)
    {
        try
        {
            return new(Hookup.Of(design, new()));
        }
        catch (WiringException)
        {
            return null;
        }
    }

    /// <summary>
    /// Runs a new instance of the design with the motor, and gives the inputs of each step once it has taken that step.
    /// </summary>
    public IEnumerable<double[]> Inputs(IFlatDesign design) => Inputs(design, scenario);

    /// <summary>
    /// Motors whose rotors all turn as the one that <paramref name="leader"/> drives. Free rotors would drift apart at the least
    /// difference in speed, and that growing angle would hide the error of every output.
    /// </summary>
    public Plant CoupledTo(IFlatDesign leader)
    {
        var coupled = scenario with { Shaft = [.. new Firmware(leader, wiring, []).Run(scenario).Select(frame => frame.Speed)] };
        return design => Inputs(design, coupled);
    }

    IEnumerable<double[]> Inputs(IFlatDesign design, Scenario run) =>
        new Firmware(design, wiring, []).Run(run).Select(frame => wiring.Inputs(frame.Sample));
}
