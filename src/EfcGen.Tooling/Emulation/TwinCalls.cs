using EfcGen.Twins;

namespace EfcGen.Tooling.Emulation;

/// <summary>Plays samples to a twin, as the harness does to the C.</summary>
internal static class TwinCalls
{
    /// <summary>Does all that comes before the sample's step, and gives the outputs of its calls.</summary>
    public static List<int[]> Prepare(this ITwin twin, Manifest manifest, Sample sample)
    {
        if (sample.Reset)
        {
            twin.Reset();
        }

        if (sample.Tune is var (index, raw))
        {
            twin.TuneRaw(index, raw);
        }

        return [.. sample.Calls.Select(call => twin.Make(manifest, call))];
    }

    public static int[] Make(this ITwin twin, Manifest manifest, Call call)
    {
        var outputs = new int[(call.Method == 0 ? manifest.Outputs : manifest.Entries[call.Method - 1].Outputs).Count];
        if (call.Method == 0)
        {
            twin.RunRaw(call.Inputs, outputs);
        }
        else
        {
            twin.RunEntryRaw(call.Method - 1, call.Inputs, outputs);
        }

        return outputs;
    }
}
