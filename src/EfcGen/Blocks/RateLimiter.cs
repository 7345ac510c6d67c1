namespace EfcGen.Blocks;

/// <summary>Follows its input, but no faster than a given slope.</summary>
/// <param name="rise">The most that the output rises in a second.</param>
/// <param name="fall">The most that it falls in a second, as a positive number.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="initial">The output before the first step.</param>
public sealed class RateLimiter(double rise, double fall, double sampleRate, double initial = 0)
{
    /// <summary>The last output. Set it to jump.</summary>
    public double Value { get; set; } = initial;

    /// <summary>Advances by one sample and returns the output, which equals the target once it has arrived.</summary>
    public double Step(double target) => Value = Math.Min(Math.Max(target, Value - fall / sampleRate), Value + rise / sampleRate);
}
