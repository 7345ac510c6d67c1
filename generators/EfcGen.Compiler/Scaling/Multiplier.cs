using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Scaling;

/// <summary>
/// Makes the products of one sum, each in the cheapest way that is accurate enough. Where one multiplication cannot
/// be, the bits that it drops are multiplied too. Everything here is measured in counts of the sum.
/// </summary>
/// <param name="code">Where the instructions go.</param>
/// <param name="goal">The sum's goal.</param>
/// <param name="tolerance">The goal's tolerance in counts.</param>
/// <param name="levels">The levels to try first, cheapest first: pieces of one level share the shift that ends it.</param>
internal sealed class Multiplier(Assembler code, Goal goal, double tolerance, IReadOnlyList<int> levels)
{
    /// <summary>An error of this many tolerances is worth a further multiplication.</summary>
    const double Patience = 4;

    /// <summary>How much less an error counts where it only changes the gain on a loop's error signal.</summary>
    public const double GainWeight = 1.0 / 8;

    const int MostRefinements = 3;

    readonly List<Piece> pieces = [];

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>The most that the pieces differ from the exact products.</summary>
    public double Error { get; private set; }

    /// <summary>Adds <paramref name="x"/> times a constant.</summary>
    public void Scale(Raw x, double ratio, int depth = 0)
    {
        var size = x.Magnitude * Math.Abs(ratio);
        if (IsNegligible(size, depth))
        {
            return;
        }

        var weight = goal.Settles ? GainWeight : 1;
        var within = depth == 0 && goal.Share is { } share ? Math.Min(tolerance, size * share) : tolerance;
        var plan = Cheapest(FinestLevel(size, ratio), within, level => PlanScaling(x, ratio, level, weight, within));
        var refines = plan.Error > Patience * tolerance && depth < MostRefinements;
        var (high, lost) = Narrow(x, plan.ShiftA, Math.Abs(ratio), mayFloor: refines || IsFlooringFree(plan.ShiftA, Math.Abs(ratio)));
        var exact = ratio * Power(plan.ShiftA + plan.Level);
        var factor = Nearest(exact);
        var wrap = goal.Wraps && plan.Level == 0 ? Word.I32 : (Word?)null;

        // Long products of one level are all added, which is one instruction each. Those of any other level are
        // subtracted, so that the biases of rounding the two sums down cancel.
        var isNegative = code.Target.HasLongProducts ? plan.Level > levels[0] : factor < 0;
        pieces.Add(new(code.Multiply(high, code.Constant(isNegative ? -factor : factor), wrap), plan.Level, isNegative));

        var shortfall = (exact - factor) / Power(plan.Level);
        if (!refines)
        {
            Error += lost + high.Magnitude * Math.Abs(shortfall);
            return;
        }

        Scale(code.LowBits(x, plan.ShiftA), ratio, depth + 1);
        Scale(high, shortfall, depth + 1);
    }

    /// <summary>Adds the product of two values, one count of which is 2^−<paramref name="level"/> counts of the sum.</summary>
    public void Multiply(Fixed a, Fixed b, int level, bool isNegative, int depth = 0)
    {
        var (x, y) = (a.Raw, b.Raw);
        var (perX, perY) = (y.Magnitude / Power(level), x.Magnitude / Power(level));
        var size = x.Magnitude * perX;
        if (IsNegligible(size, depth))
        {
            return;
        }

        var (weightX, weightY) = a.IsResidual == b.IsResidual ? (1, 1) : a.IsResidual ? (1, GainWeight) : (GainWeight, 1.0);
        var finest = Math.Min(level, FloorExponent(code.Target.ProductRoom / size));
        var plan = code.Target.HasLongProducts
            ? PlanProduct(x, y, level, finest, perX, perY)
            : Cheapest(finest, tolerance, tried => PlanProduct(x, y, level, tried, perX * weightX, perY * weightY));
        plan = depth > 0 ? SparingSignals(plan, x, y, perX, perY) : plan;
        var refines = plan.Error > Patience * tolerance && depth < MostRefinements;
        var (highX, lostX) = Narrow(x, plan.ShiftA, perX, refines || MayFloor(a, b, plan.ShiftA, perX));
        var (highY, lostY) = Narrow(y, plan.ShiftB, perY, refines || MayFloor(b, a, plan.ShiftB, perY));

        // With spare bits in an operand, a long product can be made to end at its high word, which takes no shift.
        var spare = 32 - plan.Level;
        var lifts = code.Target.HasLongProducts && goal.Lsb is not null && spare is > 0 and < 8
            && highX.Magnitude * Power(spare) <= int.MaxValue;
        pieces.Add(new(code.Multiply(lifts ? code.ShiftLeft(highX, spare) : highX, highY), lifts ? 32 : plan.Level, isNegative));
        if (!refines)
        {
            Error += lostX + lostY + lostX * lostY / size;
            return;
        }

        // x·y = highX·highY + lowX·y + highX·lowY, each at its own level.
        Multiply(new(code.LowBits(x, plan.ShiftA), 1), new(y, 1), level, isNegative, depth + 1);
        Multiply(new(highX, 1), new(code.LowBits(y, plan.ShiftB), 1), level - plan.ShiftA, isNegative, depth + 1);
    }

    /// <summary>Leaves out a product that is zero, and a refinement too small to matter.</summary>
    bool IsNegligible(double size, int depth)
    {
        var isNegligible = size <= (depth == 0 ? Power(-40) : tolerance * Patience / 2);
        Error += isNegligible ? size : 0;
        return isNegligible;
    }

