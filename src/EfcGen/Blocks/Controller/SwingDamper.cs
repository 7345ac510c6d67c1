namespace EfcGen.Blocks;

/// <summary>
/// The current vector of an open-loop (I/f) start. The rotor swings about it like a pendulum, so a q current
/// in proportion to the back-EMF that is missing damps it.
/// </summary>
internal sealed class SwingDamper
{
    // The most q current, as a share of the start current.
    const double MostAcross = 0.75;

    readonly double flux, saliency, damping, pole, largestEmf;
    double emf;

    public SwingDamper(ControllerSettings settings)
    {
        var (plate, motor) = (settings.Plate, settings.Plate.Motor);

        // In A/V, for a damping ratio of 0.75. An error of R feeds the current back, so it stays under 1/R.
        damping = Math.Min(1.5 * Math.Sqrt(plate.WorkingCurrent / plate.AccelerationPerAmp) / motor.Flux, 0.8 / motor.R);

        // An error of L feeds back the current's slope, which bounds the filter's bandwidth.
        pole = Math.Min(plate.SlowTs * 2 / (damping * motor.L), 0.2);
        (flux, saliency, largestEmf) = (motor.Flux, plate.Saliency, 6 * settings.HandoverSpeed * motor.Flux);
    }

    /// <summary>Starts from a rotor that turns with the frame, in rad/s.</summary>
    public void Preset(double speed) => emf = Math.Clamp(speed * flux, -largestEmf, largestEmf);

    /// <summary>Takes the q part of the back-EMF in the frame, in V, once in a slow step.</summary>
    public void Note(double measured) => emf = Math.Clamp(emf + pole * (measured - emf), -largestEmf, largestEmf);

    /// <summary>The current for a frame that turns at <paramref name="speed"/>, in A.</summary>
    public Dq Current(double speed, double startCurrent)
    {
        // A current on the d axis of a salient motor takes away from the active flux, and so from the back-EMF.
        var expected = speed * (flux - saliency * startCurrent);
        var across = Math.Clamp(damping * (expected - emf), -MostAcross * startCurrent, MostAcross * startCurrent);

        // The d current gives way to a large q current, so that the vector stays within the limit.
        return new(Math.Min(startCurrent, 1.5 * startCurrent - Math.Abs(across)), across);
    }
}
