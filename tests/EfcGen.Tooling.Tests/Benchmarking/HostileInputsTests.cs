using EfcGen.Tooling.Benchmarking;
using EfcGen.Twins;

namespace EfcGen.Tooling.Tests.Benchmarking;

public class HostileInputsTests
{
    [Fact]
    public void They_reach_the_ends_of_type_and_range_stay_there_and_move_the_tunables()
    {
        var port = new ManifestPort { Name = "x", Type = "int16_t", Lsb = 1 / 32_768.0, Min = 0.25, Max = 0.5 };
        var manifest =
            new Manifest { Schema = 1, Design = "D", Format = "q15", Inputs = [port], Outputs = [], Tunables = [port], States = [] };

        var samples = new HostileInputs(manifest).Samples().Take(20_000).ToList();

        var inputs = samples.ConvertAll(sample => sample.Inputs[0]);
        HashSet<int> ends = [-32_768, 32_767, 8192, 16_384, 0];
        Assert.Superset(ends, inputs.ToHashSet());
        Assert.Superset(ends, samples.Where(sample => sample.Tune is not null).Select(sample => sample.Tune!.Value.Raw).ToHashSet());
        Assert.Contains(inputs.Chunk(100), stay => stay.All(raw => raw == -32_768));
        Assert.True(inputs.Distinct().Count() > 2000);
        Assert.Contains(samples.Skip(1), sample => sample.Reset);
    }
}
