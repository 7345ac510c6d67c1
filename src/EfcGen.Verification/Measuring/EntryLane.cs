using EfcGen.Twins;

namespace EfcGen.Verification.Measuring;

/// <summary>A call of an entry, in raw values.</summary>
internal sealed record RawCall(int Entry, int[] Inputs, int[] Outputs)
{
    /// <summary>What the inputs stand for.</summary>
    public double[] Values(Manifest manifest) => [.. manifest.Entries[Entry].Inputs.Zip(Inputs, (port, raw) => port.Decode(raw))];
}

/// <summary>Calls the entries of a lane's twin and of its reference, and measures their outputs as <c>entry.output</c>.</summary>
internal sealed class EntryLane(ITwin twin, IFlatDesign reference, Manifest manifest)
{
    readonly List<RawCall> calls = [];
    readonly ErrorTally[][] tallies =
        [.. manifest.Entries.Select(entry =>
            entry.Outputs.Select(port => new ErrorTally(port with { Name = $"{entry.Name}.{port.Name}" })).ToArray())];

    /// <summary>Those before the last step.</summary>
    public IReadOnlyList<RawCall> Calls => calls;

    /// <summary>Of the entries that were called.</summary>
    public IEnumerable<OutputError> Errors =>
        tallies.SelectMany(each => each).Where(tally => tally.Count > 0).Select(tally => tally.Result());

    public void Before(long sample, EntrySchedule? schedule, bool measure)
    {
        calls.Clear();
        foreach (var (index, given) in schedule?.Before(sample) ?? [])
        {
            var entry = manifest.Entries[index];
            var call = new RawCall(index, [.. entry.Inputs.Zip(given, Lane.Quantise)], new int[entry.Outputs.Count]);
            calls.Add(call);
            twin.RunEntryRaw(index, call.Inputs, call.Outputs);
            var expected = Expected(call, sample);
            for (var i = 0; measure && i < expected.Length; i++)
            {
                var port = entry.Outputs[i];
                tallies[index][i].Add(Lane.Difference(port.Decode(call.Outputs[i]), expected[i], port.Wraps), expected[i], sample);
            }
        }
    }

    double[] Expected(RawCall call, long sample)
    {
        var (outputs, subject) =
            (new double[call.Outputs.Length], $"Run as plain C#, {manifest.Design}'s {manifest.Entries[call.Entry].Name}");
        try
        {
            reference.RunEntry(call.Entry, call.Values(manifest), outputs);
        }
        catch (SystemException failure)
        {
            throw new ReferenceException($"{subject} throws at sample {sample}: {failure.Message}", failure);
        }

        return outputs.All(double.IsFinite)
            ? outputs
            : throw new ReferenceException($"{subject} gives no finite result at sample {sample}.");
    }
}
