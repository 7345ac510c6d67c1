using System.Globalization;

namespace EfcGen.Package.Tests;

/// <summary>One's own equations and a log become verified C, all by the installed command.</summary>
[Collection(nameof(Feed))]
public sealed class FitWalkTests(Feed feed) : IDisposable
{
    // An alpha-beta filter. Nothing in it bounds the position or the velocity.
    const string Source = """
        using EfcGen;

        [FixedPoint(SampleRate = 500, Formats = Format.Q15)]
        public partial class Lift
        {
            double height, velocity;

            public (double Height, double Velocity) Step([Input(0, 30, Unit = "m")] double measured)
            {
                var miss = Math.Clamp(measured - height, -0.5, 0.5);
                velocity += 0.8 * miss;
                height += velocity / 500 + 0.08 * miss;
                return (height, velocity);
            }
        }
        """;

    // After a second of a steady climb at 1.5 m/s, it prints the velocity in mm/s.
    const string Firmware = """
        #include <stdio.h>
        #include "lift_q15.h"
        int main(void)
        {
            lift_q15_t lift;
            lift_q15_in_t in;
            lift_q15_out_t out;
            lift_q15_init(&lift);
            for (int32_t millimetres = 0; millimetres < 1500; millimetres += 3) {
                in.measured = LIFT_Q15_IN_MEASURED_FROM_MILLI(millimetres);
                lift_q15_step(&lift, &in, &out);
            }
            printf("%d", (int)LIFT_Q15_OUT_VELOCITY_TO_MILLI(out.velocity));
            return 0;
        }
        """;

    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void Fit_gives_the_missing_limits_and_the_C_then_passes_verify_and_its_self_test()
    {
        ProgramResult Efcgen(string line) => Programs.Run(folder.Path, feed.Tool, line.Split(' '));
        void Succeed(string program, string line) => Programs.Succeed(folder.Path, program, line.Split(' '));
        var design = folder.Write("Lift.cs", Source);
        var ride = Enumerable.Range(0, 10_000).Select(k => k / 500.0)
            .Select(t => FormattableString.Invariant($"{t},{10 - 10 * Math.Cos(t * Math.PI / 10)}"));
        folder.Write("ride.csv", string.Join('\n', ride.Prepend("t,measured")));

        var refusal = Efcgen("generate Lift.cs -o c");
        Assert.Equal(1, refusal.ExitCode);
        Assert.Contains("efcgen fit", refusal.Errors);

        Succeed(feed.Tool, "fit Lift.cs --trace ride.csv --write");
        Assert.Contains("[Limit(", File.ReadAllText(design));
        Succeed(feed.Tool, "verify Lift.cs --trace ride.csv --strict --vectors c");

        Programs.Require("gcc");
        Succeed("gcc", "c/lift_q15_selftest.c c/lift_q15.c -o selftest");
        Programs.Succeed(folder.Path, folder.PathOf("selftest"));
        folder.Write("main.c", Firmware);
        Succeed("gcc", "-Ic main.c c/lift_q15.c -o firmware");
        Assert.InRange(int.Parse(Programs.Succeed(folder.Path, folder.PathOf("firmware")), CultureInfo.InvariantCulture), 1490, 1510);
    }
}
