using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Tests.Emulation;

namespace EfcGen.Tooling.Tests.Benchmarking;

/// <summary>Each Cortex-M has its own spelling of a filter's sum, which no test on the host reaches.</summary>
public class FilterLoopTests
{
    static readonly Lazy<IReadOnlyList<TestDesign>> Filters = new(() => TestDesign.CompileAll("""
        [FixedPoint(Block = 4, Formats = Format.Q15, Optimize = Optimize.Speed)]
        public partial class Section
        {
            readonly Biquad filter = Biquad.LowPass(1, 10, 0.7);

            public double Step([Input(1)] double x) => filter.Step(x);
        }

        [FixedPoint(Block = 4)]
        public partial class Filters
        {
            readonly Fir even = Fir.LowPass(14, 1, 10), odd = new(0.1, 0.2, -0.3, 0.05, 0.04, 0.03, 0, -0.03, -0.04, -0.05, 0.3, -0.2, -0.1);
            readonly Fir uneven = new(0.3, 0.2, -0.1, 0.05, 0.04, -0.03, 0.02, 0.01, 0.03, -0.02, 0.04, 0.01, 0.11), looped = Fir.LowPass(201, 1, 10);

            public (double Even, double Odd, double Uneven, double Looped) Step([Input(1)] Dq a, [Input(1)] Dq b) =>
                (even.Step(a.D), odd.Step(a.Q), uneven.Step(b.D), looped.Step(b.Q));
        }
        """));

    [SkippableTheory]
    [InlineData("cortex-m0", "Filters", "Q15")]
    [InlineData("cortex-m3", "Filters", "Q15")]
    [InlineData("cortex-m3", "Filters", "Q31")]
    [InlineData("cortex-m4f", "Filters", "Q15")]
    [InlineData("cortex-m4f", "Section", "Q15")]
    public void The_step_and_the_block_equal_the_twin(string chip, string name, string format)
    {
        var (target, design) = (Chips.Require(chip), Filters.Value.Single(each => each.Loaded.Name == name).Loaded);
        var bench = new Bench(Emulator.Default, Workload.Of(design, 120, 120));

        var rows = bench.Run(design, [target], [Enum.Parse<NumberFormat>(format)]).Results;

        Assert.Equal([(null, true), (4, true)], rows.Select(row => (row.Block, row.BitExact)));
    }
}
