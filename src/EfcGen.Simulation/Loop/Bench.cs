using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>
/// Closes the loop. A run is computed as it is read, so it takes no memory; read it once, as its observer has state.
/// </summary>
internal static class Bench
{
    /// <summary>The bench's loops, steered by the true angle throughout: a recording, as from a drive with an encoder.</summary>
    public static IEnumerable<Frame> Record(Scenario scenario) => Run(scenario, new FieldOrientedControl(scenario, null).Step);

    /// <summary>The bench's loops, steered by an observer from the scenario's handover on.</summary>
    public static IEnumerable<Frame> Observe(Scenario scenario, Observer observer) =>
        Run(scenario, new FieldOrientedControl(scenario, observer).Step);

    /// <summary>A whole drive, which gets no help from the truth.</summary>
    public static IEnumerable<Frame> Drive(Scenario scenario, Controller drive) => Run(scenario, (sample, _, _) => drive(sample));

    static IEnumerable<Frame> Run(Scenario scenario, Func<Sample, Angle, double, (Abc Duties, Estimate? Estimate)> control)
    {
        var (machine, rig, period) = (scenario.Machine, scenario.Rig, 1 / scenario.SampleRate);
        var motor = new Pmsm(machine, Angle.FromRadians(scenario.StartAngle), scenario.FromStandstill ? 0 : scenario.SpeedAt(0));
        var inverter = new Inverter(rig, machine.Bus, scenario.SampleRate);
        var adc = new Adc(rig, machine.MaxCurrent, scenario.Seed);
        var offset = Angle.FromRadians(rig.EncoderOffset);
        Func<AlphaBeta, AlphaBeta> terminals = inverter.Voltage;
        var commanded = default(AlphaBeta);
        for (long k = 0, samples = scenario.Samples; k < samples; k++)
        {
            var time = k / scenario.SampleRate;
            var sample = new Sample(time, adc.Read(motor.Current), commanded, machine.Bus, scenario.SpeedAt(time));
            var (duties, estimate) = control(sample, motor.Theta, motor.Speed);
            yield return new(sample, estimate, motor.Theta + offset, motor.Speed, motor.Current, motor.Voltage, motor.Torque);

            inverter.Command(duties);
            commanded = Svpwm.Voltage(scenario.AlignsVoltage ? inverter.Active : duties, machine.Bus);
            motor.Conduct(period, terminals);
            if (scenario.Shaft is { } shaft)
            {
                motor.Speed = shaft[(int)Math.Min(k + 1, samples - 1)];
            }
            else if (scenario.Dynamometer)
            {
                motor.Speed = scenario.SpeedAt(time + period);
            }
            else
            {
                motor.Accelerate(period, scenario.TorqueAt(time));
            }
        }
    }
}
