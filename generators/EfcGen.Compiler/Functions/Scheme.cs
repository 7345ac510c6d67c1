using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>A way to store and evaluate the polynomials of a spline. Everything here is in counts of the result.</summary>
/// <param name="Shift">The bits of the argument that lie within a row.</param>
/// <param name="Degree">The polynomials' degree.</param>
internal abstract record Scheme(int Shift, int Degree)
{
    /// <summary>The most that evaluating a row differs from its <see cref="Meaning"/>.</summary>
    public abstract double Noise { get; }

    public virtual string Layout => "Each row is a polynomial in the position within it, constant first.";

    public virtual long[] Round(double[] coefficients) =>
        [.. coefficients.Select((coefficient, power) => Nearest(coefficient / Step(power) + Bias(power)))];

    /// <summary>The polynomial that a stored row stands for.</summary>
    public IEnumerable<double> Meaning(long[] row) => row.Select((entry, power) => (entry - Bias(power)) * Step(power));

    /// <summary>Moves a row so that it begins at the count nearest to the value.</summary>
    public virtual void StartAt(long[] row, double value) => row[0] = Nearest(value);

    /// <summary>The code for a table, at <paramref name="x"/> and so many rows on.</summary>
    public virtual Raw Evaluate(Assembler code, Table table, Raw x, long rowsOn)
    {
        var row = code.Name(code.Add(code.ShiftRight(x, Shift), code.Constant(rowsOn)), "row");
        var position = code.Name(Position(code, x), "position");
        var value = code.Element(table, row, Degree);
        for (var power = Degree - 1; power >= 0; power--)
        {
            value = Advance(code, code.Element(table, row, power), position, value, power);
        }

        return value;
    }

    /// <summary>What one unit of a stored coefficient is worth.</summary>
    protected abstract double Step(int power);

    /// <summary>A step that rounds down loses half a unit on average, which its coefficient makes up for.</summary>
    protected abstract double Bias(int power);

    protected abstract Raw Position(Assembler code, Raw x);

    /// <summary>One step of Horner's rule: the coefficient plus the position times what is inside.</summary>
    protected abstract Raw Advance(Assembler code, Raw coefficient, Raw position, Raw inner, int power);
}

/// <summary>With long products, the position is a signed fraction of 32 bits and each step keeps a high word.</summary>
/// <param name="Shift">The bits of the argument that lie within a row.</param>
/// <param name="Degree">The polynomials' degree.</param>
/// <param name="IsFused">Whether each step is one multiply-accumulate, which has twice the rounding error.</param>
internal sealed record LongHorner(int Shift, int Degree, bool IsFused) : Scheme(Shift, Degree)
{
    // The position is at most a half, so each step halves the errors before it.
    public override double Noise => (2 - Power(1 - Degree)) * (IsFused ? 1 : 0.5);

    public override void StartAt(long[] row, double value)
    {
        long Next(long inner, long coefficient) => coefficient + ((inner * int.MinValue + (IsFused ? (uint)inner : 0)) >> 32);
        row[0] += Nearest(value) - Enumerable.Reverse(row).Aggregate(Next);
    }

    protected override double Step(int power) => 1;

    protected override double Bias(int power) => power < Degree && !IsFused ? 0.5 : 0;

    protected override Raw Position(Assembler code, Raw x) =>
        code.Xor(code.ShiftLeft(x, 32 - Shift, Word.I32), code.Constant(int.MinValue));

    protected override Raw Advance(Assembler code, Raw coefficient, Raw position, Raw inner, int power) => IsFused
        ? code.MultiplyAddHigh(coefficient, position, inner)
        : code.Add(coefficient, code.ShiftRight(code.Multiply(position, inner), 32));
}

/// <summary>
/// Without long products, each can still be made of three short ones, from the halves of the position and of what is inside.
/// </summary>
internal sealed record SplitHorner(int Shift, int Degree) : Scheme(Shift, Degree)
{
    /// <summary>The bits that its results can be asked for.</summary>
    public const int Bits = 28;

    const int Half = 15;

    // A step rounds two parts down and drops a third, and a long row's position lacks its last bit.
    public override double Noise => (Shift > 2 * Half ? 4 : 2) * Degree;

