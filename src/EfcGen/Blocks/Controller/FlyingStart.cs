namespace EfcGen.Blocks;

/// <summary>
/// Finds a turning rotor by zero-vector pulses. With all three low switches on, the back-EMF alone drives a current, a quarter turn
/// behind the magnet, and no dead time is in the way. The pulses double in width until that current is large enough to read.
/// </summary>
internal sealed class FlyingStart(ControllerSettings settings)
{
    // In rad. The noise on two angles so far apart leaves the speed within a few per cent.
    const double EnoughTurn = 0.6;

    // The least current that can be read, as a share of the ADC's range.
    const double Faint = 1 / 48.0;

    readonly Nameplate plate = settings.Plate;

    // In A: a current that is easy to read, and that takes so small a part of a turn that saliency does not bend it.
    readonly double strong = Math.Max(
        Math.Min(settings.Plate.WorkingCurrent / 6, 0.2 * settings.Plate.Motor.Flux / settings.Plate.Motor.L),
        1.25 * Faint * settings.Plate.MaxCurrent);

    readonly double faint = Faint * settings.Plate.MaxCurrent;

    // In samples.
    readonly int widest = Samples(WidestPulse(settings), settings);
    readonly int patience = Samples(EnoughTurn / Slowest(settings), settings);

    int width = 1, count, elapsed;
    bool isFollowing;
    Angle direction;
    double turned;

    public enum Finding { Nothing, Resting, Turning }

    /// <summary>Whether the windings are to be shorted in the next period.</summary>
    public bool IsShorting => count >= 1 && count <= width;

    /// <summary>Of a rotor found turning, in rad/s.</summary>
    public double Speed => Math.Clamp(turned * plate.SampleRate / Math.Max(elapsed, 4), -settings.SpeedRange, settings.SpeedRange);

    /// <summary>
    /// Of a rotor found turning, two samples from now, when a voltage can first act. The current showed it as it was
    /// in the middle of the last pulse, and the gap after that is as long as the pulse.
    /// </summary>
    public Angle Angle => direction + Angle.FromRadians((turned > 0 ? Math.PI / 2 : -Math.PI / 2) + Speed * plate.Ts * (1.5 * width + 2));

    public void Restart() => (width, count, elapsed, isFollowing, turned) = (1, 0, 0, false, 0);

    public Finding Step(AlphaBeta i)
    {
        // A pulse starts one period after it is asked for. The gap lets the diodes return its current to the bus.
        var (peak, end) = (width + 2, 2 * width + 2);
        count = Math.Min(count + 1, 2 * widest + 2);
        if (count == peak)
        {
            return Read(i);
        }

        if (count < end)
        {
            return Finding.Nothing;
        }

        count = 0;
        width = isFollowing ? width : Math.Min(2 * width, widest);
        return Math.Abs(turned) > EnoughTurn ? Finding.Turning : Finding.Nothing;
    }

    // In rad/s. A slower rotor is taken to rest: the start current can pull in one that turns as fast as it swings about that current.
    static double Slowest(ControllerSettings settings) => Math.Min(settings.HandoverSpeed / 4, settings.Plate.SwingFrequency / 3);

    // In s: long enough for the slowest rotor to show. After two time constants the current grows no more.
    static double WidestPulse(ControllerSettings settings)
    {
        var motor = settings.Plate.Motor;
        return Math.Min(1.5 * Faint * settings.Plate.MaxCurrent * motor.L / (motor.Flux * Slowest(settings)), 2 * motor.L / motor.R);
    }

    static int Samples(double seconds, ControllerSettings settings) => (int)Math.Ceiling(seconds * settings.Plate.SampleRate);

    Finding Read(AlphaBeta i)
    {
        var isLastWidth = isFollowing || width == widest;
        if (i.NormSquared < (isLastWidth ? faint * faint : strong * strong))
        {
            return isLastWidth ? Finding.Resting : Finding.Nothing;
        }

        if (isFollowing)
        {
            turned = Math.Clamp(turned + (i.Angle - direction).Radians, -Math.PI, Math.PI);
            elapsed = Math.Min(elapsed + 2 * width + 2, patience);
        }

        (direction, isFollowing) = (i.Angle, true);
        return elapsed == patience ? Finding.Resting : Finding.Nothing;
    }
}
