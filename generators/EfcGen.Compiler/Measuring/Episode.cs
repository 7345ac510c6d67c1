namespace EfcGen.Compiler.Measuring;

internal enum Shape
{
    Noise,
    Sine,
    SlowSine,
    Steps,

    /// <summary>Each input moves slowly from one working point to the next.</summary>
    Wander,

    /// <summary>Each input stays at one value for a very long time, then at another, and then swings about a third.</summary>
    Hold,

    /// <summary>A faint sine for a long time. An integrator stays clear of its limits, and so shows any bias.</summary>
    Hum,

    /// <summary>Each input stays at an end of its range, or anywhere in it. The errors of products are largest there.</summary>
    Ends,

    /// <summary>A slow ramp over each whole range, and then a sine that speeds up, as <c>efcgen verify</c> starts with.</summary>
    Sweep,

    /// <summary>All inputs move together, as a measurement follows its reference.</summary>
    Tracking,

    /// <summary>Each sample has a magnitude of its own.</summary>
    Scatter,

    /// <summary>
    /// A pulse, and then exactly 0. Every state fades away, which says nothing of an angle or a ratio, but shows whether a flag
    /// comes down again.
    /// </summary>
    Pulse,
}

/// <summary>One run of a design from its initial state.</summary>
/// <param name="Tunables">The raw value of each tunable, or null for their initial ones.</param>
/// <param name="Rows">The raw inputs of each step.</param>
/// <param name="Shape">What the inputs do.</param>
/// <param name="Size">The share of their ranges that they swing over.</param>
/// <param name="Seed">For the noise that disturbs it.</param>
internal sealed record Episode(long[]? Tunables, long[][] Rows, Shape Shape, double Size, int Seed);