    protected override double Step(int power) => 1;

    protected override double Bias(int power) => power < Degree ? 1.25 : 0;

    protected override Raw Position(Assembler code, Raw x) => Shift > 2 * Half
        ? code.LowBits(code.ShiftRight(x, Shift - 2 * Half), 2 * Half)
        : code.ShiftLeft(code.LowBits(x, Shift), 2 * Half - Shift);

    protected override Raw Advance(Assembler code, Raw coefficient, Raw position, Raw inner, int power)
    {
        Raw High(Raw value) => code.ShiftRight(value, Half);
        Raw Cross(Raw a, Raw b) => High(code.Multiply(High(a), code.LowBits(b, Half)));
        var lows = code.Add(Cross(position, inner), Cross(inner, position));
        return code.Add(code.Add(coefficient, code.Multiply(High(position), High(inner))), lows);
    }
}

/// <summary>Without long products, the position has few bits, and the coefficients of its powers are that much coarser.</summary>
/// <param name="Shift">The bits of the argument that lie within a row.</param>
/// <param name="Degree">The polynomials' degree.</param>
/// <param name="Bits">The bits of the position.</param>
/// <param name="Rise">The most that the curve moves over a row.</param>
internal record ShortHorner(int Shift, int Degree, int Bits, double Rise) : Scheme(Shift, Degree)
{
    public override double Noise => (Bits < Shift ? Rise / Power(Bits) : 0) + Math.Max(0, Degree - 1) * Power(Bits) / 2;

    /// <summary>A bit more of position halves the error of its truncation, and doubles that of the coefficients.</summary>
    public static ShortHorner For(int shift, int degree, double rise) => Enumerable.Range(0, Math.Min(shift, 20) + 1)
        .Select(bits => new ShortHorner(shift, degree, bits, rise))
        .OrderBy(scheme => scheme.Noise + degree * Power(scheme.Bits) / 2)
        .First();

    protected override double Step(int power) => power == 0 ? 1 : Power(Bits);

    protected override double Bias(int power) => power > 0 && power < Degree ? 0.5 : 0;

    protected override Raw Position(Assembler code, Raw x) => code.LowBits(code.ShiftRight(x, Shift - Bits), Bits);

    protected override Raw Advance(Assembler code, Raw coefficient, Raw position, Raw inner, int power) =>
        code.Add(coefficient, code.ShiftRight(code.Multiply(position, inner), power > 0 ? Bits : 0));
}

/// <summary>Straight lines whose start and slope share a word: half the table, and the fewest instructions.</summary>
internal sealed record PackedLines(int Shift, int Bits, double Rise) : ShortHorner(Shift, 1, Bits, Rise)
{
    /// <summary>Lines take this many bits of position where they can, so that those of one argument share its shift.</summary>
    const int UsualBits = 14;

    const long Grain = 1L << Table.SlopeBits;

    public override string Layout => "Each row is a straight line.";

    /// <summary>Null if so few bits of slope cannot meet the tolerance.</summary>
    public static PackedLines? For(int shift, double rise, double tolerance)
    {
        var fewest = FloorExponent(rise / Table.SlopeLimit) + 1;
        var bits = Math.Max(fewest, Power(UsualBits) > 2 * tolerance ? UsualBits - 1 : UsualBits);
        return bits < 24 && Power(bits) <= 2 * tolerance ? new(shift, bits, rise) : null;
    }

    public override long[] Round(double[] coefficients)
    {
        // The start takes up half of what rounding does to the slope.
        var slope = Nearest(coefficients[1] / Step(1));
        return [Nearest((coefficients[0] + (coefficients[1] - slope * Step(1)) / 2) / Grain) * Grain, slope];
    }

    public override void StartAt(long[] row, double value) => row[0] = Nearest(value / Grain) * Grain;

    public override Raw Evaluate(Assembler code, Table table, Raw x, long rowsOn)
    {
        var place = Shift >= Bits ? code.ShiftRight(x, Shift - Bits) : code.ShiftLeft(x, Bits - Shift);
        return code.Line(table, code.Add(place, code.Constant(rowsOn << Bits)), Bits);
    }
}
