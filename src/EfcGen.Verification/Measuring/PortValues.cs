using EfcGen.Twins;

namespace EfcGen.Verification.Measuring;

/// <summary>What a port's numbers mean, in any format. The raw value of a <c>float</c> port is its bits.</summary>
internal static class PortValues
{
    public static bool IsFloat(this ManifestPort port) => port.Type == "float";

    /// <summary>Whether it carries a flag, an enum or a count.</summary>
    public static bool IsWhole(this ManifestPort port) => port is { Lsb: 1, RawMin: null } && !port.IsFloat();

    /// <summary>The value of one count; of a float, that of its last bit at the port's full scale.</summary>
    public static double Resolution(this ManifestPort port) => port.IsFloat()
        ? Math.ScaleB(1, Math.ILogB(Math.Max(Math.Max(-port.Min, port.Max), float.Epsilon)) - 23)
        : Math.Abs(port.Lsb);

    /// <summary>
    /// What a raw value stands for. An infinite float or a NaN counts as the largest float, so that its error has a size.
    /// </summary>
    public static double Decode(this ManifestPort port, int raw)
    {
        if (!port.IsFloat())
        {
            return port.ValueOf(raw);
        }

        var value = BitConverter.Int32BitsToSingle(raw);
        return float.IsFinite(value) ? value : float.MaxValue;
    }

    /// <summary>Raw values as the interpreter takes them, with a <c>uint32_t</c> never negative.</summary>
    public static long[] Widen(this IReadOnlyList<ManifestPort> ports, ReadOnlySpan<int> raw) =>
        [.. ports.Zip(raw.ToArray(), (port, word) => port.Type == "uint32_t" ? unchecked((uint)word) : (long)word)];

    /// <summary>What a member of the instance stands for.</summary>
    public static double Decode(this ManifestState state, long raw) =>
        state.Type == "float" ? BitConverter.Int32BitsToSingle(unchecked((int)raw)) : raw * state.Lsb;

    /// <summary>A value within the port's range, and unrounded unless the design itself takes a whole number.</summary>
    public static double Admit(this ManifestPort port, double value) => Lane.Limit(port, port.IsWhole() ? Math.Round(value) : value);
}
