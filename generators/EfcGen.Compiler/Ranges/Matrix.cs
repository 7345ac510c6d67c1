using System.Globalization;

namespace EfcGen.Compiler.Ranges;

/// <summary>The little dense algebra that filters need, on arrays of rows.</summary>
internal static class Matrix
{
    /// <summary>The product of <paramref name="a"/>'s leading square with <paramref name="b"/>.</summary>
    public static double[][] Times(double[][] a, double[][] b)
    {
        var product = new double[a.Length][];
        for (var row = 0; row < a.Length; row++)
        {
            var sum = product[row] = new double[b[0].Length];
            for (var inner = 0; inner < b.Length; inner++)
            {
                var (factor, added) = (a[row][inner], b[inner]);
                for (var column = 0; factor != 0 && column < sum.Length; column++)
                {
                    sum[column] += factor * added[column];
                }
            }
        }

        return product;
    }

    public static double[][] Square(int order, Func<int, int, double> entry)
    {
        var rows = new double[order][];
        for (var row = 0; row < order; row++)
        {
            rows[row] = new double[order];
            for (var column = 0; column < order; column++)
            {
                rows[row][column] = entry(row, column);
            }
        }

        return rows;
    }

    /// <summary>The matrix plus a multiple of the identity.</summary>
    public static double[][] Plus(double[][] a, double diagonal) =>
        Square(a.Length, (row, column) => a[row][column] + (row == column ? diagonal : 0));

    /// <summary>The root of the sum of the squares of all entries.</summary>
    public static double Size(params double[][] a)
    {
        var sum = 0.0;
        foreach (var row in a)
        {
            foreach (var entry in row)
            {
                sum += entry * entry;
            }
        }

        return Math.Sqrt(sum);
    }

    /// <summary>The most that a matrix stretches a vector, found from AᵀA − I so that a gain near 1 keeps its digits.</summary>
    public static double Norm(double[][] a)
    {
        var excess = Plus(Times(Square(a.Length, (row, column) => a[column][row]), a), -1);
        var shift = Size(excess);
        return Math.Sqrt(Math.Max(0, 1 - shift + SpectralRadius(Plus(excess, shift), squarings: 10)));
    }

    /// <summary>The largest magnitude of an eigenvalue, from above: the n-th root of |Aⁿ| for n = 2^squarings.</summary>
    public static double SpectralRadius(double[][] a, int squarings)
    {
        if (a.Length == 1)
        {
            return Math.Abs(a[0][0]);
        }

        var logarithm = 0.0;
        for (var done = 0; done <= squarings; done++)
        {
            var size = Size(a);
            if (size == 0)
            {
                return 0;
            }

            logarithm += Math.Log(size) / Math.Pow(2, done);
            a = Array.ConvertAll(a, row => Array.ConvertAll(row, entry => entry / size));
            a = Times(a, a);
        }

        return Math.Exp(logarithm);
    }

    /// <summary>The same with the 28 digits of a decimal.</summary>
    public static double PreciseSpectralRadius(double[][] a, int squarings)
    {
        // A cast keeps only 15 digits of a double.
        static decimal Whole(double value) =>
            decimal.Parse(value.ToString("E24", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

        var first = Math.Pow(2, Math.Ceiling(Math.Log(Size(a), 2)));
        var power = Array.ConvertAll(a, row => Array.ConvertAll(row, entry => Whole(entry / first)));
        var logarithm = Math.Log(first);
        for (var done = 0; done <= squarings; done++)
        {
            var size = power.Max(row => row.Max(Math.Abs));
            if (size == 0)
            {
                return 0;
            }

            logarithm += Math.Log((double)size) / Math.Pow(2, done);
            var scaled = Array.ConvertAll(power, row => Array.ConvertAll(row, entry => entry / size));
            power = Array.ConvertAll(
                scaled, row => row.Select((_, column) => row.Select((entry, inner) => entry * scaled[inner][column]).Sum()).ToArray());
        }

        return Math.Exp(logarithm);
    }
}