    int FinestLevel(double size, double ratio) =>
        code.Target.HasLongProducts ? Math.Min(FloorExponent(Room / Math.Abs(ratio)), FloorExponent(Room * Power(32) / size))
        : goal.Wraps ? Math.Max(0, FloorExponent(Room / size))
        : FloorExponent(Room / size);

    Plan Cheapest(int finest, double within, Func<int, Plan> planAt) =>
        levels.Where(level => level <= finest).Select(planAt).FirstOrDefault(plan => plan.Error <= within) ?? planAt(finest);

    /// <summary>The product has as many bits wherever they come from, so this shares them between the value and the constant.</summary>
    Plan PlanScaling(Raw x, double ratio, int level, double weight, double within)
    {
        // The few bits of an input are exact, and rounding them would bias it by a good part of a count.
        var mostDropped = code.Target.HasLongProducts || x.Magnitude <= 1 << 17 ? 0 : 31;
        Plan? best = null, shared = null;
        for (var shift = 0; shift <= mostDropped; shift++)
        {
            var exact = Math.Abs(ratio) * Power(shift + level);
            var factor = Nearest(exact);
            var reach = (Math.Ceiling(x.Magnitude / Power(shift)) + 1) * factor;
            var error = (shift == 0 ? 0 : exact / 2 / Power(level))
                + weight * x.Magnitude * Math.Abs(exact - factor) / Power(shift + level);
            var fits = code.Target.HasLongProducts
                || (goal.Wraps && level == 0 ? factor <= int.MaxValue : reach <= int.MaxValue + (double)factor);
            if (fits && (best is null || (error < best.Error && (best.ShiftA > 0 || best.Error > within))))
            {
                best = new(level, shift, 0, error);
            }

            // One shift to half a word can serve all the products of a value.
            var isShared = shift > 0 && (code.HasShifted(x, shift) || (shared is null && shift == HalfWordShift(x)));
            shared = fits && isShared && error <= within && IsFlooringFree(shift, Math.Abs(ratio)) ? new(level, shift, 0, error) : shared;
        }

        return (best is { ShiftA: > 0 } ? shared : null) ?? best ?? PlanScaling(x, ratio, level - 1, weight, within);
    }

    /// <summary>Bits cut from a small signal bias it. A setter can cut them from a gain instead, for nothing.</summary>
    Plan SparingSignals(Plan plan, Raw x, Raw y, double perX, double perY)
    {
        var (dropped, isFirst) = (plan.ShiftA + plan.ShiftB, code.IsSettled(x.Code));
        var error = Power(dropped - 1) * (isFirst ? perX : perY);
        var fits = (x.Magnitude + Power(dropped)) * (y.Magnitude + Power(dropped)) < int.MaxValue * Power(dropped);
        return dropped > 0 && isFirst != code.IsSettled(y.Code) && fits && error <= tolerance
            ? new(plan.Level, isFirst ? dropped : 0, isFirst ? 0 : dropped, error)
            : plan;
    }

    static int HalfWordShift(Raw x) => FloorExponent(x.Magnitude / 1.01) - 14;

    Plan PlanProduct(Raw x, Raw y, int natural, int level, double perX, double perY)
    {
        var dropped = natural - level;
        Plan Split(int shiftX, int shiftY) => new(
            natural - shiftX - shiftY,
            shiftX,
            shiftY,
            (shiftX == 0 ? 0 : Power(shiftX - 1) * perX) + (shiftY == 0 ? 0 : Power(shiftY - 1) * perY));

        int NewShifts(Plan split) =>
            (split.ShiftA == 0 || code.HasShifted(x, split.ShiftA) ? 0 : 1)
                + (split.ShiftB == 0 || code.HasShifted(y, split.ShiftB) ? 0 : 1);

        var plan = x == y
            ? Split((dropped + 1) / 2, (dropped + 1) / 2)
            : Enumerable.Range(0, dropped + 1).Select(shift => Split(shift, dropped - shift))
                .OrderBy(split => split.Error <= tolerance / 2 ? NewShifts(split) : 3).ThenBy(split => split.Error).First();
        var reach = Math.Ceiling(x.Magnitude / Power(plan.ShiftA)) * Math.Ceiling(y.Magnitude / Power(plan.ShiftB));
        return code.Target.HasLongProducts || reach <= int.MaxValue ? plan : PlanProduct(x, y, natural, level - 1, perX, perY);
    }

    /// <summary>Rounding down saves instructions but leaves a bias, which a loop adds up.</summary>
    bool IsFlooringFree(int shift, double effect) =>
        Power(shift) * effect <= goal.BiasShare * (goal.MayBeBiased ? tolerance : tolerance / 4);

    /// <summary>A bias in an error signal moves the point where its loop settles. One in the gain on it does not.</summary>
    bool MayFloor(Fixed operand, Fixed other, int shift, double effect) =>
        operand.IsResidual ? IsFlooringFree(shift, effect * 2) : other.IsResidual || IsFlooringFree(shift, effect);

    (Raw High, double Lost) Narrow(Raw x, int shift, double effect, bool mayFloor) =>
        shift == 0 ? (x, 0)
        : mayFloor ? (code.ShiftRight(x, shift), Power(shift) * effect)
        : (code.Round(x, shift), Power(shift - 1) * effect);

    sealed record Plan(int Level, int ShiftA, int ShiftB, double Error);
}
