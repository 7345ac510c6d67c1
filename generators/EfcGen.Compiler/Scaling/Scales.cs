namespace EfcGen.Compiler.Scaling;

/// <summary>
/// Scales that differ by a power of two are <em>akin</em>: a shift turns one into the other. A <em>unit</em> is any
/// scale taken as standing for all that are akin to it.
/// </summary>
internal static class Scales
{
    /// <summary>The scale of an angle that wraps with its 32-bit word.</summary>
    public const double Phase = Math.PI / 2147483648.0;

    /// <summary>What a 32-bit value is planned to reach. The slack absorbs the rounding of the constants in it.</summary>
    public const double Room = 2147483648.0 * (1 - 1.0 / 512);

    public static double Power(int exponent) =>
        exponent is > -1023 and < 1024 ? BitConverter.Int64BitsToDouble((exponent + 1023L) << 52) : Math.Pow(2, exponent);

    /// <summary>The exponent of the nearest power of two.</summary>
    public static int Exponent(double value) => (int)Math.Round(Math.Log(value, 2));

    /// <summary>The exponent of the greatest power of two that is not above the value.</summary>
    public static int FloorExponent(double value)
    {
        var exponent = Exponent(Math.Max(1e-300, Math.Min(value, 1e300)));
        return Power(exponent) > value ? exponent - 1 : exponent;
    }

    /// <summary>How far, as a share, the ratio of two scales is from a power of two.</summary>
    public static double Mismatch(double a, double b) => Math.Abs(a / b / Power(Exponent(a / b)) - 1);

    public static bool AreAkin(double a, double b, double mismatch = 1e-12) => Mismatch(a, b) <= mismatch;

    /// <summary>The finest scale akin to the unit at which the magnitude is at most <paramref name="room"/> counts.</summary>
    public static double Finest(double unit, double magnitude, double room = Room) =>
        magnitude > 0 ? unit / Power(FloorExponent(room * unit / magnitude)) : unit;

    /// <summary>The nearest count, held far enough inside 64 bits that a sum of two is safe.</summary>
    public static long Nearest(double counts) => (long)Math.Max(-4e18, Math.Min(Math.Floor(counts + 0.5), 4e18));

    /// <summary>The least count whose value, as a double, is not below the limit.</summary>
    public static long AtLeast(double limit, double lsb)
    {
        var count = Nearest(limit / lsb);
        return count * lsb < limit ? count + 1 : count;
    }

    public static long AtMost(double limit, double lsb) => -AtLeast(-limit, lsb);
}
