using EfcGen.Twins;
using static System.FormattableString;

namespace EfcGen.Verification.Measuring;

/// <summary>The inputs and tunables that the user holds at one value, by their places in the manifest.</summary>
internal sealed record Held(IReadOnlyDictionary<int, double> Inputs, IReadOnlyDictionary<int, double> Tunables)
{
    /// <summary>When the entries are called.</summary>
    public EntrySchedule? Schedule { get; init; }

    public static Held Resolve(IDictionary<string, double> values, Manifest manifest)
    {
        List<ManifestPort> ports = [.. manifest.Tunables, .. manifest.Inputs];
        Dictionary<int, double> inputs = [], tunables = [];
        foreach (var (name, value) in values.Where(pair => EntrySchedule.PortOf(manifest, pair.Key) is null))
        {
            var index = PortNames.IndexOf(name, ports.Select(port => port.Name));
            if (index < 0)
            {
                throw new ArgumentException(
                    $"--set names '{name}', which is none of {string.Join(", ", ports.Select(port => port.Name))}.");
            }

            var port = ports[index];
            if (!double.IsFinite(value) || (!port.Wraps && (value < port.Min || value > port.Max)))
            {
                throw new ArgumentException(Invariant($"--set {name}={value} is outside its range, {port.Min} to {port.Max}."));
            }

            var isTunable = index < manifest.Tunables.Count;
            (isTunable ? tunables : inputs)[isTunable ? index : index - manifest.Tunables.Count] = value;
        }

        return new(inputs, tunables);
    }

    /// <summary>An input's held value, or else the one that the stimulus gives it.</summary>
    public double Input(int index, double given) => Inputs.Count > 0 && Inputs.TryGetValue(index, out var value) ? value : given;
}
