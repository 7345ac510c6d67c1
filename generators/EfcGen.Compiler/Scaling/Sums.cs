using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Scaling;

/// <summary>Builds a sum of terms and a constant: the one place where values are added, multiplied or rescaled.</summary>
internal sealed class Sums(Assembler code)
{
    /// <summary>Coefficients such as k and 1 − (1 − k) differ by rounding alone.</summary>
    const double SameCoefficient = 1e-9;

    /// <summary>The same value at a scale akin to the unit.</summary>
    public Fixed Rescale(Fixed value, double unit, double tolerance, bool isGain = false)
    {
        if (value.Raw.Code is { Opcode: Opcode.Negate, Wraps: false, Type: Word.I32 } negation && !AreAkin(value.Lsb, unit))
        {
            // The two ends of a clamp then share one multiplication.
            var opposite = Rescale(value with { Raw = code.BoundsOf(negation[0]) }, unit, tolerance, isGain);
            return opposite with { Raw = code.Negate(opposite.Raw) };
        }

        var goal = new Goal(isGain ? tolerance / Multiplier.GainWeight : tolerance, unit) { MayBeBiased = isGain };
        return AreAkin(value.Lsb, unit)
            ? value
            : Build([new(1, value)], 0, goal) with { Ceiling = value.Ceiling, IsResidual = value.IsResidual };
    }

    /// <summary>The same angle as a 32-bit phase.</summary>
    public Fixed Phase(Fixed angle, double tolerance) => Build([new(1, angle)], 0, new(tolerance) { Wraps = true });

    public Fixed Build(IReadOnlyList<Term> terms, double constant, Goal goal)
    {
        var unit = goal.Wraps ? Math.PI : goal.Unit ?? NaturalUnit(terms) ?? (constant == 0 ? 1 : Math.Abs(constant));
        terms = goal.KeepsPoles ? AsDifferences(terms) : terms;
        terms = Gather([.. terms.SelectMany(term => SplitNearShift(term, unit, goal))], unit, goal);
        if (goal.Wraps)
        {
            constant = Graph.Exact.Wrap(constant);
        }
        else if (terms.Count == 1 && terms[0] is { B: null, Coefficient: > 0 } only && constant == 0 && AreAkin(only.Lsb, unit)
            && !(only.Lsb < goal.Lsb))
        {
            return new(only.A.Raw, only.Lsb, only.InheritedError(wraps: false));
        }

        var reach = Math.Max(
            terms.Sum(term => Math.Max(0, term.Span.Hi)) + Math.Max(0, constant),
            -terms.Sum(term => Math.Min(0, term.Span.Lo)) - Math.Min(0, constant));
        var pinned = goal.Wraps ? Scales.Phase : goal.Lsb ?? AnchorLsb(terms, unit, reach, goal);
        var isUnsigned = !code.Target.HasLongProducts && goal.Lsb is null && constant == 0
            && terms.All(term => term is { B: null, Coefficient: > 0, A.Raw.Lo: >= 0 }
                && IsShift(term, unit, goal) && term.Lsb >= pinned * 0.99);
        var lsb = goal.Wraps ? Scales.Phase : Math.Max(Finest(unit, reach, isUnsigned ? 2 * Room : Room), pinned ?? 0);
        var carries = lsb > goal.Carry?.Above;
        var (pieces, error) = MakePieces(terms, constant, lsb, carries, goal);

        var coarsening = pinned is null ? FreeCoarsening(pieces, lsb, goal) : 0;
        var result = lsb * Power(coarsening);
        // A loop whose gain is low just now adds up the least bias, and with long products rounding is nearly free.
        var rounds = result > goal.BiasShare * goal.Tolerance / 4 || (goal.Share is not null && code.Target.HasLongProducts);
        var finish = carries ? Finish.Carry : rounds ? Finish.Round : Finish.Floor;
        var accumulator = new Accumulator(code, goal, finish, result);
        var total = accumulator.Total([.. pieces.Select(piece => piece with { Level = piece.Level + coarsening })]);
        error = error * lsb + accumulator.Error * result + terms.Sum(term => term.InheritedError(goal.Wraps));
        return goal.Wraps ? Fixed.Angle(code.Wrapped(total, Cause.Angle, result), error) : new(total, result, error);
    }

    /// <summary>The unit of the terms that would lose most to a multiplication: wide ones and products, then the largest.</summary>
    public static double? NaturalUnit(IReadOnlyList<Term> terms) => Kinships(terms)
        .OrderByDescending(kin => kin.Max(term => term.B is not null || term.A.Raw.IsWide))
        .ThenByDescending(kin => kin.Sum(term => term.Span.Magnitude))
        .FirstOrDefault()?[0].Lsb;

