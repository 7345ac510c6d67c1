using System.Numerics;
using EfcGen.Tooling.Identification;
using MathNet.Numerics.Distributions;

namespace EfcGen.Tooling.Tests.Identification;

/// <summary>A log written from the motor's equations, with no simulator: current and angle are given, and the voltage follows.</summary>
sealed record ExactLog(double R, double Ld, double Lq, double Flux)
{
    public const double Period = 1 / 8000.0;

    public static ExactLog Surface { get; } = new(0.42, 0.9e-3, 0.9e-3, 0.031);

    public static ExactLog Interior { get; } = new(0.85, 6e-3, 11e-3, 0.12);

    /// <summary>i_d + j·i_q at each time. By default the load comes and goes ten times a second.</summary>
    public Func<double, Complex> Current { get; init; } = t => new(0, 3 + 3 * Steps(10 * t));

    public Func<double, double> Angle { get; init; } = t => 500 * t;

    public Func<double, double>? Encoder { get; init; } = angle => angle;

    public double Noise { get; init; } = 0.01;

    public int Samples { get; init; } = 3000;

    /// <summary>A square wave of ±1 with rounded edges.</summary>
    public static double Steps(double cycles) => Math.Tanh(15 * Math.Sin(Math.Tau * cycles));

    public MotorLog Record()
    {
        var noise = new Normal(0, Noise, new Random(7));
        var times = Enumerable.Range(0, Samples).Select(k => k * Period).ToArray();
        return new(
            Period,
            [.. times.Select(t => Stator(t, Current(t)) + new Complex(noise.Sample(), noise.Sample()))],
            [.. times.Select(t => R * MeanCurrent(t) + (Linkage(t) - Linkage(t - Period)) / Period)],
            Encoder is null ? null : [.. times.Select(t => Math.IEEERemainder(Encoder(Angle(t)), Math.Tau))]);
    }

    public IEnumerable<string> Lines()
    {
        var log = Record();
        return log.Current.Zip(log.Voltage).Select((row, k) => FormattableString.Invariant(
            $"{k * Period:0.000000},{row.First.Real},{row.First.Imaginary},{row.Second.Real},{row.Second.Imaginary},{log.Angle![k]}"))
            .Prepend("t,i_alpha,i_beta,v_alpha,v_beta,theta");
    }

    Complex Stator(double t, Complex rotor) => rotor * Complex.FromPolarCoordinates(1, Angle(t));

    Complex Linkage(double t) => Stator(t, new(Flux + Ld * Current(t).Real, Lq * Current(t).Imaginary));

    // By Simpson's rule.
    Complex MeanCurrent(double t) =>
        (Stator(t, Current(t)) + 4 * Stator(t - Period / 2, Current(t - Period / 2)) + Stator(t - Period, Current(t - Period))) / 6;
}
