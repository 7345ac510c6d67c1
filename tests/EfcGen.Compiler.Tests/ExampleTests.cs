using System.Numerics;
using EfcGen.Twins;

namespace EfcGen.Compiler.Tests;

/// <summary>The small examples do their jobs, as plain C# (a format of 0) and as each twin.</summary>
public class ExampleTests
{
    public static TheoryData<Format> Formats => [0, Format.Q15, Format.Q31];

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_heater_settles_without_the_overshoot_of_a_wound_up_integral(Format format)
    {
        var (step, temperature, highest) = (Example("Heater", format), 20.0, 0.0);
        for (var k = 0; k < 20_000; k++)
        {
            temperature += 0.01 * (20 + 200 * step([180, temperature])[0] - temperature) / 20;
            highest = Math.Max(highest, temperature);
        }

        // With the integral only clamped, this plant overshoots by 1.6 K.
        Assert.Equal(180, temperature, tolerance: 0.02);
        Assert.InRange(highest, 179.98, 180.1);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_notch_has_the_gain_of_its_analogue_prototype(Format format)
    {
        foreach (var frequency in new[] { 20.0, 100, 120, 1000 })
        {
            var step = Example("Notch", format);
            var outputs = Enumerable.Range(0, 1200).Select(k => step([10 * Math.Sin(Math.Tau * frequency * k / 4000)])[0]).ToList();
            var s = Complex.ImaginaryOne * Math.Tan(Math.PI * frequency / 4000) / Math.Tan(Math.PI * 120 / 4000);

            Assert.Equal(
                10 * ((s * s + 1) / (s * s + s / 2 + 1)).Magnitude,
                Math.Sqrt(2 * outputs[^400..].Average(y => y * y)),
                tolerance: 2e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_grid_PLL_locks_to_another_frequency_and_phase(Format format)
    {
        var (step, angle, result) = (Example("GridPll", format), 2.0, Array.Empty<double>());
        for (var k = 0; k < 4000; k++)
        {
            angle += Math.Tau * 59.7 * 100e-6;
            result = step([170 * Math.Cos(angle), 170 * Math.Sin(angle)]);
        }

        Assert.Equal(0, Math.IEEERemainder(result[0] - angle, Math.Tau), tolerance: 1e-3);
        Assert.Equal(59.7, result[1], tolerance: 0.01);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_sliding_mode_observer_finds_a_loaded_rotor_turning_either_way(Format format)
    {
        foreach (var speed in new[] { 600.0, -300 })
        {
            // In steady state every vector turns with the rotor, and its mean over a period is a fixed multiple of it.
            var (step, jw, result) = (Example("SlidingMode", format), new Complex(0, speed), Array.Empty<double>());
            var current = new Complex(0, 5);
            var voltage = ((1.38 + jw * 3.21e-3) * current + jw * 0.148) * (1 - Complex.Exp(-jw * 100e-6)) / (jw * 100e-6);
            for (var k = 1; k <= 2000; k++)
            {
                var (i, v) = (current * Complex.Exp(jw * k * 100e-6), voltage * Complex.Exp(jw * k * 100e-6));
                result = step([i.Real, i.Imaginary, v.Real, v.Imaginary]);
            }

            Assert.Equal(0, Math.IEEERemainder(result[0] - speed * 0.2, Math.Tau), tolerance: 0.02);
            Assert.Equal(speed, result[1], tolerance: 0.2);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_attitude_filter_follows_a_roll_and_learns_the_gyroscope_s_bias(Format format)
    {
        var (step, roll, result) = (Example("Attitude", format), 0.0, Array.Empty<double>());
        const double Pitch = 0.3;
        for (var k = 0; k < 30_000; k++)
        {
            var rate = 0.8 * Math.Cos(k * 0.002);
            roll += rate * 0.002;
            result = step([rate + 0.05, 0, 0, -Math.Sin(Pitch), Math.Sin(roll) * Math.Cos(Pitch), Math.Cos(roll) * Math.Cos(Pitch)]);
        }

        // Unlearnt, that bias would leave 0.05 rad.
        Assert.Equal(roll, result[0], tolerance: 0.01);
        Assert.Equal(Pitch, result[1], tolerance: 0.01);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_altimeter_settles_at_the_gain_that_its_tracking_index_gives(Format format)
    {
        var step = Example("Altimeter", format);
        Enumerable.Range(0, 1000).ToList().ForEach(_ => step([0, 0]));

        // Kalata (1984): the steady gains of an alpha-beta filter, from λ = σa·Ts²/σh.
        var index = 1 * 0.02 * 0.02 / 0.5;
        var r = (4 + index - Math.Sqrt(8 * index + index * index)) / 4;
        var jump = step([0, 100]);
        Assert.Equal(100 * (1 - r * r), jump[0], tolerance: 0.05);
        Assert.Equal(100 * 2 * (1 - r) * (1 - r) / 0.02, jump[1], tolerance: 0.05);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_buck_starts_softly_and_holds_its_output_through_a_load_step(Format format)
    {
        var (step, current, voltage, highest) = (Example("Buck", format), 0.0, 0.0, 0.0);
        for (var k = 0; k < 2000; k++)
        {
            var duty = step([5, voltage])[0];
            current += (12 * duty - voltage - 0.03 * current) / 22e-6 / 200e3;
            voltage += (current - voltage / (k < 1200 ? 5 : 1.5)) / 220e-6 / 200e3;
            highest = Math.Max(highest, voltage);
        }

        Assert.Equal(5, voltage, tolerance: 2e-3);
        Assert.InRange(highest, 5, 5.1);
    }

    static Func<double[], double[]> Example(string name, Format format)
    {
        var twin = TestDesign.Examples.Single(example => example.ToString() == name).Twin(format == 0 ? Format.Q31 : format);
        var (design, count) = (format == 0 ? twin.CreateReference() : twin, Manifest.Parse(twin.Manifest).Outputs.Count);
        return inputs =>
        {
            var outputs = new double[count];
            design.Run(inputs, outputs);
            return outputs;
        };
    }
}
