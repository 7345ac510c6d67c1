using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Converts between a port's counts and a scaled value, by adding the count that stands for 0. The gain costs nothing, since
/// a scale can be any number. Where that count is not whole, as for ±16.5 A on 0 to 4095, the value gets fractional bits.
/// </summary>
internal static class CountPorts
{
    /// <summary>So many fractional bits are taken even if the value then passes a port's usual width.</summary>
    const int LeastBits = 6;

    public static Fixed Read(Assembler code, Raw raw, Counts counts, int portBits)
    {
        var (bits, zero, error) = Split(counts, portBits);
        var scaled = code.ShiftLeft(raw, bits);
        var value = counts.Lsb > 0 ? code.Subtract(scaled, code.Constant(zero)) : code.Subtract(code.Constant(zero), scaled);
        return new(value, Math.Abs(counts.Lsb) / Power(bits), error);
    }

    /// <param name="code">Where the instructions go.</param>
    /// <param name="counts">The port's counts.</param>
    /// <param name="place">Gives the value at exactly a scale, within the port's range.</param>
    /// <returns>The count, with its error in the port's unit.</returns>
    public static Fixed Write(Assembler code, Counts counts, Func<double, Fixed> place)
    {
        var (bits, zero, error) = Split(counts, portBits: 0);
        var value = place(Math.Abs(counts.Lsb) / Power(bits));
        var origin = code.Constant(zero + (1L << bits >> 1));
        var count = code.ShiftRight(counts.Lsb > 0 ? code.Add(value.Raw, origin) : code.Subtract(origin, value.Raw), bits);
        var rounding = bits > 0 ? Math.Abs(counts.Lsb) / 2 : 0;
        return new(code.Clamp(count, counts.Least, counts.Most), Math.Abs(counts.Lsb), value.Error + error + rounding);
    }

    /// <summary>The fewest fractional bits that make the zero exact, or else as many as are worth having.</summary>
    static (int Bits, long Zero, double Error) Split(Counts counts, int portBits)
    {
        var span = counts.Range.Magnitude / Math.Abs(counts.Lsb);
        var reach = Math.Max(span + Math.Abs(counts.Zero), Math.Max(-counts.Least, counts.Most));
        var most = Math.Min(Math.Max(LeastBits, FloorExponent(Power(portBits) / span)), FloorExponent(Power(30) / reach));
        double Miss(int bits) => Math.Abs(counts.Zero - Nearest(counts.Zero * Power(bits)) / Power(bits));

        // What is left below this is the rounding of the doubles that gave the zero.
        var noise = reach * 1e-14;

        // An output is rounded twice, so the first rounding must be a fine one.
        var bits = portBits == 0 && Miss(0) > noise ? Math.Max(0, most) : 0;
        while (bits < most && Miss(bits) > noise)
        {
            bits++;
        }

        return (bits, Nearest(counts.Zero * Power(bits)), Miss(bits) > noise ? Miss(bits) * Math.Abs(counts.Lsb) : 0);
    }
}
