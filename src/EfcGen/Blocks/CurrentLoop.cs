namespace EfcGen.Blocks;

/// <summary>Field-oriented current control: a PI for each axis, with the back-EMF and the coupling of the axes fed forward.</summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="bandwidth">In rad/s. With a period of delay, keep it to a quarter of the sample rate in Hz.</param>
/// <param name="maxVoltage">The limit of each axis, in V.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="delay">
/// The whole periods between a step and the start of its voltage: 1 where the PWM unit buffers its duties.
/// </param>
/// <param name="ld">With interior magnets, the inductance of the d axis, in H.</param>
public sealed class CurrentLoop(Motor motor, double bandwidth, double maxVoltage, double sampleRate, int delay = 1, double? ld = null)
{
    readonly double inductanceD = ld ?? motor.L;
    readonly double lead = (delay + 0.5) / sampleRate;
    readonly PiController d = new(PiGains.ForCurrent(motor with { L = ld ?? motor.L }, bandwidth), maxVoltage, sampleRate);
    readonly PiController q = new(PiGains.ForCurrent(motor, bandwidth), maxVoltage, sampleRate);

    /// <summary>Advances by one sample and returns the voltage to apply, in V.</summary>
    /// <param name="reference">The current wanted, in A.</param>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="theta">The rotor's electrical angle now.</param>
    /// <param name="speed">Its electrical speed, in rad/s.</param>
    public AlphaBeta Step(Dq reference, AlphaBeta i, Angle theta, double speed)
    {
        var error = reference - i.ToDq(theta);
        var vd = d.Step(error.D, -speed * motor.L * reference.Q);
        var vq = q.Step(error.Q, speed * (motor.Flux + inductanceD * reference.D));

        // The rotor turns on until the middle of the period in which this voltage acts.
        return new Dq(vd, vq).ToAlphaBeta(theta + Angle.FromRadians(lead * speed));
    }
}