    /// <summary>The terms in groups whose scales are akin.</summary>
    public static List<List<Term>> Kinships(IEnumerable<Term> terms)
    {
        List<List<Term>> kinships = [];
        foreach (var term in terms)
        {
            if (kinships.Find(kin => AreAkin(kin[0].Lsb, term.Lsb, SameCoefficient)) is { } kinship)
            {
                kinship.Add(term);
            }
            else
            {
                kinships.Add([term]);
            }
        }

        return kinships;
    }

    /// <summary>Whether a shift alone brings the term to the unit, with an error too small to matter.</summary>
    static bool IsShift(Term term, double unit, Goal goal) =>
        AreAkin(term.Lsb, unit, Math.Max(1e-12, Math.Min(1e-6, goal.Tolerance / 8 / term.Span.Magnitude)));

    /// <summary>
    /// Where the coefficients of values at one scale add up to 1, a·x + b·y becomes x + b·(y − x). However b is rounded, the sum is
    /// then exactly x once the values are equal.
    /// </summary>
    IReadOnlyList<Term> AsDifferences(IReadOnlyList<Term> terms) =>
    [
        .. terms.GroupBy(term => term is { B: null, A.Raw.IsWide: true } ? term.A.Lsb : 0).SelectMany(alike =>
        {
            var (pivot, total) = (alike.First().A, alike.Sum(term => term.Coefficient));
            var fits = alike.All(term => term.A.Raw.Lo - pivot.Raw.Hi >= int.MinValue && term.A.Raw.Hi - pivot.Raw.Lo <= int.MaxValue);
            Term Difference(Term term) =>
                term with { A = new(code.Subtract(term.A.Raw, pivot.Raw), pivot.Lsb, term.A.Error + pivot.Error) };
            return alike.Key > 0 && fits && Math.Abs(Math.Abs(total) - 1) < 1e-13
                ? alike.Skip(1).Select(Difference).Prepend(new(Math.Round(total), pivot))
                : alike;
        }),
    ];

    /// <summary>0.999·y becomes y − 0.001·y, so that y keeps all its bits and the small coefficient gets its own.</summary>
    static IEnumerable<Term> SplitNearShift(Term term, double unit, Goal goal)
    {
        var whole = Math.Sign(term.Coefficient) * Power(Exponent(Math.Abs(term.Coefficient)));
        var splits = term is { B: null, A.Raw.IsWide: true } && AreAkin(term.A.Lsb, unit) && !IsShift(term, unit, goal)
            && Math.Abs(whole) >= 1 && Math.Abs(term.Coefficient / whole - 1) <= 0.125;
        return splits ? [term with { Coefficient = whole }, term with { Coefficient = term.Coefficient - whole }] : [term];
    }

    /// <summary>Leaves products at the unit only, and has terms with one factor in common share its multiplication.</summary>
    List<Term> Gather(List<Term> terms, double unit, Goal goal)
    {
        bool IsFreeToScale(Term term) => term.B is not null && term.A != term.B && (term.SharesA || code.IsSettled(term.A.Raw.Code));
        bool StandsAlone(Term term) => IsShift(term, unit, goal) || (term.B is null && code.Target.HasLongProducts);
        Term Rescaled(Term term)
        {
            var size = Math.Abs(term.Coefficient);
            var tolerance = goal.Tolerance / size / term.B!.Span.Magnitude;
            return term with { A = Rescale(term.A, unit / size / term.B.Lsb, tolerance, isGain: term.B.IsResidual) };
        }

        var gathered = terms.Where(StandsAlone).ToList();
        foreach (var kin in Kinships(terms.Where(term => !StandsAlone(term))))
        {
            if (kin.TrueForAll(IsFreeToScale) && (kin.Count == 1 || kin.TrueForAll(term => code.IsSettled(term.A.Raw.Code))))
            {
                gathered.AddRange(kin.Select(Rescaled));
            }
            else if (kin.Count == 1 && kin[0] is { B: { } b } product && product.A.IsResidual != b.IsResidual)
            {
                // The error signal is rounded no more often than it must be: the constant goes to its gain.
                gathered.Add(Rescaled(b.IsResidual ? product : product with { A = b, B = product.A }));
            }
            else if (kin.Count == 1 && kin[0].B is null)
            {
                gathered.Add(kin[0]);
            }
            else
            {
                var sign = kin.Exists(term => term.Coefficient > 0) ? 1 : -1;
                var lsb = kin[0].Lsb;
                var alike = kin.ConvertAll(term =>
                    term with { Coefficient = sign * term.Coefficient * lsb * Power(Exponent(term.Lsb / lsb)) / term.Lsb });
                var sum = Build(alike, 0, new(goal.Tolerance, lsb));
                var unlike = kin.Sum(term => Mismatch(term.Lsb, lsb) * (term.Span.Magnitude + term.InheritedError(wraps: false)));
                gathered.Add(new(sign, sum.Off(unlike)));
            }
        }

        return gathered;
    }

