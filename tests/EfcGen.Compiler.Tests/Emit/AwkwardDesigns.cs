namespace EfcGen.Compiler.Tests.Emit;

/// <summary>Designs whose names, texts and shapes are the hardest to print.</summary>
internal static class AwkwardDesigns
{
    public const string Source = """
        namespace Awkward.@namespace
        {
            public enum Mode { Idle, Run, Fault }

            [FixedPoint(Formats = Format.Q15 | Format.Q31 | Format.Float32)]
            public partial class Names
            {
                [Tunable(0.1, 2, Unit = "µΩ <&>")] public double Manifest = 1;
                [Tunable(-1, 1)] public double Reset = -1;
                [Tunable(0, 1)] public double RawInputs = 0.5;
                double self, @base;

                public (double @int, double @out, Angle θ, bool errno) Step(
                    [Input(1, Unit = "*/ ??/ // \"\\\n°C")] double IDLE, [Input(1)] double interrupt, [Input(0, 2)] double register,
                    [Input(1)] double ψ, [Input(1)] double psi, [Input(1)] double inputs, [Input(1)] double 速度, Angle int16_t, bool @in)
                {
                    var efc_shr32 = IDLE * interrupt /* A comment. */ + register * Manifest;
                    var raw = @in ? ψ : psi * Reset;
                    var sin = int16_t.Sin;
                    var sinf = sin * RawInputs;
                    (self, @base) = (0.5 * self + raw, self);
                    return (efc_shr32 + @base + sinf, Math.Clamp(raw + inputs - 速度, -1.0, 1), -int16_t, raw > efc_shr32);
                }
            }

            static partial class Outer
            {
                [FixedPoint(Block = 2, Formats = Format.Q15 | Format.Q31 | Format.Float32)]
                internal partial class NoInputs
                {
                    Angle angle;

                    public Angle Step() => angle += Angle.FromRadians(0.01);
                }
            }

            [FixedPoint(Formats = Format.Q15 | Format.Q31 | Format.Float32)]
            sealed partial class NoState
            {
                public double Step([Input(1)] double ignored) => -1.0;
            }

            [FixedPoint(SampleRate = 1000, Formats = Format.Q15 | Format.Q31 | Format.Float32)]
            public partial class Everything
            {
                static readonly double[] Gains = [0.5, -0.25, 1, 0.125];
                [Tunable(1, 4)] public double Rate = 2;
                [Tunable(0, 1)] public bool Enabled = true;
                Mode mode;
                int count;

                public (double Sum, Angle Direction, Mode Mode, int Count) Step(
                    [Input(2)] AlphaBeta u, [Input(1, 3)] double d, [Input(0, 5)] int n, bool stop)
                {
                    count = (count + n) % 7;
                    mode = stop || !Enabled ? Mode.Idle : count == 3 && d > 2 ? Mode.Fault : Mode.Run;
                    var curves = Math.Tanh(u.Alpha) + Math.Exp(-d) + Math.Atan(u.Beta) + Math.Sqrt(d) + Math.Cos(3 * u.Alpha);
                    return (curves + Gains[count / 2] * u.Norm + Math.Abs(u.Beta) / d / Math.Sqrt(Rate), u.Angle, mode, count);
                }
            }

            [FixedPoint(Formats = Format.Q15 | Format.Q31 | Format.Float32)]
            public partial class Buffers
            {
                readonly double[] @double = [0.5, -0.25, 1, 0.1, 0];
                readonly Dq[] vectors = new Dq[4];
                readonly int[] counts = new int[6];
                double sum = 1.35;
                int k;

                public (double Mean, double Peak, double Late, int Count) Step([Input(2)] Dq u, [Input(0, 5)] int n, bool hold)
                {
                    if (!hold)
                    {
                        sum += u.D - @double[k];
                        @double[k] = u.D;
                        k = (k + 1) % 5;
                    }

                    var late = vectors[n % 4];
                    vectors[k % 4] = 0.5 * late + u;
                    counts[n] = (counts[n] + 1) % 9;
                    return (sum / 5, @double.Max(), late.D - vectors[1].Q, counts[5 - n]);
                }
            }

            [FixedPoint(Block = 4, Formats = Format.Q15 | Format.Q31 | Format.Float32)]
            public partial class Lines
            {
                readonly EfcGen.Blocks.Fir even = EfcGen.Blocks.Fir.LowPass(13, 1, 10), odd = new(0.1, 0.2, -0.3, 0.05, 0.04, 0.03, 0, -0.03, -0.04, -0.05, 0.3, -0.2, -0.1);
                readonly EfcGen.Blocks.Fir uneven = new(0.3, 0.2, -0.1, 0.05, 0.04, -0.03, 0.02, 0.01, 0.03, -0.02, 0.04, 0.01, 0.11);

                [return: Output("Even", Min = -2, Max = 2), Output("Odd", Min = -2, Max = 2), Output("Uneven", Min = -1, Max = 1)]
                public (double Even, double Odd, double Uneven) Step([Input(1)] double a, [Input(1)] double b, [Input(1)] double c) =>
                    (even.Step(a), odd.Step(b), uneven.Step(c));
            }
        }
        """;

    static readonly Lazy<IReadOnlyList<TestDesign>> Compiled = new(() => TestDesign.CompileAll(Source));

    public static IReadOnlyList<TestDesign> All => Compiled.Value;

    public static TestDesign Named(string name) => All.Single(design => design.Loaded.Name == name);
}
