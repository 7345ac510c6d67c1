using EfcGen.Compiler.Selection;
using EfcGen.Verification;

namespace EfcGen.Compiler.Tests.Widths;

public class ToleranceTests
{
    const string Members = """
        AlphaBeta smooth;
        public double Step([Input(1)] Dq v, Angle theta)
        {
            smooth += 0.05 * (v.ToAlphaBeta(theta) - smooth);
            return Math.Tanh(1.3 * smooth.Alpha * smooth.Beta + 0.4 * v.D);
        }
        """;

    [Fact]
    public void Speed_spends_a_tolerance_on_fewer_operations_and_keeps_within_it()
    {
        var designs = TestDesign.CompileAll(Source("Exact", "", 2e-3) + Source("Quick", "Optimize = Optimize.Speed", 2e-3));
        var (exact, quick) = (designs[0].Loaded.Compiled.Programs, designs[1].Loaded.Compiled.Programs);

        var result = Comparison.Run(designs[1].Twins, Verification.Stimulus.Sweeps());

        Assert.True(result.Passed, result.ToString());
        Assert.All(exact.Zip(quick), pair =>
        {
            Assert.InRange(Costs.Of(pair.Second.Step), 1, 0.9 * Costs.Of(pair.First.Step));
            Assert.Equal(pair.First.Outputs[0].Port.Lsb, pair.Second.Outputs[0].Port.Lsb);
        });
    }

    [Fact]
    public void A_tight_tolerance_buys_more_bits_than_the_format_usually_has()
    {
        var design = TestDesign.Compile("""
            [FixedPoint(Formats = Format.Q31)] public partial class Fine
            {
                [return: Output(Tolerance = 4e-9)] public double Step([Input(3)] double x) => Math.Sin(x);
            }
            """);

        var result = Comparison.Run(design.Twins, Verification.Stimulus.Sweeps());

        Assert.True(result.Passed, result.ToString());
    }

    static string Source(string name, string settings, double tolerance) => FormattableString.Invariant(
        $"[FixedPoint({settings})] public partial class {name} {{ {Members.Replace("public", $"[return: Output(Tolerance = {tolerance})] public")} }}");
}
