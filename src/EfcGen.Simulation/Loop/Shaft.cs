namespace EfcGen.Simulation;

/// <summary>What a scenario couples to the motor: its loads, a load machine, or the rotor of an earlier run.</summary>
internal sealed class Shaft(Scenario scenario, Pmsm motor)
{
    // Mechanical, in rad.
    double position = scenario.StartAngle / scenario.Machine.PolePairs;

    /// <summary>Gives the motor its speed after the period that starts at this sample.</summary>
    public void Turn(long sample)
    {
        var (machine, period, time) = (scenario.Machine, 1 / scenario.SampleRate, sample / scenario.SampleRate);
        if (scenario.Shaft is { } speeds)
        {
            motor.Speed = speeds[(int)Math.Min(sample + 1, scenario.Samples - 1)];
        }
        else if (scenario.Dynamometer)
        {
            motor.Speed = scenario.SpeedAt(time + period);
        }
        else if (scenario.Jammed(time))
        {
            motor.Speed = 0;
        }
        else
        {
            position += period * motor.Speed / machine.PolePairs;
            var swing = scenario.Pulsation == 0 ? 0 : scenario.Pulsation * Math.Sin(position);
            var pace = machine.RpmOf(motor.Speed) / machine.RatedRpm;
            var fan = scenario.Fan * pace * pace * machine.FullLoad;
            motor.Accelerate(period, scenario.TorqueAt(time) * (1 + swing) + fan, scenario.Pull(time) * machine.FullLoad);
        }
    }
}
