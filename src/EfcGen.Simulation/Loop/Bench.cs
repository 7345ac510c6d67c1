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

    static IEnumerable<Frame> Run(Scenario scenario, Func<Sample, Angle, double, Decision> control)
    {
        var (machine, rig, period) = (scenario.Machine, scenario.Rig, 1 / scenario.SampleRate);
        var startRpm = scenario.StartRpm ?? (scenario.FromStandstill ? 0 : scenario.RpmAt(0));
        var motor = new Pmsm(machine, Angle.FromRadians(scenario.StartAngle), machine.SpeedOf(startRpm), rig);
        var (inverter, shaft) = (new Inverter(rig, scenario.SampleRate), new Shaft(scenario, motor));
        var link = new DcLink(machine, machine.Bus * scenario.Supply(0), scenario.Capacitance);
        var (adc, rider) = (new Adc(rig, machine.MaxCurrent, scenario.Seed), new Rider(scenario));
        var offset = Angle.FromRadians(rig.EncoderOffset);
        var commanded = default(AlphaBeta);
        for (long k = 0, samples = scenario.Samples; k < samples; k++)
        {
            var time = k / scenario.SampleRate;
            var command = scenario.SpeedAt(time);
            var sample = new Sample(time, adc.Read(motor.Current, scenario.Drift(time)), commanded, adc.ReadBus(link.Voltage), command)
            {
                Hall = Halls.CodeAt(motor.Theta),
                Throttle = rider.Step(command, motor.Speed),
            };
            var decision = control(sample, motor.Theta, motor.Speed);
            yield return new(sample, decision.Estimate, motor.Theta + offset, motor.Speed, motor.Current, motor.Voltage, motor.Torque)
            {
                Bus = link.Voltage,
                PeakCurrent = motor.PeakCurrent,
                CopperLoss = motor.CopperLoss,
                Enabled = decision.Duties is not null,
                Fault = decision.Fault,
            };

            inverter.Command(decision.Duties);
            commanded = Svpwm.Voltage((scenario.AlignsVoltage ? inverter.Active : decision.Duties) ?? default, sample.Bus);
            inverter.Conduct(motor, link.Voltage, scenario.PhaseLost(time));
            link.Deliver(period, motor.Power, machine.Bus * scenario.Supply(time + period));
            shaft.Turn(k);
        }
    }
}
