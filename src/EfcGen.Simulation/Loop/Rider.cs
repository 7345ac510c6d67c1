using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>Holds the commanded speed with a drive that takes a torque: a slow PI on the true speed, as a hand on a throttle is.</summary>
internal sealed class Rider(Scenario scenario)
{
    // Its double pole in rad/s, and the most that it asks for, in full loads.
    const double Bandwidth = 15;
    const double MostTorque = 1.6;

    readonly PiController hand = new(Gains(scenario.Machine), MostTorque * scenario.Machine.FullLoad, scenario.SampleRate);

    /// <summary>The torque in N·m, from electrical speeds in rad/s. At a command of 0 it lets go.</summary>
    public double Step(double command, double speed) => command == 0 ? 0 : hand.Step(command - speed);

    static PiGains Gains(Machine machine)
    {
        var inertia = machine.Inertia / machine.PolePairs;
        return new(2 * Bandwidth * inertia, Bandwidth * Bandwidth * inertia);
    }
}
