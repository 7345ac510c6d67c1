namespace EfcGen.Twins;

/// <summary>Conversions between a port's raw integers and its values. The twins quantise with these.</summary>
public static class Raw
{
    const double Fix64One = 4294967296.0;

    /// <summary>The raw value nearest to <paramref name="value"/>, from <paramref name="min"/> to <paramref name="max"/>.</summary>
    /// <remarks>Halves round away from zero, as the macros in the C header do. NaN counts as 0.</remarks>
    public static int Saturate(double value, double lsb, int min, int max) =>
        (int)Math.Clamp(double.IsNaN(value) ? 0 : Math.Round(value / lsb, MidpointRounding.AwayFromZero), min, max);

    /// <summary>The raw value of a <c>uint32_t</c> port, whose count is always 1, that is nearest to <paramref name="value"/>.</summary>
    public static uint SaturateUnsigned(double value) =>
        (uint)Math.Clamp(double.IsNaN(value) ? 0 : Math.Round(value, MidpointRounding.AwayFromZero), 0, uint.MaxValue);

    /// <summary>The raw angle nearest to <paramref name="radians"/>, in a signed word of 16 or 32 <paramref name="bits"/>.</summary>
    /// <remarks>An angle that is not finite counts as 0.</remarks>
    public static int Wrap(double radians, int bits)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits, bits == 16 ? 16 : 32);
        var halfTurn = 1L << (bits - 1);
        var counts = double.IsFinite(radians) ? Math.IEEERemainder(radians, Math.Tau) / (Math.PI / halfTurn) : 0;
        var nearest = (long)Math.Round(counts, MidpointRounding.AwayFromZero);
        return (int)(nearest == halfTurn ? -halfTurn : nearest);
    }

    /// <summary>The raw value of an integer port that is nearest to <paramref name="value"/>: saturated, or wrapped for an angle.</summary>
    /// <remarks>That of a <c>uint32_t</c> port is given as the <c>int</c> with the same bits.</remarks>
    /// <exception cref="ArgumentException">The port is not of an integer type.</exception>
    public static int FromValue(ManifestPort port, double value)
    {
        ArgumentNullException.ThrowIfNull(port);
        if (port.RawMin is not null)
        {
            // An angle is taken in the turn that the counts cover.
            var centre = (port.Min + port.Max) / 2;
            var shifted = port.Wraps ? Math.IEEERemainder(value - centre, Math.Tau) + (centre - port.Offset) : value - port.Offset;
            (port, value) = (port.Wraps ? port with { Wraps = false } : port, shifted);
        }

        return port.Type switch
        {
            "int16_t" => port.Wraps ? Wrap(value, 16) : Saturate(value, port.Lsb, short.MinValue, short.MaxValue),
            "int32_t" => port.Wraps ? Wrap(value, 32) : Saturate(value, port.Lsb, int.MinValue, int.MaxValue),
            "uint16_t" => Saturate(value, port.Lsb, 0, ushort.MaxValue),
            "uint32_t" => unchecked((int)SaturateUnsigned(value)),
            _ => throw new ArgumentException($"The port '{port.Name}' is a {port.Type}, which has no raw integer.", nameof(port)),
        };
    }

    /// <summary>The raw value of a port from the <c>RawValue</c> of a FixedMath.Net <c>Fix64</c>, which is Q31.32.</summary>
    /// <exception cref="ArgumentException">The port is not of an integer type.</exception>
    public static int FromFix64(ManifestPort port, long fix64) => FromValue(port, fix64 / Fix64One);

    /// <summary>The value of a port as the argument of FixedMath.Net's <c>Fix64.FromRaw</c>: nearest, and saturated at ±2³¹.</summary>
    public static long ToFix64(ManifestPort port, int raw)
    {
        ArgumentNullException.ThrowIfNull(port);
        return long.CreateSaturating(Math.Round(port.ValueOf(raw) * Fix64One, MidpointRounding.AwayFromZero));
    }
}
