using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>
/// A spline in integers, and the code that evaluates it. With long products, the position in a row is a signed
/// fraction of 32 bits and each step keeps a high word. Without, it has <paramref name="Bits"/> bits, and the
/// coefficients of its powers are stored that much coarser.
/// </summary>
/// <param name="Table">A row for each polynomial, and a column for each power.</param>
/// <param name="Shift">The bits of the argument that lie within a row.</param>
/// <param name="Bits">The bits of the position.</param>
/// <param name="IsFused">Whether it uses the compact operation of its format, a packed line or a multiply-accumulate, which rounds more.</param>
/// <param name="Lsb">The result's scale.</param>
/// <param name="Error">The most that the result differs from the curve.</param>
internal sealed record Horner(Table Table, int Shift, int Bits, bool IsFused, double Lsb, double Error)
{
    /// <summary>Lines take this many bits of position where they can, so that those of one argument share its shift.</summary>
    const int UsualBits = 14;

    /// <summary>Rounds a spline's coefficients.</summary>
    /// <param name="spline">The spline.</param>
    /// <param name="request">What it was fitted for.</param>
    /// <param name="isLong">Whether there are long products.</param>
    public static Horner From(Spline spline, TableRequest request, bool isLong)
    {
        var powers = Enumerable.Range(0, spline.Degree + 1).ToList();
        var largest = powers.ConvertAll(power => spline.Rows.Max(row => Math.Abs(row[power])));
        var reach = isLong ? 0.5 : 1;
        var room = powers.Max(from => powers.Skip(from).Sum(power => largest[power] * Math.Pow(reach, power - from)));
        var lsb = Math.Max(request.Finest, Finest(request.Unit ?? 1, Math.Max(room, request.Tolerance)));

        // A bit more of position halves the error of its truncation, and doubles that of the coefficients.
        var rise = powers.Sum(power => power * largest[power]) / lsb;
        var isFused = isLong && request.Tolerance > 16 * lsb;
        double Noise(int bits) => isLong ? (2 - Power(1 - spline.Degree)) * (isFused ? 1 : 0.5)
            : (bits < spline.Shift ? rise / Power(bits) : 0) + Math.Max(0, spline.Degree - 1) * Power(bits) / 2;
        var bits = isLong ? 32 : Enumerable.Range(0, Math.Min(spline.Shift, 20) + 1).OrderBy(n => Noise(n) + spline.Degree * Power(n) / 2).First();

        // A line fits one word if its slope has few bits and its start few low ones, which halves the table.
        var packed = Math.Max(UsualBits, FloorExponent(rise / Table.SlopeLimit) + 1);
        packed -= Power(packed) * lsb > request.Tolerance * 2 && rise / Power(packed - 1) < Table.SlopeLimit ? 1 : 0;
        var packs = !isLong && spline.Degree == 1 && packed < 24 && Power(packed) * lsb <= request.Tolerance * 2;
        bits = packs ? packed : bits;
        var grain = packs ? 1L << Table.SlopeBits : 1;

        // Each step that rounds down loses half a count on average, which its coefficient makes up for.
        double Bias(int power) => power < spline.Degree && (isLong ? !isFused : power > 0) ? 0.5 : 0;
        double Step(int power) => isLong || power == 0 ? lsb : lsb * Power(bits);
        var rows = spline.Rows.Select(row => powers.Select(power => Nearest(row[power] / Step(power) + Bias(power))).ToArray()).ToList();
        for (var row = 0; row < rows.Count && packs; row++)
        {
            // The start takes up half of what rounding did to the slope.
            rows[row][0] = Nearest((spline.Rows[row].Sum() + spline.Rows[row][0] - rows[row][1] * Step(1)) / 2 / lsb / grain) * grain;
        }

        if (request.IsExactAtZero && request.Domain is { Lo: <= 0, Hi: >= 0 })
        {
            var row = rows[(int)-spline.FirstRow];
            long Next(long inner, long coefficient) => coefficient + ((inner * int.MinValue + (isFused ? (uint)inner : 0)) >> 32);
            row[0] += Nearest(request.Curve.At(0) / lsb / grain) * grain - (isLong ? Enumerable.Reverse(row).Aggregate(Next) : row[0]);
        }

        var fitted = rows.ConvertAll(row => powers.Select(power => (row[power] - Bias(power)) * Step(power)).ToArray());
        var error = spline.ErrorOf(fitted, request.Tolerance / 16) + Noise(bits) * lsb;
        var firstRow = Math.Min(spline.FirstRow, request.IsZeroBelow ? 0 : long.MaxValue);
        long[] values = [.. new long[(spline.FirstRow - firstRow) * powers.Count], .. rows.SelectMany(row => row)];
        var description = FormattableString.Invariant(
            $"{request.Curve} for x from {request.Domain.Span.Lo:G4} to {request.Domain.Span.Hi:G4}, within {error:G2}, 1 LSB = {lsb:G4}. ")
            + (spline.Degree == 0 ? "A row for each x." : packs ? "Each row is a straight line." : "Each row is a polynomial in the position within it, constant first.");
        return new(new(request.Name, description, Word.I32, firstRow, powers.Count, values), spline.Shift, bits, isFused || packs, lsb, error);
    }

    /// <summary>The curve at <paramref name="x"/> plus <paramref name="offset"/>, which is a whole number of rows.</summary>
    public Raw Evaluate(Assembler code, Raw x, long offset = 0)
    {
        if (IsFused && !code.HasLongProducts)
        {
            var place = Shift >= Bits ? code.ShiftRight(x, Shift - Bits) : code.ShiftLeft(x, Bits - Shift);
            return code.Line(Table, code.Add(place, code.Constant(offset >> Shift << Bits)), Bits);
        }

        var row = code.Add(code.ShiftRight(x, Shift), code.Constant(offset >> Shift));
        var degree = Table.Columns - 1;
        if (degree == 0)
        {
            return code.Element(Table, row, 0);
        }

        code.Name(row, "row");
        var position = code.Name(
            code.HasLongProducts
                ? code.Xor(code.ShiftLeft(x, 32 - Shift, Word.I32), code.Constant(int.MinValue))
                : code.LowBits(code.ShiftRight(x, Shift - Bits), Bits),
            "position");
        var value = code.Element(Table, row, degree);
        for (var power = degree - 1; power >= 0; power--)
        {
            var coefficient = code.Element(Table, row, power);
            value = IsFused
                ? code.MultiplyAddHigh(coefficient, position, value)
                : code.Add(coefficient, code.ShiftRight(code.Multiply(position, value), code.HasLongProducts || power > 0 ? Bits : 0));
        }

        return value;
    }
}
