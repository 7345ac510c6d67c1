using System.Numerics;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// Proves an upper limit on a form by cases: each way that a select or a limit can go, with what its condition then says,
/// and each end of a factor. A premise is a form of a whole number that is known not to be positive.
/// </summary>
internal sealed class Cases(Knowledge knowledge)
{
    const int MaxCases = 48;
    const int MaxDepth = 7;
    const int MaxNesting = 3;

    static readonly bool[] Outcomes = [true, false];

    int spare;

    public bool Show(Affine form, BigInteger limit)
    {
        spare = MaxCases;
        return Show(form, limit, [], MaxDepth);
    }

    bool Show(Affine form, BigInteger limit, Affine[] premises, int depth) =>
        Ceiling(form, premises) <= limit
        || (depth > 0 && Split(form) is { } cases && cases.All(one => spare-- > 0
            && (IsImpossible(one, premises) || Show(one.Form, limit, [.. premises, .. one.Premises], depth - 1))));

    bool IsImpossible(Case one, Affine[] premises) => one.Premises.Any(premise => Ceiling(-premise, premises) < 0);

    /// <summary>Taking away a positive multiple of a premise cannot lower a form, and may cancel an atom.</summary>
    BigInteger Ceiling(Affine form, Affine[] premises)
    {
        var ceiling = knowledge.Range(form).Hi;
        foreach (var premise in premises)
        {
            var cancelling = premise.Shares.Where(share => form.FactorOf(share.Atom).Sign == share.Factor.Sign);
            foreach (var share in cancelling.OrderByDescending(knowledge.Weight).Take(2))
            {
                var multiple = (form.FactorOf(share.Atom) << Affine.Point) / share.Factor;
                ceiling = BigInteger.Min(ceiling, knowledge.Range(form - premise.Times(multiple, Affine.Point)).Hi);
            }
        }

        return ceiling;
    }

    /// <summary>The cases of the weightiest atom that has any.</summary>
    IEnumerable<Case>? Split(Affine form) => form.Shares
        .Where(share => share.Atom < knowledge.Body.Count && knowledge.Body[share.Atom] is { Wraps: false, Operands.Count: > 0 })
        .OrderByDescending(knowledge.Weight)
        .Select(share => Split(form, knowledge.Body[share.Atom]))
        .FirstOrDefault(cases => cases is not null);

    IEnumerable<Case>? Split(Affine form, Instruction atom)
    {
        Affine Of(int operand) => knowledge.FormOf(atom[operand]);
        bool IsRelated(Instruction operand) => knowledge.FormOf(operand).Shares.Any(share => !form.FactorOf(share.Atom).IsZero);
        bool IsOnSameFlag(Instruction other) => other is { Opcode: Opcode.Select, Wraps: false } && other[0] == atom[0];
        Case Is(Affine value, params Affine[] premises) => new(Replace(form, other => other == atom ? value : null), premises);
        return atom.Opcode switch
        {
            Opcode.Select => Outcomes.Select(holds => new Case(
                Replace(form, other => IsOnSameFlag(other) ? knowledge.FormOf(other[holds ? 1 : 2]) : null),
                [.. Premises(atom[0], holds, MaxNesting)])),
            Opcode.Min or Opcode.Max when form.Shares.Length > 1 && !atom.Operands.Any(IsRelated) => null,
            Opcode.Min => [Is(Of(0), Of(0) - Of(1)), Is(Of(1), Of(1) - Of(0))],
            Opcode.Max => [Is(Of(0), Of(1) - Of(0)), Is(Of(1), Of(0) - Of(1))],
            Opcode.Clamp when IsRelated(atom[0]) =>
                [Is(Of(0), Of(1) - Of(0), Of(0) - Of(2)), Is(Of(1), Of(0) - Of(1)), Is(Of(2), Of(2) - Of(0))],
            Opcode.Abs when IsRelated(atom[0]) || form.Shares.Length == 1 => [Is(Of(0), -Of(0)), Is(-Of(0), Of(0))],
            _ when Knowledge.FactorsOf(atom).Where(factor => !IsRelated(factor)).ToList() is { Count: 1 } free =>
                Ends(form, free[0]),
            _ => null,
        };
    }

    /// <summary>With all else fixed, a form is linear in a factor of its products, and so is greatest at one of its ends.</summary>
    IEnumerable<Case> Ends(Affine form, Instruction factor) =>
        new[] { knowledge.BoundsOf(factor).Hi, knowledge.BoundsOf(factor).Lo }.Select(end => new Case(
            Replace(form, other => !other.Wraps && Knowledge.FactorsOf(other).Contains(factor)
                ? knowledge.Product(other, factor, end, knowledge.FormOf)
                : null),
            []));

    Affine Replace(Affine form, Func<Instruction, Affine?> replacement) => form.Shares.Aggregate(form, (result, share) =>
        share.Atom < knowledge.Body.Count && replacement(knowledge.Body[share.Atom]) is { } value
            ? result + (value - Affine.Of(share.Atom)).Times(share.Factor, Affine.Point)
            : result);

    IEnumerable<Affine> Premises(Instruction flag, bool holds, int depth) => flag.Opcode switch
    {
        Opcode.Not when depth > 0 => Premises(flag[0], !holds, depth - 1),
        Opcode.And or Opcode.Or when depth > 0 && holds == (flag.Opcode == Opcode.And)
            && flag.Operands.All(operand => operand.Type == Word.Flag) =>
            flag.Operands.SelectMany(operand => Premises(operand, holds, depth - 1)),
        Opcode.Less or Opcode.LessOrEqual =>
            AtMost(flag[holds ? 0 : 1], flag[holds ? 1 : 0], isStrict: holds == (flag.Opcode == Opcode.Less)),
        Opcode.Equal when holds => [.. AtMost(flag[0], flag[1], isStrict: false), .. AtMost(flag[1], flag[0], isStrict: false)],
        Opcode.Equal when knowledge.BoundsOf(flag[0]).Hi <= knowledge.BoundsOf(flag[1]).Lo =>
            AtMost(flag[0], flag[1], isStrict: true),
        Opcode.Equal when knowledge.BoundsOf(flag[1]).Hi <= knowledge.BoundsOf(flag[0]).Lo =>
            AtMost(flag[1], flag[0], isStrict: true),
        _ => [],
    };

    Affine[] AtMost(Instruction small, Instruction large, bool isStrict)
    {
        var limit = knowledge.FormOf(large) - Affine.Constant(isStrict ? 1 : 0);
        return Intervals.Plain(small) is { Opcode: Opcode.Abs, Wraps: false } magnitude
            ? [knowledge.FormOf(small) - limit, knowledge.FormOf(magnitude[0]) - limit, -knowledge.FormOf(magnitude[0]) - limit]
            : [knowledge.FormOf(small) - limit];
    }

    sealed record Case(Affine Form, Affine[] Premises);
}
