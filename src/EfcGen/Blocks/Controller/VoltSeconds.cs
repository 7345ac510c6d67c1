namespace EfcGen.Blocks;

/// <summary>
/// The integral of v − R·i over a slow step, with what the dead time takes. A sample is only added up, and the products are left to
/// the step's end. R·i and the dead time follow the trapezoidal rule: half of the last sample counts now, and half next time.
/// </summary>
internal sealed class VoltSeconds(Nameplate plate)
{
    // No sum is of more samples.
    const int Most = Nameplate.SlowDivider + 1;

    // In A: half of what the dead-time voltage moves the current in one period, and no finer than a current can be read.
    readonly double band = Math.Max(plate.DeadTimeVoltage * plate.Ts / (2 * plate.Ld), plate.WorkingCurrent / 100);

    AlphaBeta modulations, currents;

    // The sums of Signs.
    double signsAlong, signsAcross;

    public void Restart() => (modulations, currents, signsAlong, signsAcross) = (default, default, 0, 0);

    /// <summary>Adds a sample.</summary>
    /// <param name="i">The currents measured now.</param>
    /// <param name="modulation">The voltage asked of the period that ends now, as a share of the bus.</param>
    public void Add(Currents i, AlphaBeta modulation)
    {
        var (along, across) = Signs(i.Phases);
        modulations = (modulations + modulation).Clamp(Most);
        currents = (currents + i.Vector).Clamp(2 * Most * plate.MaxCurrent);
        signsAlong = Math.Clamp(signsAlong + along, -4 * Most * band, 4 * Most * band);
        signsAcross = Math.Clamp(signsAcross + across, -2 * Most * band, 2 * Most * band);
    }

    /// <summary>Ends a slow step, after the <see cref="Add"/> of the same sample, and returns its integral in Wb.</summary>
    public AlphaBeta Take(Currents i, double bus)
    {
        var (along, across) = Signs(i.Phases);
        var signs = new AlphaBeta((signsAlong - along / 2) / 3, (signsAcross - across / 2) / Math.Sqrt(3)) / band;
        var volts = bus * (modulations - plate.DeadTime * plate.SampleRate * signs) - plate.Motor.R * (currents - i.Vector / 2);
        (modulations, currents, signsAlong, signsAcross) = (default, i.Vector / 2, along / 2, across / 2);
        return plate.Ts * volts;
    }

    // Each current within the band, whose edges stand for a certain sign, through the Clarke transform less its factors.
    (double Along, double Across) Signs(Abc i)
    {
        var (a, b, c) = (Math.Clamp(i.A, -band, band), Math.Clamp(i.B, -band, band), Math.Clamp(i.C, -band, band));
        return (2 * a - b - c, b - c);
    }
}
