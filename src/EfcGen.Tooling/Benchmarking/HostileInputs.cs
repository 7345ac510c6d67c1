using EfcGen.Tooling.Emulation;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Benchmarking;

/// <summary>
/// Seeded episodes that look for the longest path and for any overflow: noise over the whole type, noise of every size, the
/// ends of each type and range, and long stays there. Between episodes tunables jump, and now and then the instance restarts.
/// Entries are called between the steps of every other episode.
/// </summary>
internal sealed class HostileInputs(Manifest manifest)
{
    readonly Random random = new(1);

    /// <summary>It never ends.</summary>
    public IEnumerable<Sample> Samples()
    {
        for (var episode = 0; ; episode++)
        {
            var stay = episode % 4 == 3;
            var mixed = random.Next(3) == 0;
            var shared = random.Next();
            var sources = manifest.Inputs.Select(port => Source(port, mixed ? random.Next() : shared)).ToList();
            var length = stay ? 1 << random.Next(3, 9) : 1 << random.Next(2, 7);
            var held = stay ? manifest.Inputs.Select(port => random.Next(4) == 0 ? Scaled(port, Octave()) : End(port)).ToArray() : null;
            for (var step = 0; step < length; step++)
            {
                yield return new(
                    held ?? [.. sources.Select(next => next())],
                    Reset: step == 0 && episode % 7 == 0,
                    Tune: step < 3 && manifest.Tunables.Count > 0 ? Tune(random.Next(manifest.Tunables.Count)) : null)
                {
                    Calls = episode % 2 == 0
                        ? [.. Enumerable.Range(1, manifest.Entries.Count).Where(_ => random.Next(4) == 0).Select(Call)]
                        : [],
                };
            }
        }
    }

    /// <summary>A call of an entry, counted from 1.</summary>
    public Call Call(int method) => new(method, [.. manifest.Entries[method - 1].Inputs.Select(port => Source(port, random.Next())())]);

    (int, int) Tune(int index) => (index, Source(manifest.Tunables[index], random.Next())());

    Func<int> Source(ManifestPort port, int choice)
    {
        var size = Math.ScaleB(1, -(choice / 5 % 10));
        return (choice % 5) switch
        {
            0 => () => port.IsFloat() ? Scaled(port, 1) : port.Cast((int)random.NextInt64()),
            1 => () => port.RawOf(port.Min + random.NextDouble() * (port.Max - port.Min)),
            2 => () => Scaled(port, size),
            3 => () => Scaled(port, Octave()),
            _ => () => End(port),
        };
    }

    double Octave() => Math.ScaleB(1, -random.Next(20));

    int Scaled(ManifestPort port, double size) => port.RawOf(size * (2 * random.NextDouble() - 1) * Math.Max(-port.Min, port.Max));

    int End(ManifestPort port)
    {
        int[] ends = [port.RawOf(port.Min), port.RawOf(port.Max), port.RawOf(0)];
        var top = 1 << (port.Bits() - 1);
        ends = port.IsFloat() ? ends : [.. ends, top, unchecked(top - 1), top + 1, random.Next(2) * 2 - 1];
        return port.Cast(ends[random.Next(ends.Length)]);
    }
}
