using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Functions;

/// <summary>A spline in integers: its table, how far that is from the curve, and the code that evaluates it.</summary>
internal sealed record Approximation
{
    readonly Scheme scheme;

    public Approximation(Spline spline, TableRequest request, TableForm form)
    {
        // Every partial sum of Horner's rule must fit, whichever rows its terms come from.
        var powers = Enumerable.Range(0, spline.Degree + 1).ToList();
        var largest = powers.ConvertAll(power => spline.Rows.Max(row => Math.Abs(row[power])));
        var room = powers.Max(from => powers.Skip(from).Sum(power => largest[power] * Math.Pow(spline.Start + 1, power - from)));
        var word = !form.IsNearest ? Word.I32 : spline.Rows.All(row => row[0] >= 0) ? Word.U16 : Word.I16;
        var counts = Math.Min(Scales.Room, word.Max());
        Lsb = Math.Max(request.Finest, Scales.Finest(request.Unit ?? 1, Math.Max(room, request.Tolerance), counts));
        (Shift, Degree) = (spline.Shift, spline.Degree);

        var (rise, tolerance) = (powers.Sum(power => power * largest[power]) / Lsb, request.Tolerance / Lsb);
        scheme = form.IsLong ? new LongHorner(Shift, Degree, IsFused: tolerance > 16)
            : form.IsSplit ? new SplitHorner(Shift, Degree)
            : Degree == 0 ? new ShortHorner(Shift, 0, Bits: 0, Rise: 0)
            : (Degree == 1 ? PackedLines.For(Shift, rise, tolerance) : null) ?? (Scheme)ShortHorner.For(Shift, Degree, rise);

        var rows = spline.Rows.Select(row => scheme.Round([.. row.Select(coefficient => coefficient / Lsb)])).ToList();
        if (request.IsExactAtZero && !form.IsNearest && request.Domain is { Lo: <= 0, Hi: >= 0 })
        {
            scheme.StartAt(rows[(int)-spline.FirstRow], request.Curve.At(0) / Lsb);
        }

        var fitted = rows.ConvertAll(row => scheme.Meaning(row).Select(coefficient => coefficient * Lsb).ToArray());
        Error = spline.ErrorOf(fitted, request.Tolerance / 16) + scheme.Noise * Lsb;

        var firstRow = request.IsZeroBelow ? 0 : spline.FirstRow;
        long[] values = [.. new long[(spline.FirstRow - firstRow) * powers.Count], .. rows.SelectMany(row => row)];
        var (lo, hi) = request.Domain.Span;
        var summary = FormattableString.Invariant($"{request.Curve} for x from {lo:G4} to {hi:G4}, within {Error:G2}, 1 LSB = {Lsb:G4}.");
        var layout = Degree > 0 ? scheme.Layout : Shift == 0 ? "A row for each x." : "Each row is the value at the middle of its run of x.";
        Table = new(request.Name, $"{summary} {layout}", word, firstRow, powers.Count, values);
    }

    public Table Table { get; init; }

    /// <summary>The bits of the argument that lie within a row.</summary>
    public int Shift { get; }

    public int Degree { get; }

    public double Lsb { get; }

    /// <summary>The most that the result differs from the curve.</summary>
    public double Error { get; init; }

    /// <summary>The curve at <paramref name="x"/>, taken as exact, plus <paramref name="offset"/>, a whole number of rows.</summary>
    public Fixed At(Assembler code, Raw x, long offset = 0) => new(scheme.Evaluate(code, Table, x, offset >> Shift), Lsb, Error);
}
