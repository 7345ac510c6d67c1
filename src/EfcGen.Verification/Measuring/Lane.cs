using EfcGen.Twins;

namespace EfcGen.Verification.Measuring;

/// <summary>A twin beside a reference of its own, which gets the same clamped and quantised inputs, and unrounded tunables.</summary>
internal sealed class Lane
{
    readonly IFlatDesign reference;
    readonly long[] slots;
    readonly (int Slot, ManifestState State, Extent Extent)[] states;
    readonly ErrorTally[] tallies;
    readonly List<(int Index, int Raw)> tunes = [];

    public Lane(ITwin twin)
    {
        (Twin, Manifest, reference) = (twin, Manifest.Parse(twin.Manifest), twin.CreateReference());
        var (inputs, outputs) = (Manifest.Inputs.Count, Manifest.Outputs.Count);
        (RawInputs, Inputs, ReferenceInputs) = (new int[inputs], new double[inputs], new double[inputs]);
        (RawOutputs, Expected, Errors) = (new int[outputs], new double[outputs], new double[outputs]);
        tallies = [.. Manifest.Outputs.Select(port => new ErrorTally(port))];
        Entries = new(twin, reference, Manifest);
        slots = new long[Manifest.States.Count];
        states =
        [
            .. Manifest.States.Select((state, slot) => (state, slot)).Where(each => each.state.Role is "state" or "watch")
                .Select(each => (each.slot, each.state, new Extent(each.state.Name, each.state.Min, each.state.Max))),
        ];

        twin.Reset();
        Tunables = [.. Manifest.Tunables.Select(port => port.Decode(Quantise(port, port.Initial ?? 0)))];
    }

    public ITwin Twin { get; }

    public Manifest Manifest { get; }

    public EntryLane Entries { get; }

    public int[] RawInputs { get; }

    /// <summary>What the raw inputs stand for.</summary>
    public double[] Inputs { get; }

    /// <summary>The same, but in closed loop, where the reference has a plant of its own.</summary>
    public double[] ReferenceInputs { get; }

    /// <summary>The tunables that have been set, as the reference has them.</summary>
    public Dictionary<int, double> ReferenceTunables { get; } = [];

    /// <summary>What the raw tunables stand for.</summary>
    public double[] Tunables { get; }

    /// <summary>The setters that were called before the last step.</summary>
    public IReadOnlyList<(int Index, int Raw)> Tunes => tunes;

    public int[] RawOutputs { get; }

    /// <summary>The reference's outputs.</summary>
    public double[] Expected { get; }

    public double[] Errors { get; }

    public void Step(
        long sample,
        (double[] Twin, double[] Reference) given,
        Held held,
        IReadOnlyList<(int Index, double Value)> changes,
        bool measure)
    {
        tunes.Clear();
        for (var k = 0; k < changes.Count; k++)
        {
            Tune(changes[k].Index, changes[k].Value);
        }

        Entries.Before(sample, held.Schedule, measure);
        for (var i = 0; i < Inputs.Length; i++)
        {
            var port = Manifest.Inputs[i];
            RawInputs[i] = Quantise(port, held.Input(i, given.Twin[i]));
            Inputs[i] = port.Decode(RawInputs[i]);
            ReferenceInputs[i] = given.Reference == given.Twin
                ? Inputs[i]
                : port.Decode(Quantise(port, held.Input(i, given.Reference[i])));
        }

        Twin.RunRaw(RawInputs, RawOutputs);
        RunReference(sample);
        for (var i = 0; i < Errors.Length; i++)
        {
            var port = Manifest.Outputs[i];
            Errors[i] = double.IsFinite(Expected[i])
                ? Difference(port.Decode(RawOutputs[i]), Expected[i], port.Wraps)
                : throw new ReferenceException(
                    $"Run as plain C#, {Manifest.Design} gives no finite {port.Name} at sample {sample}.");
            if (measure)
            {
                tallies[i].Add(Errors[i], Expected[i], sample);
            }
        }

        Twin.ReadStates(slots);
        foreach (var (slot, state, extent) in states)
        {
            extent.See(state.Decode(slots[slot]));
        }
    }

    public FormatResult Result() => new()
    {
        Format = Manifest.Format,
        Outputs = [.. tallies.Select(tally => tally.Result()), .. Entries.Errors],
        States = [.. states.Select(state => state.Extent.Result(clips: false))],
    };

    /// <summary>One value less another; of angles, the shorter way round.</summary>
    public static double Difference(double value, double from, bool wraps) =>
        wraps && Math.Abs(value - from) > Math.PI ? Math.IEEERemainder(value - from, Math.Tau) : value - from;

    public static double Limit(ManifestPort port, double value) => port.Wraps ? value : Math.Clamp(value, port.Min, port.Max);

    /// <summary>The nearest raw value that lies within the port's range, which is the one that the twin would clamp to.</summary>
    public static int Quantise(ManifestPort port, double value)
    {
        if (port.IsFloat())
        {
            return BitConverter.SingleToInt32Bits((float)(port.Wraps ? Angle.FromRadians(value).Radians : Limit(port, value)));
        }

        var raw = Raw.FromValue(port, Limit(port, value));
        if (port is { RawMin: { } first, RawMax: { } last })
        {
            return Math.Clamp(raw, Math.Min(first, last), Math.Max(first, last));
        }

        return port.Wraps || port.Max - port.Min < port.Lsb ? raw
            : raw * port.Lsb > port.Max ? raw - 1
            : raw * port.Lsb < port.Min ? raw + 1
            : raw;
    }

    void RunReference(long sample)
    {
        try
        {
            reference.Run(ReferenceInputs, Expected);
        }
        catch (SystemException failure)
        {
            throw new ReferenceException($"Run as plain C#, {Manifest.Design} throws at sample {sample}: {failure.Message}", failure);
        }
    }

    void Tune(int index, double value)
    {
        var port = Manifest.Tunables[index];
        var raw = Quantise(port, value);
        tunes.Add((index, raw));
        Twin.TuneRaw(index, raw);
        Tunables[index] = port.Decode(raw);
        reference.Tune(index, ReferenceTunables[index] = port.Admit(value));
    }
}
