using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Functions;

/// <summary>Polynomials as arrays of coefficients, the constant first.</summary>
internal static class Polynomial
{
    /// <summary>Interpolates at the Chebyshev points of the interval, which is within a few per cent of the best fit.</summary>
    public static double[] Fit(Func<double, double> f, Interval over, int degree)
    {
        // Over a sliver, high orders would only fit rounding noise.
        var order = over.Width >= 0.5 ? degree : (int)Math.Min(degree, -9 / Math.Log10(over.Width));
        var points = Enumerable.Range(0, order + 1)
            .Select(k => over.Lo + over.Width * (1 - Math.Cos(Math.PI * (k + 0.5) / (order + 1))) / 2).ToArray();
        var differences = points.Select(f).ToArray();
        for (var span = 1; span <= order; span++)
        {
            for (var k = order; k >= span; k--)
            {
                differences[k] = (differences[k] - differences[k - 1]) / (points[k] - points[k - span]);
            }
        }

        // Newton's form, multiplied out from the inside.
        var coefficients = new double[degree + 1];
        for (var k = order; k >= 0; k--)
        {
            for (var power = degree; power >= 0; power--)
            {
                coefficients[power] = (power == 0 ? differences[k] : coefficients[power - 1]) - points[k] * coefficients[power];
            }
        }

        return coefficients;
    }

    public static double At(double[] coefficients, double t)
    {
        double value = 0;
        for (var power = coefficients.Length - 1; power >= 0; power--)
        {
            value = value * t + coefficients[power];
        }

        return value;
    }

    /// <summary>Bounds on the second derivative.</summary>
    public static Interval Bend(double[] coefficients, Interval t)
    {
        Interval bend = default;
        for (var power = coefficients.Length - 1; power >= 2; power--)
        {
            bend = bend * t + Interval.Point(coefficients[power] * power * (power - 1));
        }

        return bend;
    }
}
