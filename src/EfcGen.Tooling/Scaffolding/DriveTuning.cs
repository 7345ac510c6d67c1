namespace EfcGen.Tooling.Scaffolding;

/// <summary>A first tuning of the whole drive, as C# literals. Its proportions are those of the example Drive.</summary>
internal sealed record DriveTuning(
    string MaxRpm,
    string Inertia,
    bool IsInertiaGuessed,
    int SpeedDivider,
    string PllBandwidth,
    string Current,
    string LeastCurrent,
    string Dither,
    string Damping,
    string Acceleration,
    string Handover)
{
    // In s: how long full torque takes to bring the example's rotor to its top speed.
    const double RunUp = 0.07;
    const double SpeedLoopRate = 2000;

    public static DriveTuning For(Installation site, int polePairs, double? givenInertia)
    {
        var (r, _, flux) = site.Motor;

        // Half the ADC's range leaves room for overshoot, and the drop across R must leave over half the bus for the back-EMF.
        var current = Math.Min(site.MaxCurrent / 2, 0.25 * site.MaxVoltage / r);
        var torque = 1.5 * polePairs * flux * current;
        var inertia = givenInertia ?? Figures.Round(torque * RunUp * polePairs / site.MaxSpeed, 2);
        var acceleration = Math.Min(0.8 * site.MaxSpeed, 0.1 * polePairs * torque / inertia);
        return new(
            Figures.Literal(Figures.Round(site.MaxSpeed / polePairs * 60 / Math.Tau, 4)),
            Figures.Literal(inertia),
            givenInertia is null,
            (int)Math.Clamp(Math.Round(site.Rate / SpeedLoopRate), 1, 1000),
            Brief(site.Rate / 50),
            Brief(current),
            Brief(current / 4),
            Brief(current / 8),
            Brief(Math.Min(1.2 * Math.Sqrt(inertia * current / Math.Pow(flux, 3)) / polePairs, 0.8 / r)),
            Brief(acceleration),
            Brief(0.16 * site.MaxSpeed));
    }

    static string Brief(double value) => Figures.Literal(Figures.Round(value, 2));
}
