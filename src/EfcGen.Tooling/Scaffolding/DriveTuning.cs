using static EfcGen.Tooling.Scaffolding.Figures;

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
    const double SpeedLoopRate = 2000;

    public static DriveTuning For(Installation site, int polePairs)
    {
        var (r, _, flux) = site.Motor;
        var (current, torque, inertia) = (site.WorkingCurrent, site.Torque, site.Inertia);
        var acceleration = Math.Min(0.8 * site.MaxSpeed, 0.25 * polePairs * torque / inertia);
        return new(
            Figures.Literal(Figures.Round(site.MaxSpeed / polePairs * 60 / Math.Tau, 4)),
            Figures.Literal(inertia),
            site.GivenInertia is null,
            (int)Math.Clamp(Math.Round(site.Rate / SpeedLoopRate), 1, 1000),
            Brief(site.Rate / 50),
            Brief(current),
            Brief(current / 4),
            Brief(current / 8),
            Brief(Math.Min(1.2 * Math.Sqrt(inertia * current / Math.Pow(flux, 3)) / polePairs, 0.8 / r)),
            Brief(acceleration),
            Brief(0.16 * site.MaxSpeed));
    }
}
