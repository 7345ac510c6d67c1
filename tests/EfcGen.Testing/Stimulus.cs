using EfcGen.Twins;

namespace EfcGen.Testing;

/// <summary>A step on raw inputs or, where <paramref name="Tunable"/> is an index, a call of that setter with one value.</summary>
public sealed record Stimulus(double[] Raw, int? Tunable = null)
{
    /// <summary>The entry to call in place of the step.</summary>
    public int? Entry { get; init; }

    /// <summary>Seeded calls of an integer format: random values, small ones, the ends of each type, and long stays at those.</summary>
    public static IReadOnlyList<Stimulus> Hostile(Manifest manifest, int steps, int seed = 1)
    {
        var random = new Random(seed);
        var calls = new List<Stimulus>();
        while (calls.Count < steps)
        {
            if (manifest.Tunables.Count > 0 && random.Next(4) == 0)
            {
                var tunable = random.Next(manifest.Tunables.Count);
                calls.Add(new([Pick(manifest.Tunables[tunable], random)], tunable));
            }

            if (manifest.Entries.Count > 0 && random.Next(3) == 0)
            {
                var entry = random.Next(manifest.Entries.Count);
                calls.Add(new([.. manifest.Entries[entry].Inputs.Select(port => Pick(port, random))]) { Entry = entry });
                continue;
            }

            var stay = random.Next(50) == 0 ? steps / 20 + 1 : 1;
            calls.AddRange(Enumerable.Repeat(new Stimulus([.. manifest.Inputs.Select(port => Pick(port, random))]), stay));
        }

        return calls;
    }

    static double Pick(ManifestPort port, Random random)
    {
        var plain = port with { Wraps = false, Lsb = 1, RawMin = null };
        long End(double value) => port.Type == "uint32_t" ? Twins.Raw.SaturateUnsigned(value) : Twins.Raw.FromValue(plain, value);
        var (least, most) = (End(double.MinValue), End(double.MaxValue));
        return random.Next(8) switch
        {
            0 => least,
            1 => most,
            2 => 0,
            3 or 4 => random.NextInt64(least, most + 1) >> random.Next(most > ushort.MaxValue ? 32 : 16),
            _ => random.NextInt64(least, most + 1),
        };
    }
}
