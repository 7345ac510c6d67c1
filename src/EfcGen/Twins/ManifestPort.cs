namespace EfcGen.Twins;

/// <summary>An input, output or tunable. Its value is raw × <see cref="Lsb"/> + <see cref="Offset"/>, in its unit.</summary>
public sealed record ManifestPort
{
    /// <summary>Its name in the C.</summary>
    public required string Name { get; init; }

    /// <summary>Its C type: <c>int16_t</c>, <c>uint16_t</c>, <c>int32_t</c>, <c>uint32_t</c> or <c>float</c>.</summary>
    public required string Type { get; init; }

    /// <summary>The value of one count. It is negative where <see cref="RawMin"/> is above <see cref="RawMax"/>.</summary>
    public required double Lsb { get; init; }

    /// <summary>The value of a raw 0. Only a port that carries a converter's or a timer's counts has one that is not 0.</summary>
    public double Offset { get; init; }

    /// <summary>Of a port that carries counts: the count at <see cref="Min"/>.</summary>
    public int? RawMin { get; init; }

    /// <summary>Of a port that carries counts: the count at <see cref="Max"/>.</summary>
    public int? RawMax { get; init; }

    /// <summary>Its unit, where the design gives one.</summary>
    public string? Unit { get; init; }

    /// <summary>The least value: declared for an input or tunable, proven for an output.</summary>
    public double Min { get; init; }

    /// <summary>The greatest value.</summary>
    public double Max { get; init; }

    /// <summary>Whether it is an angle, whose raw value wraps at ±π.</summary>
    public bool Wraps { get; init; }

    /// <summary>Of an output: the proven worst distance between one integer step and one exact step, if a useful bound exists.</summary>
    public double? ErrorBound { get; init; }

    /// <summary>Of an output: the proven worst distance from the exact design, however long both run. Null where none is proven.</summary>
    public double? RunningErrorBound { get; init; }

    /// <summary>Of an output: the largest error that verification accepts, where the design gives one.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Of a tunable: the value that it starts with.</summary>
    public double? Initial { get; init; }

    /// <summary>What a raw value stands for. That of a <c>uint32_t</c> port may be given as the <c>int</c> with the same bits.</summary>
    public double ValueOf(double raw) => (raw < 0 && Type == "uint32_t" ? raw + (1L << 32) : raw) * Lsb + Offset;
}
