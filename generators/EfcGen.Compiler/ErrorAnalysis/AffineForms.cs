using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.ErrorAnalysis;

/// <summary>
/// Integer instructions in affine arithmetic (Stolfi and de Figueiredo 1997): each rounding is a symbol of its own. The bits that a
/// shift drops and those that a remainder keeps are the same symbol, so error feedback cancels here as it does in the code.
/// </summary>
/// <param name="system">Where the symbols are made.</param>
/// <param name="given">The form of an instruction that the caller knows, such as a load.</param>
internal sealed class AffineForms(ErrorSystem system, Func<Instruction, LinearForm?> given)
{
    readonly Dictionary<Instruction, LinearForm?> forms = [];
    readonly Dictionary<(Instruction Value, int Bits), LinearForm> fractions = [];

    /// <summary>In counts. Null for what is not affine.</summary>
    public LinearForm? Of(Instruction value)
    {
        if (!forms.TryGetValue(value, out var form))
        {
            forms[value] = form = given(value) ?? (value.Wraps ? null : StackGuard.Run(() => Compute(value)));
        }

        return form;
    }

    static bool IsConstant(Instruction value) => value.Opcode == Opcode.Constant;

    LinearForm? Compute(Instruction it) => it.Opcode switch
    {
        Opcode.Constant => new(it.Value, []),
        Opcode.Convert => Of(it[0]),
        Opcode.Add => Plus(Of(it[0]), 1, it[1]),
        Opcode.Subtract => Plus(Of(it[0]), -1, it[1]),
        Opcode.Negate => Plus(LinearForm.Zero, -1, it[0]),
        Opcode.Multiply => Product(LinearForm.Zero, 1, it[0], it[1]),
        Opcode.MultiplyAddHigh =>
            Product(Of(it[0]), Scales.Power(-32), it[1], it[2])?.Plus(1, LinearForm.Of(system.Source(Interval.Around(1)))),
        Opcode.ShiftLeft when IsConstant(it[1]) => Plus(LinearForm.Zero, Scales.Power((int)it[1].Value), it[0]),
        Opcode.ShiftRight when IsConstant(it[1]) =>
            Plus(LinearForm.Zero.Plus(-1, Fraction(it[0], (int)it[1].Value)), Scales.Power(-(int)it[1].Value), it[0]),
        Opcode.And when IsConstant(it[1]) && it[1].Value > 0 && (it[1].Value & (it[1].Value + 1)) == 0 =>
            LinearForm.Zero.Plus(it[1].Value + 1, Fraction(it[0], Interpreter.BitLength(it[1].Value))),
        Opcode.Clamp => Idle(it[0], new(it[1].Value, it[2].Value)),
        Opcode.Min when IsConstant(it[1]) => Idle(it[0], Interval.AtMost(it[1].Value)),
        Opcode.Max when IsConstant(it[1]) => Idle(it[0], Interval.AtLeast(it[1].Value)),
        _ => null,
    };

    LinearForm? Plus(LinearForm? sum, double factor, Instruction value) => Of(value) is { } form ? sum?.Plus(factor, form) : null;

    LinearForm? Product(LinearForm? sum, double factor, Instruction a, Instruction b)
    {
        var (constant, other) = IsConstant(a) ? (a, b) : (b, a);
        return IsConstant(constant) ? Plus(sum, factor * constant.Value, other) : null;
    }

    LinearForm? Idle(Instruction value, Interval limits) => Of(value) is { } form ? system.Provided(form, form, limits) : null;

    /// <summary>The fractional part of a value over 2^bits, which a conversion that keeps those bits does not change.</summary>
    LinearForm Fraction(Instruction value, int bits)
    {
        var key = (value.Opcode == Opcode.Convert && bits <= value.Type.Bits() ? value[0] : value, bits);
        return fractions.TryGetValue(key, out var form)
            ? form
            : fractions[key] = LinearForm.Of(system.Source(new(0, 1 - Scales.Power(-bits))));
    }
}
