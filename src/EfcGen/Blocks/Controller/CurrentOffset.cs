namespace EfcGen.Blocks;

/// <summary>The offset of the measured current: its mean while the gates are off.</summary>
internal sealed class CurrentOffset(Nameplate plate)
{
    /// <summary>So many samples leave a tenth of the noise.</summary>
    public const int Samples = 128;

    // In A. No working sensor is further off.
    readonly double largest = plate.MaxCurrent / 8;

    /// <summary>In A.</summary>
    public AlphaBeta Value { get; private set; }

    public void Restart() => Value = default;

    public void Add(AlphaBeta measured) => Value = (Value + measured / Samples).Clamp(largest);
}
