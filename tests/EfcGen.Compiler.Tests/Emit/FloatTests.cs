using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Emit;

public class FloatTests
{
    [SkippableTheory]
    [InlineData("Buffers")]
    [InlineData("Everything")]
    [InlineData("Names")]
    [InlineData("NoInputs")]
    public void Float32_follows_the_design_and_clamps_its_ports(string name)
    {
        var design = AwkwardDesigns.Named(name);
        var (c, reference, random) = (design.C(Format.Float32), design.Twin(Format.Q31).CreateReference(), new Random(1));
        var ports = c.Manifest;

        // A tenth of the values lie outside the port's range.
        double Pick(ManifestPort port) => port.Type == "float"
            ? (float)(port.Min + (port.Max - port.Min) * (1.1 * random.NextDouble() - 0.05))
            : random.Next((int)port.Min, (int)port.Max + 2);
        static double Admit(ManifestPort port, double value) => port.Wraps ? value : Math.Clamp(value, port.Min, port.Max);

        var (stimuli, expected) = (new List<Stimulus>(), new List<double[]>());
        for (var step = 0; step < 400; step++)
        {
            if (step % 20 == 19 && ports.Tunables.Count > 0)
            {
                var index = random.Next(ports.Tunables.Count);
                stimuli.Add(new([Pick(ports.Tunables[index])], index));
                reference.Tune(index, Admit(ports.Tunables[index], stimuli[^1].Raw[0]));
            }

            stimuli.Add(new([.. ports.Inputs.Select(Pick)]));
            expected.Add(new double[ports.Outputs.Count]);
            reference.Run([.. ports.Inputs.Zip(stimuli[^1].Raw, Admit)], expected[^1]);
        }

        var actual = c.Run(stimuli);
        Assert.Equal(expected.Count, actual.Count);
        var pairs = expected.Zip(actual).SelectMany(step => step.First.Zip(step.Second));
        Assert.All(pairs, pair => Assert.Equal(pair.First, pair.Second, 2e-5));
    }

    [SkippableFact]
    public void A_NaN_does_not_reach_the_state()
    {
        var c = AwkwardDesigns.Named("Names").C(Format.Float32);
        var results = c.Run([new([.. c.Manifest.Inputs.Select(port => port.Type == "float" ? double.NaN : 1)])]);
        Assert.All(results.Single(), value => Assert.True(double.IsFinite(value)));
    }
}
