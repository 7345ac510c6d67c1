using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Shows that products add up to nothing negative, as <c>a * a + b * b - 1.6 * a * b</c> does: their matrix is positive
/// semidefinite, by symmetric Gaussian elimination.
/// </summary>
internal static class QuadraticForms
{
    const int MaxProducts = 10;
    const int MaxVariables = 8;

    /// <summary>The share of the largest entry that passes for rounding.</summary>
    const double Noise = 1e-13;

    /// <summary>A lower bound of a form, if its products are such a sum.</summary>
    public static Interval Bound(LinearForm form, Situation here, int reach)
    {
        var products = Array.FindAll(form.Terms, term => term.Atom.Op == Op.Multiply);
        if (products.Length is < 2 or > MaxProducts || !IsSemidefinite(products, here.Valuation.Forms))
        {
            return Interval.Entire;
        }

        return Interval.AtLeast(new LinearBounds(here, reach).Of(form.Plus(-1, new(0, products))).Lo);
    }

    static bool IsSemidefinite(LinearTerm[] products, LinearForms forms)
    {
        var variables = products.SelectMany(term => term.Atom.Operands)
            .SelectMany(factor => forms[factor].Terms).Select(term => term.Atom).Distinct().ToList();
        if (variables.Count > MaxVariables)
        {
            return false;
        }

        // The last row and column stand for the constant 1.
        double[] Row(Node factor) => [.. variables.Select(forms[factor].FactorOf), forms[factor].Constant];
        var parts = Array.ConvertAll(products, term => (term.Factor, A: Row(term.Atom[0]), B: Row(term.Atom[1])));
        return IsSemidefinite(Matrix.Square(variables.Count + 1, (row, column) =>
            parts.Sum(part => part.Factor * (part.A[row] * part.B[column] + part.A[column] * part.B[row]) / 2)));
    }

    static bool IsSemidefinite(double[][] matrix)
    {
        // Scaling to a unit diagonal makes the test the same in any units.
        double[] sizes = [.. matrix.Select((row, at) => row[at] > 0 ? Math.Sqrt(row[at]) : Extent.Hair)];
        var rest = Matrix.Square(matrix.Length, (row, column) => matrix[row][column] / sizes[row] / sizes[column]);
        while (true)
        {
            var last = rest;
            var pivot = Enumerable.Range(0, last.Length).OrderByDescending(at => last[at][at]).First();
            if (!(last[pivot][pivot] > Noise))
            {
                return last.All(row => row.All(entry => Math.Abs(entry) <= Noise));
            }

            rest = Matrix.Square(last.Length, (row, column) => row == pivot || column == pivot
                ? 0
                : last[row][column] - last[row][pivot] * last[pivot][column] / last[pivot][pivot]);
        }
    }
}
