namespace EfcGen.Blocks;

/// <summary>
/// The current vector of an open-loop (I/f) start. The rotor swings about it like a pendulum, so a q current
/// in proportion to the back-EMF that is missing damps it.
/// </summary>
internal sealed class SwingDamper
{
    // The most q current, as a share of the start current, and the d current that gives way to it. The vector then stays within the limit.
    const double MostAcross = 0.8;
    const double Yield = 1 / 3.0;

    readonly double flux, damping, pole, largestEmf;
    double emf;

    public SwingDamper(ControllerSettings settings)
    {
        var (plate, motor) = (settings.Plate, settings.Plate.Motor);

        // In A/V, for a damping ratio of 0.75. An error of R feeds the current back, so it stays under 1/R.
        damping = Math.Min(1.5 * Math.Sqrt(plate.WorkingCurrent / plate.AccelerationPerAmp) / motor.Flux, 0.8 / motor.R);

        // An error of L feeds back the current's slope, which bounds the filter's bandwidth.
        pole = Math.Min(plate.SlowTs * 2 / (damping * motor.L), 0.2);
        (flux, largestEmf) = (motor.Flux, 6 * settings.HandoverSpeed * motor.Flux);
    }

    /// <summary>Starts from a rotor that turns with the frame, in rad/s.</summary>
    public void Preset(double speed) => emf = Math.Clamp(speed * flux, -largestEmf, largestEmf);

    /// <summary>Takes the q part of the back-EMF in the frame, in V, once in a slow step.</summary>
    public void Note(double measured) => emf = Math.Clamp(emf + pole * (measured - emf), -largestEmf, largestEmf);

    /// <summary>The current for a frame that turns at <paramref name="speed"/>, in A.</summary>
    public Dq Current(double speed, double startCurrent)
    {
        var across = Math.Clamp(damping / startCurrent * (speed * flux - emf), -MostAcross, MostAcross);
        return startCurrent * new Dq(1 - Yield * across * across, across);
    }
}
