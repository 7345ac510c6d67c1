using EfcGen.Twins;
using static System.FormattableString;

namespace EfcGen.Verification.Measuring;

/// <summary>
/// When a run calls each entry, and with what. It depends on the step's number alone, so every copy of a design gets the same calls.
/// </summary>
internal sealed class EntrySchedule
{
    /// <summary>An entry that is called at random comes before one step in this many.</summary>
    const int MeanPeriod = 64;

    readonly IReadOnlyList<ManifestEntry> entries;
    readonly int?[] periods;
    readonly Dictionary<(int Entry, int Input), double> held = [];
    readonly bool isRandom;

    /// <param name="manifest">The design.</param>
    /// <param name="calls">For an entry's name, every how many steps it is called, or 0 for never.</param>
    /// <param name="settings">Values for ports, of which those named as in <c>preset.torque</c> are taken.</param>
    /// <param name="isRandom">Whether to call the entries that are not named at random, and to draw the inputs that are not set.</param>
    /// <exception cref="ArgumentException">A name or a value does not fit the design.</exception>
    public EntrySchedule(
        Manifest manifest, IEnumerable<KeyValuePair<string, int>> calls, IEnumerable<KeyValuePair<string, double>> settings, bool isRandom)
    {
        (entries, periods, this.isRandom) = (manifest.Entries, new int?[manifest.Entries.Count], isRandom);
        foreach (var (name, period) in calls)
        {
            var entry = PortNames.IndexOf(name, entries.Select(each => each.Name));
            if (entry < 0 || period < 0)
            {
                throw new ArgumentException(entry >= 0
                    ? Invariant($"--call {name}={period} must give a number of steps, or 0 for never.")
                    : $"--call names '{name}', but the entries of {manifest.Design} are: {string.Join(", ", entries.Select(each => each.Name).DefaultIfEmpty("none"))}.");
            }

            periods[entry] = period;
        }

        foreach (var (name, value) in settings)
        {
            if (PortOf(manifest, name) is var (entry, input))
            {
                var port = entries[entry].Inputs[input];
                held[(entry, input)] = double.IsFinite(value) && (port.Wraps || (value >= port.Min && value <= port.Max))
                    ? value
                    : throw new ArgumentException(Invariant($"--set {name}={value} is outside its range, {port.Min} to {port.Max}."));
            }
        }
    }

    /// <summary>What is called when, as clauses that each start with a comma.</summary>
    public string Description => string.Concat(entries.Zip(periods, (entry, period) => period switch
    {
        > 0 => Invariant($", {entry.Name} every {period} steps"),
        null when isRandom => $", {entry.Name} at random",
        _ => $", no call of {entry.Name} (see --call)",
    }));

    /// <summary>The entry and the input that a name such as <c>preset.torque</c> stands for, unless the step or a tunable has it.</summary>
    public static (int Entry, int Input)? PortOf(Manifest manifest, string name)
    {
        var ports = manifest.Entries
            .SelectMany((entry, k) => entry.Inputs.Select((port, i) => (Name: $"{entry.Name}.{port.Name}", At: (k, i)))).ToList();
        var isTaken = PortNames.IndexOf(name, manifest.Tunables.Concat(manifest.Inputs).Select(port => port.Name)) >= 0;
        var index = ports.FindIndex(port => port.Name == name) is >= 0 and var exact ? exact
            : isTaken ? -1
            : PortNames.IndexOf(name, ports.Select(port => port.Name));
        return index < 0 ? null : ports[index].At;
    }

    /// <summary>The calls before a step, in the manifest's order, with their inputs in SI units.</summary>
    public IEnumerable<(int Entry, double[] Inputs)> Before(long step) => entries.Count == 0 ? [] :
        from entry in Enumerable.Range(0, entries.Count)
        where periods[entry] is { } period ? period > 0 && step % period == 0 : isRandom && Draw(step, entry, -1) * MeanPeriod < 1
        select (entry, entries[entry].Inputs.Select((port, input) => Value(step, entry, input, port)).ToArray());

    /// <summary>From 0 to below 1, by the output function of SplitMix64 (Steele, Lea and Flood 2014).</summary>
    static double Draw(long step, int entry, int input)
    {
        var z = unchecked(((((ulong)step << 24) + ((ulong)entry << 13) + (ulong)(input + 1)) + 1) * 0x9E3779B97F4A7C15);
        z = unchecked((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9);
        z = unchecked((z ^ (z >> 27)) * 0x94D049BB133111EB);
        return Math.ScaleB((z ^ (z >> 31)) >> 11, -53);
    }

    double Value(long step, int entry, int input, ManifestPort port)
    {
        if (held.TryGetValue((entry, input), out var value))
        {
            return value;
        }

        return isRandom ? port.Min + Draw(step, entry, input) * (port.Max - port.Min) : Math.Clamp(0, port.Min, port.Max);
    }
}