    /// <summary>The scale of a wide term that dominates the sum: anything finer would cost it a shift and gain nothing.</summary>
    static double? AnchorLsb(IReadOnlyList<Term> terms, double unit, double reach, Goal goal) => terms
        .Where(term => term.B is null && term.A.Raw.IsWide && IsShift(term, unit, goal) && term.Span.Magnitude >= reach / 16)
        .OrderByDescending(term => term.Span.Magnitude)
        .Select(term => (double?)(unit * Power(Exponent(term.Lsb / unit))))
        .FirstOrDefault(lsb => lsb <= goal.Tolerance * 2);

    (List<Piece> Pieces, double Error) MakePieces(IReadOnlyList<Term> terms, double constant, double lsb, bool carries, Goal goal)
    {
        var tolerance = Math.Max(goal.Tolerance / lsb, carries ? Power(-30) : 0.25);
        var multiplied = terms.Where(term => term.B is not null || !IsShift(term, lsb, goal)).Sum(term => term.Span.Magnitude) / lsb;
        var shared = FloorExponent(code.Target.ProductRoom / (multiplied + 1));
        var multiplier = new Multiplier(
            code, goal, tolerance, code.Target.HasLongProducts ? [Math.Min(32, shared)] : carries ? [shared] : [0, shared]);
        List<Piece> pieces = [];
        double error = 0;
        foreach (var term in terms)
        {
            if (term.B is null && !IsShift(term, lsb, goal))
            {
                multiplier.Scale(term.A.Raw, term.Coefficient * term.A.Lsb / lsb);
                continue;
            }

            error += Mismatch(term.Lsb, lsb) * term.Span.Magnitude / lsb;
            if (term.B is null)
            {
                pieces.Add(new(term.A.Raw, Exponent(lsb / term.Lsb), term.Coefficient < 0));
            }
            else
            {
                multiplier.Multiply(term.A, term.B, Exponent(lsb / term.Lsb), term.Coefficient < 0);
            }
        }

        pieces.AddRange(multiplier.Pieces);
        pieces.RemoveAll(piece => piece.Raw.Magnitude == 0);
        return (pieces, error + multiplier.Error + AddConstant(pieces, constant / lsb, tolerance / 8, carries));
    }

    /// <summary>Adds a constant with as few fractional bits as will do, and returns its error.</summary>
    double AddConstant(List<Piece> pieces, double counts, double tolerance, bool carries)
    {
        var level = Math.Min(0, pieces.Count == 0 ? -30 : pieces.Max(piece => piece.Level));
        double RestAt(int at) => counts - Nearest(counts * Power(at)) / Power(at);
        while (level < 0 && Math.Abs(RestAt(level)) > tolerance)
        {
            level++;
        }

        var rest = RestAt(level);
        if (Nearest(counts * Power(level)) is not 0 and var whole)
        {
            pieces.Add(new(code.Constant(whole), level));
        }

        if (!carries || Math.Abs(rest) <= tolerance)
        {
            return Math.Abs(rest);
        }

        var fine = code.Target.RemainderBits;
        pieces.Add(new(code.Constant(Nearest(rest * Power(fine))), fine));
        return Power(-fine);
    }

    /// <summary>By how many bits a coarser result saves shifts: exact pieces stay as they are, and a high word is free.</summary>
    static int FreeCoarsening(List<Piece> pieces, double lsb, Goal goal)
    {
        var finest = pieces.Count == 0 ? 0 : pieces.Max(piece => piece.Level);
        var toHighWord = 32 - pieces.Where(piece => piece.Raw.Type == Word.I64).Select(piece => piece.Level).DefaultIfEmpty(32).Min();
        return finest <= 0 ? -finest : toHighWord > 0 && lsb * Power(toHighWord) <= goal.Tolerance / 2 ? toHighWord : 0;
    }
}
