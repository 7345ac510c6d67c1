namespace EfcGen.Tooling.Tests.Verifying;

public sealed class VectorTests : IDisposable
{
    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData("lag_q15")]
    [InlineData("lag_q31")]
    public void The_self_test_passes_as_strict_C89_and_fails_on_a_corrupted_build(string name)
    {
        Programs.Require("gcc");
        CommandLine.Succeed("verify", folder.Write("Lag.cs", Designs.Lag()), "--samples", "400", "--vectors", folder.Path);
        ProgramResult SelfTest()
        {
            Programs.Succeed(
                folder.Path, "gcc", "-std=c89", "-pedantic", "-Wno-long-long", "-Wall", "-Wextra", "-Wconversion", "-Werror",
                $"{name}_selftest.c", $"{name}.c", "-o", "selftest");
            return Programs.Run(folder.Path, folder.PathOf("selftest"));
        }

        Assert.Equal(new(0, $"PASS: {name} is bit-exact in 500 steps.\n", ""), SelfTest());

        // The build's last output is wrong in its lowest bit, on one step.
        var code = File.ReadAllText(folder.PathOf($"{name}.c")).Replace($"void {name}_step(", "static void right(");
        folder.Write($"{name}.c", code + $$"""
            void {{name}}_step({{name}}_t *self, const {{name}}_in_t *in, {{name}}_out_t *out)
            {
                static int steps;
                right(self, in, out);
                if (++steps == 450) { out->square ^= 1; }
            }

            """);
        Assert.Equal(new(1, $"FAIL: {name} differs at step 450 of 500.\n", ""), SelfTest());
    }

    [Fact]
    public void The_vectors_hold_the_log_s_raw_inputs_and_the_raw_outputs()
    {
        var log = folder.Write("run.csv", "x,enable\n5,0\n-20,0\n");
        CommandLine.Succeed(
            "verify", folder.Write("Lag.cs", Designs.Lag()), "--trace", log, "--set", "rate=0.25", "--vectors", folder.Path);
        var lines = File.ReadAllLines(folder.PathOf("lag_q15_vectors.csv"));
        Assert.Equal(
            ["in.x,in.enable,out.level,out.square,init,set.rate", "16384,0,0,8192,1,16384", "-32768,0,0,32767,0,"], lines[..3]);
    }
}
