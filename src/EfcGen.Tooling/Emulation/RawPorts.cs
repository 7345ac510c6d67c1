using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Emulation;

/// <summary>A port as a <see cref="Sample"/> holds it.</summary>
internal static class RawPorts
{
    public static int Bits(this ManifestPort port) => port.Type is "int16_t" or "uint16_t" ? 16 : 32;

    public static int RawOf(this ManifestPort port, double value) =>
        port.IsFloat() ? BitConverter.SingleToInt32Bits((float)value) : Raw.FromValue(port, value);

    /// <summary>The value that the low bits of a word stand for.</summary>
    public static double ValueOfWord(this ManifestPort port, int word) => port.Type switch
    {
        "float" => BitConverter.Int32BitsToSingle(word),
        "uint32_t" => port.ValueOf((uint)word),
        _ => port.ValueOf(port.Cast(word)),
    };

    public static ManifestPort AsPort(this ManifestState state) => new()
    {
        Name = state.Name,
        Type = state.Type,
        Lsb = state.Lsb,
        Unit = state.Unit,
        Min = state.Min,
        Max = state.Max,
        Wraps = state.Wraps,
    };

    /// <summary>What C's cast to the port's type leaves of a word.</summary>
    public static int Cast(this ManifestPort port, int word) => port.Type switch
    {
        "int16_t" => (short)word,
        "uint16_t" => (ushort)word,
        _ => word,
    };
}
