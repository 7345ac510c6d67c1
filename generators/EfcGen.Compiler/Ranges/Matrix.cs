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

    public static double[][] LessIdentity(double[][] a) => [.. a.Select((row, at) => row.Select((entry, column) => column == at ? entry - 1 : entry).ToArray())];

    /// <summary>The largest magnitude of an eigenvalue, as the n-th root of the size of the n-th power, for n = 2^squarings.</summary>
    public static double SpectralRadius(double[][] a, int squarings)
    {
        if (a.Length == 1)
        {
            return Math.Abs(a[0][0]);
        }

        var logarithm = 0.0;
        for (var done = 0; done <= squarings; done++)
        {
            var size = a.Max(row => row.Max(Math.Abs));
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
}
