using System.Globalization;

namespace EfcGen.Compiler.Emit.Text;

/// <summary>Numbers as text that is the same in every locale and on every runtime, and that C, C# and JSON all read.</summary>
internal static class Numbers
{
    static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Whole(long value) => value.ToString(Invariant);

    /// <summary>The fewest digits that read back as the same double.</summary>
    public static string Exact(double value) => Shortest(value, read => read == value);

    /// <summary>As <see cref="Exact"/>, but never an integer literal.</summary>
    public static string Real(double value) => WithPoint(Exact(value));

    /// <summary>A C literal for the nearest <c>float</c>.</summary>
    public static string Single(double value) => WithPoint(Shortest((float)value, read => (float)read == (float)value)) + "f";

    /// <summary>A few digits, for a comment.</summary>
    public static string Brief(double value) => Digits(value, 5);

    /// <summary>The least number of four digits that is not below a bound, so that it is still a bound.</summary>
    public static double RoundedUp(double bound)
    {
        var nearest = Read(Digits(bound, 4));
        return nearest >= bound ? nearest : Read(Digits(nearest + Math.Pow(10, Math.Floor(Math.Log10(bound)) - 3), 4));
    }

    /// <summary>The nearest number of five digits on one side of a value, so that the end of a range is still one.</summary>
    public static double Outwards(double value, bool up)
    {
        var nearest = Read(Digits(value, 5));
        if (up ? nearest >= value : nearest <= value)
        {
            return nearest;
        }

        var step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 4);
        return Read(Digits(up ? nearest + step : nearest - step, 5));
    }

    static string Shortest(double value, Func<double, bool> isSame) =>
        Enumerable.Range(1, 16).Select(count => Digits(value, count)).FirstOrDefault(text => isSame(Read(text))) ?? Digits(value, 17);

    static double Read(string text) => double.TryParse(text, NumberStyles.Float, Invariant, out var value) ? value : double.NaN;

    static string WithPoint(string text) => text.IndexOfAny(['.', 'e']) < 0 ? text + ".0" : text;

    static string Digits(double value, int count)
    {
        if (value == 0)
        {
            return "0";
        }

        var parts = Math.Abs(value).ToString("E" + Whole(count - 1), Invariant).Split('E');
        var digits = parts[0].Replace(".", "").TrimEnd('0');
        var exponent = int.Parse(parts[1], Invariant);
        var magnitude = exponent switch
        {
            < -4 or > 9 => $"{digits.Insert(1, ".").TrimEnd('.')}e{Whole(exponent)}",
            < 0 => "0." + new string('0', -exponent - 1) + digits,
            _ => digits.PadRight(exponent + 1, '0').Insert(exponent + 1, ".").TrimEnd('.'),
        };
        return value < 0 ? "-" + magnitude : magnitude;
    }
}
