using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Functions;

/// <summary>A table that is wanted. Equal requests get one table.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Curve">What it holds.</param>
/// <param name="Domain">Its raw arguments.</param>
/// <param name="Tolerance">The error that its polynomials may have.</param>
/// <param name="Unit">The result's scale is akin to this, if it matters.</param>
internal sealed record TableRequest(string Name, Curve Curve, Domain Domain, double Tolerance, double? Unit)
{
    /// <summary>An argument of 0 gives the nearest count to the exact value, so that a loop at rest stays at rest.</summary>
    public bool IsExactAtZero { get; init; }

    /// <summary>The share of the tolerance that the rows beside 0 get. A loop settles where its error signal is 0.</summary>
    public double NearZero { get; init; } = 1;

    /// <summary>A limit on the whole error. A steep curve on few rows meets its tolerance, but rounds badly in 32 bits.</summary>
    public double MostError { get; init; } = double.PositiveInfinity;

    /// <summary>The result's scale is no finer than this.</summary>
    public double Finest { get; init; }

    /// <summary>Its rows are no longer than this many bits of the argument.</summary>
    public int LongestShift { get; init; } = 31;

    /// <summary>It may take a <see cref="TableForm.IsSplit"/> form.</summary>
    public bool MaySplit { get; init; }

    /// <summary>Rows of zeros reach from 0 up to the domain.</summary>
    public bool IsZeroBelow { get; init; }
}

/// <summary>A kind of table, and the bytes that it may take. Each kind costs a few instructions, and these are worth as much.</summary>
/// <param name="Degree">The degree of its polynomials.</param>
/// <param name="Budget">Its most bytes.</param>
/// <param name="IsLong">Whether it is evaluated with 64-bit products.</param>
internal sealed record TableForm(int Degree, int Budget, bool IsLong = false)
{
    /// <summary>Whether it holds a 16-bit value for each run of arguments, and so is a staircase.</summary>
    public bool IsNearest { get; init; }

    /// <summary>Whether each product is made of three short ones.</summary>
    public bool IsSplit { get; init; }

    public int RowBytes => IsNearest ? 2 : Degree == 1 && !IsLong ? 4 : 4 * (Degree + 1);

    /// <summary>The kinds that a format has, the quickest first.</summary>
    public static TableForm[] All(Target target, bool favoursSpeed)
    {
        TableForm[] quick = favoursSpeed ? [new(0, 256), new(0, 2100) { IsNearest = true }, new(1, 2600)] : [new(0, 256), new(1, 800)];
        var split = Enumerable.Range(2, 4).Select(degree => new TableForm(degree, 800 * degree) { IsSplit = true });
        return target.HasLongProducts
            ? [.. quick, new(1, 512, true), new(2, favoursSpeed ? 2000 : 400, true), new(3, 1600, true), new(4, 1400, true),
                new(5, 3200, true)]
            : [.. quick, new(2, 960), new(3, 1300), new(4, 2600), .. split];
    }
}

/// <summary>Finds the table of the quickest kind, and then the fewest rows, that meets a request.</summary>
internal sealed class Tables(Target target, bool favoursSpeed = false)
{
    readonly TableForm[] forms = TableForm.All(target, favoursSpeed);
    readonly Dictionary<TableRequest, Approximation?> made = [];
    readonly List<Table> listings = [];

    /// <summary>The table, or null if the curve is too steep or too long for one.</summary>
    public Approximation? Find(TableRequest request)
    {
        if (!made.TryGetValue(request, out var table))
        {
            table = made[request] = Search(request);
            if (table is not null)
            {
                TableCheck.Run(table, request, target);
            }
        }

        return table;
    }

    /// <summary>A table of the design's own, which is kept once however often it is read.</summary>
    public Table Listing(Table table)
    {
        if (listings.Find(listed => listed.Values.SequenceEqual(table.Values)) is { } known)
        {
            return known;
        }

        listings.Add(table);
        return table;
    }

    Approximation? Search(TableRequest request)
    {
        var domain = request.Domain;
        var widest = Math.Max(1, Math.Min(request.LongestShift, Interpreter.BitLength(Math.Max(domain.Hi, -domain.Lo - 1))));

        // A staircase would leave a loop no slope to settle on.
        foreach (var form in forms.Where(form => (!form.IsNearest || request.NearZero == 1) && (!form.IsSplit || request.MaySplit)))
        {
            var (from, to) = form is { Degree: 0, IsNearest: false } ? (0, 0) : (widest, form.IsNearest ? 0 : 1);
            for (var shift = from; shift >= to && Spline.CountRows(domain, shift) * form.RowBytes <= form.Budget; shift--)
            {
                var spline = new Spline(request.Curve, domain, shift, form.Degree, form.IsLong ? -0.5 : 0);
                if (spline.SeemsWithin(request.Tolerance, request.Tolerance * request.NearZero)
                    && spline.ErrorOf(spline.Rows, request.Tolerance / 4) <= 2 * request.Tolerance
                    && new Approximation(spline, request, form) is var table
                    && table.Error <= Math.Max(request.MostError, 4 * table.Lsb)
                    && (table.Error <= 2 * request.Tolerance || IsUsual(form, request)))
                {
                    return table;
                }
            }
        }

        return null;
    }

    /// <summary>A kind with fewer bits than the format's own is only a short cut, and must not cost accuracy.</summary>
    bool IsUsual(TableForm form, TableRequest request) => !form.IsNearest
        && (form.Degree == 0 || (target.HasLongProducts ? form.IsLong : form.IsSplit == request.MaySplit));

    /// <summary>The part of a domain outside which the curve moves by less than the tolerance, as tanh does.</summary>
    public static Interval Active(Curve curve, Interval domain, double tolerance)
    {
        double Edge(double outer, double inner)
        {
            var flat = outer;
            for (var halving = 0; halving < 48; halving++)
            {
                var middle = (flat + inner) / 2;
                (flat, inner) = curve.Over(new(Math.Min(outer, middle), Math.Max(outer, middle))).Value.Width <= tolerance
                    ? (middle, inner)
                    : (flat, middle);
            }

            return flat;
        }

        var lo = Edge(domain.Lo, domain.Hi);
        return new(lo, Edge(domain.Hi, lo));
    }
}
