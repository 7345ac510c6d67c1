using EfcGen.Testing;

namespace EfcGen.Compiler.Tests.Board;

/// <summary>Designs with entries, counts and tunables, compiled once for the tests of this folder.</summary>
internal static class BoardDesigns
{
    static readonly IReadOnlyList<TestDesign> All = TestDesign.CompileAll("""
        [FixedPoint(SampleRate = 20_000, Formats = Format.Q15 | Format.Q31 | Format.Float32)]
        public partial class Fan
        {
            [Tunable(0.1, 4, Unit = "V/A")] public double Gain = 1.3;
            [Tunable(0.001, 0.1)] public double Share = 0.01;
            readonly double[] ring = new double[4];
            [Limit(9)] double integral;
            double y1, y2, slow;
            int head;
            bool armed;

            public (double Drive, double Band, double Oldest, bool Armed) Step([Input(9, Unit = "A")] double error)
            {
                integral += Gain * Share * error;
                (y1, y2) = (0.05 * error + 1.7 * y1 - 0.8 * y2, y1);
                var oldest = ring[head];
                ring[head] = error;
                head = (head + 1) % 4;
                armed &= error < 8;
                return (integral + slow, y1, oldest, armed);
            }

            [Entry] public void Preset([Input(9, Unit = "A")] double torque) => integral = torque;

            [Entry] public void Arm() => armed = true;

            [Entry] public double SlowLoop() => slow += Share * (y1 - slow);
        }

        [FixedPoint(Formats = Format.Q15 | Format.Q31 | Format.Float32)]
        public partial class Counted
        {
            [return: Output("Duty", Min = 0, Max = 1, RawMin = 0, RawMax = 4250)]
            [return: Output("Dac", Min = -3, Max = 7.1, RawMin = 65535, RawMax = 0, Unit = "V")]
            public (double Duty, double Dac, Angle Theta, bool Trip) Step(
                [Input(-16.5, 16.5, Unit = "A", RawMin = 4095, RawMax = 0)] double i,
                [Input(0.3, 60, Unit = "V", RawMin = 21, RawMax = 4001)] double bus,
                [Input(0, 2 * System.Math.PI, RawMin = 0, RawMax = 1000)] Angle encoder) =>
                (0.5 + i / 30, bus / 5 - 4, encoder, i >= 16.5);
        }
        """);

    public static TestDesign Fan => All.Single(design => design.ToString() == "Fan");

    public static TestDesign Counted => All.Single(design => design.ToString() == "Counted");

    /// <summary>Builds a program with every format of both designs in one translation unit, and gives what it prints.</summary>
    public static string RunUnity(string main, string prelude = "")
    {
        Programs.Require("gcc");
        using var folder = new TempFolder();
        var files = All.SelectMany(design => design.Files).ToList();
        files.ForEach(file => folder.Write(file.Key, file.Value));
        var includes = files.Where(file => file.Key.EndsWith(".c", StringComparison.Ordinal)).Select(file => $"#include \"{file.Key}\"\n");
        folder.Write("main.c",
            $"{prelude}\n#include <stdio.h>\n#include <string.h>\n{string.Concat(includes)}int main(void) {{ {main} return 0; }}\n");
        Programs.Succeed(
            folder.Path, "gcc", ["-std=c99", "-Wall", "-Wextra", "-Werror", "-fsanitize=undefined", "main.c", "-lm", "-o", "main"]);
        return Programs.Succeed(folder.Path, folder.PathOf("main")).Trim();
    }
}
