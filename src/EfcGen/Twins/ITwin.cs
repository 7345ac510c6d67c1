namespace EfcGen.Twins;

/// <summary>What every generated integer twin offers to tools. Ports are in the manifest's order.</summary>
public interface ITwin : IFlatDesign
{
    /// <summary>The text of the JSON manifest that is written beside the C.</summary>
    string Manifest { get; }

    /// <summary>Returns to the initial state and the initial tunables, as the C's <c>init</c> does.</summary>
    void Reset();

    /// <summary>Returns to the initial state and keeps the tunables, as the C's <c>reset</c> does.</summary>
    void ResetStates() => throw new NotSupportedException("This twin can only be reset as a whole.");

    /// <summary>Calls the entry at <paramref name="entry"/> in the manifest on raw values, exactly as the C does.</summary>
    void RunEntryRaw(int entry, ReadOnlySpan<int> inputs, Span<int> outputs) => throw new ArgumentOutOfRangeException(nameof(entry));

    /// <summary>Runs one step on raw values, exactly as the C does. Each input is cast to its port's C type.</summary>
    void RunRaw(ReadOnlySpan<int> inputs, Span<int> outputs);

    /// <summary>Sets a tunable to a raw value, exactly as its C setter does.</summary>
    void TuneRaw(int index, int raw);

    /// <summary>Copies out the raw value of each entry of the manifest's <c>states</c>.</summary>
    void ReadStates(Span<long> states);

    /// <summary>A new instance of the design itself: plain C#, in double precision.</summary>
    IFlatDesign CreateReference();
}
