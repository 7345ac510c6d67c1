using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Tests.Emulation;

namespace EfcGen.Tooling.Tests.Benchmarking;

public class ExampleTests
{
    [SkippableTheory]
    [MemberData(nameof(Chips.All), MemberType = typeof(Chips))]
    public void Every_example_equals_its_twins_on_the_chip(string chip)
    {
        var target = Chips.Require(chip);

        Assert.All(TestDesign.Examples.Select(example => example.Loaded), design => Assert.All(
            new Bench(Emulator.Default, Workload.Of(design, 100, 500)) { CountsCycles = false }
                .Run(design, [target], design.TwinFormats).Results,
            row => Assert.True(row.BitExact, $"{design.Name} {row.Format}: {row.Message}")));
    }
}
