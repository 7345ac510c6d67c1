namespace EfcGen.Blocks;

/// <summary>The offset of each measured current: its mean while the gates are off.</summary>
internal sealed class CurrentOffset(Nameplate plate)
{
    /// <summary>So many samples leave a tenth of the noise.</summary>
    public const int Samples = 128;

    // In A. No working sensor is further off.
    readonly double largest = plate.MaxCurrent / 8;

    Abc mean;

    public void Restart() => mean = default;

    public void Add(Abc i) => mean = new(Add(mean.A, i.A), Add(mean.B, i.B), Add(mean.C, i.C));

    public Currents Remove(Abc i) => new(new(i.A - mean.A, i.B - mean.B, i.C - mean.C));

    double Add(double sum, double measured) => Math.Clamp(sum + measured / Samples, -largest, largest);
}
