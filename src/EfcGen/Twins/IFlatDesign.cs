namespace EfcGen.Twins;

/// <summary>
/// A design with its ports laid out flat, in the manifest's order and in SI units, for code that runs any design.
/// An angle is in radians, a <c>bool</c> is 0 or 1, and an <c>enum</c> is its number.
/// </summary>
public interface IFlatDesign
{
    /// <summary>Runs one step.</summary>
    void Run(ReadOnlySpan<double> inputs, Span<double> outputs);

    /// <summary>Calls the entry at <paramref name="entry"/> in the manifest.</summary>
    void RunEntry(int entry, ReadOnlySpan<double> inputs, Span<double> outputs) => throw new ArgumentOutOfRangeException(nameof(entry));

    /// <summary>Sets the tunable at <paramref name="index"/> in the manifest.</summary>
    void Tune(int index, double value);
}
