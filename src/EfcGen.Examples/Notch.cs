namespace EfcGen.Examples;

/// <summary>A biquad that takes a 120 Hz resonance out of a torque command. It is stable, so its states need no clamp.</summary>
[FixedPoint(SampleRate = Rate)]
public partial class Notch
{
    const double Rate = 4000;

    readonly Biquad filter = Biquad.Notch(frequency: 120, quality: 2);

    [return: Output("filtered", Unit = "Nm")]
    public double Step([Input(12, Unit = "Nm")] double torque) => filter.Step(torque);

    /// <summary>(b0 + b1·z⁻¹ + b2·z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²), in direct form I.</summary>
    sealed class Biquad(double b0, double b1, double b2, double a1, double a2)
    {
        double x1, x2, y1, y2;

        // The bilinear transform of (s² + ω²) / (s² + s·ω/Q + ω²), prewarped to ω. All of this runs at build time.
        public static Biquad Notch(double frequency, double quality)
        {
            var k = Math.Tan(Math.PI * frequency / Rate);
            var a0 = 1 + k / quality + k * k;
            var (outer, middle) = ((1 + k * k) / a0, 2 * (k * k - 1) / a0);
            return new(b0: outer, b1: middle, b2: outer, a1: middle, a2: (1 - k / quality + k * k) / a0);
        }

        public double Step(double x)
        {
            var y = b0 * x + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2;
            (x2, x1) = (x1, x);
            (y2, y1) = (y1, y);
            return y;
        }
    }
}
