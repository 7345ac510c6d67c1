using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Functions;

/// <summary>
/// Holds a finished table to its request, trusting nothing that the fit worked out: it runs the table's own integer
/// code at points in every row, and compares each result with the curve.
/// </summary>
internal static class TableCheck
{
    /// <summary>Fitting, rounding the coefficients and rounding each step may each take about one tolerance or one count.</summary>
    const double Allowance = 6;

    /// <exception cref="InvalidOperationException">The table is worse than was asked, or than it says.</exception>
    public static void Run(Approximation table, TableRequest request, Target target)
    {
        var allowed = Allowance * Math.Max(request.Tolerance, table.Lsb);
        if (!(table.Error <= allowed))
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"The table of {request.Curve} is within {table.Error:G2}, where {request.Tolerance:G2} was asked."));
        }

        var code = new Assembler(target);
        foreach (var x in Points(table, request.Domain))
        {
            // With a constant argument, the assembler works out each instruction as the interpreter defines it.
            var (actual, exact) = (table.At(code, code.Constant(x)).Span.Lo, request.Curve.At(x * request.Domain.Lsb));
            if (!(Math.Abs(actual - exact) <= table.Error + 1e-12 * Math.Abs(exact)))
            {
                throw new InvalidOperationException(FormattableString.Invariant(
                    $"The table of {request.Curve} gives {actual:G9} for {exact:G9}, which is not within its {table.Error:G2}."));
            }
        }
    }

    /// <summary>Each row's ends and points between, as many as it has coefficients, so that no wrong one can hide.</summary>
    static IEnumerable<long> Points(Approximation table, Domain domain)
    {
        for (var row = domain.Lo >> table.Shift; row <= domain.Hi >> table.Shift; row++)
        {
            var (first, last) = (Math.Max(domain.Lo, row << table.Shift), Math.Min(domain.Hi, ((row + 1) << table.Shift) - 1));
            for (var step = 0; step <= table.Degree; step++)
            {
                yield return first + (last - first) * step / Math.Max(1, table.Degree);
            }
        }
    }
}
