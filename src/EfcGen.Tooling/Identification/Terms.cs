using System.Numerics;

namespace EfcGen.Tooling.Identification;

/// <summary>What the voltage equation is linear in, so that it can be filtered or integrated once for all trials.</summary>
/// <param name="Next">The voltage of the row after.</param>
/// <param name="Voltage">The voltage of this row.</param>
/// <param name="Last">The voltage of the row before.</param>
/// <param name="BeforeLast">The voltage of the row before that.</param>
/// <param name="Current">i.</param>
/// <param name="Slope">di/dt.</param>
/// <param name="Polarity">The space vector of the three phase currents' signs.</param>
/// <param name="One">The constant 1, which carries the sensors' offsets.</param>
internal readonly record struct Terms(
    Complex Next, Complex Voltage, Complex Last, Complex BeforeLast, Complex Current, Complex Slope, Complex Polarity, Complex One)
{
    /// <summary>The voltage that is left for the rotor: v − R·i − L_q·di/dt, less the inverter's errors.</summary>
    public Complex BackEmf(Parameters p) =>
        Delayed(p[Unknown.Delay]) - p[Unknown.R] * Current - p[Unknown.L] * Slope - p[Unknown.DeadTime] * Polarity
        - new Complex(p[Unknown.OffsetAlpha], p[Unknown.OffsetBeta]) * One;

    public Terms Plus(Complex weight, in Terms other) => new(
        Next + weight * other.Next, Voltage + weight * other.Voltage, Last + weight * other.Last,
        BeforeLast + weight * other.BeforeLast, Current + weight * other.Current, Slope + weight * other.Slope,
        Polarity + weight * other.Polarity, One + weight * other.One);

    // Lagrange's cubic through the four rows: a straight line would shorten a vector that turns quickly.
    Complex Delayed(double d) =>
        d * (d - 1) * ((d + 1) * BeforeLast - (d - 2) * Next) / 6 + (d + 1) * (d - 2) * ((d - 1) * Voltage - d * Last) / 2;
}
