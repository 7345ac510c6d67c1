using System.Globalization;
using System.Numerics;

namespace EfcGen.Compiler.Tests;

/// <summary>Once EFC has locked, its twins stay with the design run as plain C#, for any motor and in any spelling.</summary>
public class ObserverAccuracyTests
{
    static readonly Dictionary<string, string> Spellings = new()
    {
        ["block"] = """
            readonly Efc observer = new(new Motor(R, L, Psi), 1 / Ts);
            public Angle Step([Input(I)] AlphaBeta i, [Input(V)] AlphaBeta v) => observer.Step(i, v);
            """,
        ["vectors"] = """
            AlphaBeta eta = new(Psi, 0), last;
            double flux = Psi;
            public Angle Step([Input(I)] AlphaBeta i, [Input(V)] AlphaBeta v)
            {
                eta += Ts * (v - R * 0.5 * (i + last)) - L * (i - last);
                last = i;
                var (length, theta) = (eta.Norm, eta.Angle);
                eta = (eta + eta * Ts * Phi * (flux - length) * (flux + length)).Clamp(3 * Psi);
                flux = Math.Min(Math.Max(flux + Ts * S1 * Math.Tanh(S2 * (length - flux)), 0), 2.5 * Psi);
                return theta;
            }
            """,
        ["scalars"] = """
            const double Most = 2.5 * Psi + L * I;
            double xa = Psi, xb, p = Psi, pa, pb;
            public Angle Step([Input(I)] double ia, [Input(I)] double ib, [Input(V)] double va, [Input(V)] double vb)
            {
                xa += Ts * va - 0.5 * Ts * R * (ia + pa);
                xb += Ts * vb - 0.5 * Ts * R * (ib + pb);
                (pa, pb) = (ia, ib);
                double ea = xa - L * ia, eb = xb - L * ib, square = ea * ea + eb * eb, error = p * p - square;
                xa = Math.Clamp(xa + Ts * Phi * ea * error, -Most, Most);
                xb = Math.Clamp(xb + Ts * Phi * eb * error, -Most, Most);
                p += Ts * S1 * Math.Tanh(S2 * (Math.Sqrt(square) - p));
                if (p > 2.5 * Psi) p = 2.5 * Psi; else if (p < 0) p = 0;
                return Angle.FromRadians(Math.Atan2(eb, ea));
            }
            """,
    };

    /// <summary>Each runs on a made signal, and on the recordings that it names where they lie beside the checkout.</summary>
    static readonly Dictionary<string, Machine> Machines = new()
    {
        ["paper"] = new(10_000, 1.38, 3.21e-3, 0.148, 16, 300, [("spmsm_load_step", 0.2, 0.00025), ("spmsm_acceleration", 0.4, 0.105)]),
        ["drone"] = new(4500, 0.0717, 38.6e-6, 2.72e-3, 80, 16, [("drone_steps", 0.2, 0.1095), ("drone_reversals", 0.2, 0.0515)]),
        ["50 mH"] = new(10_000, 3.6, 0.051, 0.545, 16, 400, [("ipmsm_load_step", 0.2, 0.00095)]),
        ["15 uH"] = new(25_000, 0.045, 15e-6, 0.9e-3, 47, 13.7, []),
    };

    public static TheoryData<string, string> Cases
    {
        get
        {
            var cases = new TheoryData<string, string>();
            Spellings.Keys.ToList().ForEach(spelling => Machines.Keys.ToList().ForEach(machine => cases.Add(spelling, machine)));
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_angle_stays_within_half_a_milliradian_in_Q15_and_a_microradian_in_Q31(string spelling, string name)
    {
        var m = Machines[name];
        var design = TestDesign.Compile(FormattableString.Invariant($$"""
            [FixedPoint] public partial class Observer
            {
                const double Ts = 1.0 / {{m.Rate}}, R = {{m.R}}, L = {{m.L}}, Psi = {{m.Psi}}, I = {{m.Current}}, V = {{m.Voltage}};
                const double Phi = 175.232 / (Psi * Psi), S1 = 10 * Psi / 0.148, S2 = 1.48 / Psi;
                {{Spellings[spelling]}}
            }
            """));

        foreach (var (format, bits, allowed) in new[] { (Format.Q15, 15, 5e-4), (Format.Q31, 31, 1e-6) })
        {
            foreach (var (rows, locked, againstTruth) in Recordings(m).Append((Made(m), 0.2, 0.02)))
            {
                var twin = design.Twin(format);
                var reference = twin.CreateReference();
                var errors = rows.Select(row =>
                {
                    double[] inputs =
                        [.. row[1..5].Select((value, k) => Quantised(value, (k < 2 ? m.Current : m.Voltage) / Math.Pow(2, bits)))];
                    double[] ours = [0], exact = [0];
                    twin.Run(inputs, ours);
                    reference.Run(inputs, exact);
                    return (Time: row[0], Twin: Math.IEEERemainder(ours[0] - exact[0], Math.Tau),
                        Truth: Math.IEEERemainder(ours[0] - row[5], Math.Tau));
                }).ToList();

                Assert.InRange(errors.Where(error => error.Time >= locked).Max(error => Math.Abs(error.Twin)), 0, allowed);
                var meanSquare = errors.Where(error => error.Time >= 0.2).Average(error => error.Truth * error.Truth);
                Assert.InRange(Math.Sqrt(meanSquare), 0, againstTruth);
            }
        }
    }

    static double Quantised(double value, double lsb) => Math.Round(value / lsb) * lsb;

    /// <summary>A rotor that speeds up from 400 rad/s while its load swings, with the voltage that the motor's equation asks for.</summary>
    static IEnumerable<double[]> Made(Machine m)
    {
        double Theta(double t) => 1 + 400 * t + 100 * t * t;
        Complex Current(double t) => Complex.FromPolarCoordinates(m.Current * (0.2 + 0.15 * Math.Sin(30 * t)), Theta(t) + Math.PI / 2);
        Complex Linkage(double t) => m.L * Current(t) + Complex.FromPolarCoordinates(m.Psi, Theta(t));
        return Enumerable.Range(0, m.Rate / 2).Select(n =>
        {
            var (t, ts) = ((double)n / m.Rate, 1.0 / m.Rate);
            var v = m.R * Current(t - ts / 2) + (Linkage(t) - Linkage(t - ts)) / ts;
            return new[] { t, Current(t).Real, Current(t).Imaginary, v.Real, v.Imaginary, Theta(t) };
        });
    }

    static IEnumerable<(IEnumerable<double[]> Rows, double Locked, double AgainstTruth)> Recordings(Machine m) =>
        from recording in m.Recordings
        from path in Testing.Recordings.Named(recording.File)
        let rows = File.ReadLines(path).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
        select (rows, recording.Locked, recording.AgainstTruth);

    /// <summary>A recording comes with the time by which EFC has locked, and the RMS error that it has in double after 0.2 s.</summary>
    sealed record Machine(
        int Rate, double R, double L, double Psi, double Current, double Voltage,
        (string File, double Locked, double AgainstTruth)[] Recordings);
}
