using System.Globalization;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.C;

/// <summary>
/// C text with its type. Operands are converted explicitly and bracketed, so an expression means the same
/// whatever the width of <c>int</c>, and keeps to MISRA's rules on essential types.
/// </summary>
/// <param name="Text">The text.</param>
/// <param name="Type">Its essential type.</param>
/// <param name="Operator">Its outermost operator; null for a name, a literal, a cast or a call.</param>
internal sealed record CExpression(string Text, CType Type, string? Operator = null)
{
    /// <summary>The value of an integer literal, whose C type may be as narrow as <c>int</c>.</summary>
    public long? Constant { get; private init; }

    /// <summary>What this was converted from.</summary>
    CExpression? Source { get; init; }

    /// <summary>Of a test for equality: the text of the opposite test.</summary>
    string? Contrary { get; init; }

    public string Bracketed => Operator is null ? Text : $"({Text})";

    /// <summary>The literal with the low bits of <paramref name="value"/>.</summary>
    public static CExpression Literal(long value, CType type)
    {
        if (type == CType.Float)
        {
            return Real(Word.F32.Decode(value));
        }

        if (type == CType.Truth)
        {
            return new(value != 0 ? "1u != 0u" : "0u != 0u", type, "!=") { Constant = value };
        }

        var unused = 64 - type.Bits;
        value = type.IsSigned ? value << unused >> unused : (long)((ulong)value << unused >> unused);
        var text = value switch
        {
            // C has no negative literals, and the magnitude of the least value does not fit its type.
            int.MinValue when type.IsSigned => "(-2147483647 - 1)",
            long.MinValue when type.IsSigned => "(-9223372036854775807LL - 1)",
            _ when type.IsSigned => Numbers.Whole(value) + (value is < int.MinValue or > int.MaxValue ? "LL" : ""),
            >= 0 and <= uint.MaxValue => Numbers.Whole(value) + "u",
            _ => $"(uint64_t)0x{value.ToString("X", CultureInfo.InvariantCulture)}uLL",
        };
        return new(text, type) { Constant = value };
    }

    public static CExpression Real(double value) => new(Numbers.Single(value), CType.Float);

    public static CExpression Call(string function, CType type, params CExpression[] arguments) =>
        new($"{function}({string.Join(", ", arguments.Select(argument => argument.Text))})", type);

    /// <summary>An arithmetic or logical operator on two operands of one type.</summary>
    public static CExpression Binary(CExpression left, string symbol, CExpression right)
    {
        var chains = (left.Operator, symbol) is ("+" or "-", "+" or "-") or ("&&", "&&") or ("||", "||");
        var first = right.Constant is null && symbol is not ("<<" or ">>") ? left : left.Widened();
        return new($"{(chains ? first.Text : first.Bracketed)} {symbol} {right.Bracketed}", left.Type, symbol);
    }

    public static CExpression Compare(CExpression left, string symbol, CExpression right) =>
        new($"{left.Bracketed} {symbol} {right.Bracketed}", CType.Truth, symbol)
        {
            Contrary = symbol is "==" or "!=" ? $"{left.Bracketed} {(symbol == "==" ? "!=" : "==")} {right.Bracketed}" : null,
        };

    public static CExpression Select(CExpression condition, CExpression whenTrue, CExpression whenFalse)
    {
        var first = whenFalse.Constant is null ? whenTrue : whenTrue.Widened();
        return new($"{condition.To(CType.Truth).Bracketed} ? {first.Bracketed} : {whenFalse.Bracketed}", whenTrue.Type, "?");
    }

    public CExpression Not()
    {
        var truth = To(CType.Truth);
        return truth.Contrary is { } text
            ? new(text, CType.Truth, "==") { Contrary = truth.Text }
            : new($"!{truth.Bracketed}", CType.Truth, "!");
    }

    public CExpression Negated() => Type.IsSigned
        ? new(Text[0] == '-' ? $"-({Widened().Text})" : $"-{Widened().Bracketed}", Type, "negate")
        : Binary(Literal(0, Type), "-", this);

    /// <summary>A literal as a pattern of bits.</summary>
    public CExpression Hexadecimal() => Constant is { } bits and > 9 and <= uint.MaxValue
        ? this with { Text = $"0x{bits.ToString("X", CultureInfo.InvariantCulture)}{(Type.IsSigned ? "" : "u")}" }
        : this;

    /// <summary>The same value in another type, or its low bits if it does not fit.</summary>
    public CExpression To(CType type)
    {
        if (type == Type)
        {
            return this;
        }

        if (Constant is { } value)
        {
            return type == CType.Float ? Real(value) : Literal(value, type);
        }

        if (type == CType.Truth)
        {
            return Source?.Type == CType.Truth ? Source : Compare(this, "!=", Literal(0, Type)) with { Source = this };
        }

        if (Type == CType.Truth)
        {
            // A flag's variable holds 0 or 1 already.
            return Source?.To(type) ?? Select(this, Literal(1, type), Literal(0, type)) with { Source = this };
        }

        var keepsLowBits = type != CType.Float && Type != CType.Float && type.Bits <= Type.Bits;
        return Source is not null && type != CType.Float && (keepsLowBits || Source.Type == CType.Truth)
            ? Source.To(type)
            : Cast(type) with { Source = this };
    }

    // MISRA 10.8 lets a cast of an operator's result only narrow it, so any other conversion is a helper's argument.
    CExpression Cast(CType type)
    {
        // GCC looks through a cast that widens a signed value to an unsigned type, and warns of the sign as if it were not there.
        if (Operator is null && Type.IsSigned && !type.IsSigned && type.Bits > Type.Bits)
        {
            return Call("efc_unsigned" + Numbers.Whole(type.Bits), type, this);
        }

        if (Operator is null || (type != CType.Float && type.IsSigned == Type.IsSigned && type.Bits < Type.Bits))
        {
            return new($"({type.Name}){Bracketed}", type);
        }

        var bits = Numbers.Whole(Type.Bits);
        var converted = type == CType.Float ? Call(Type.IsSigned ? "efc_real" : "efc_ureal", type, this)
            : type.Bits > Type.Bits ? Call(Type.Helper("widen"), CType.I64, this)
            : Type.IsSigned ? Call("efc_unsigned" + bits, Type.Modular, this)
            : Call("efc_signed" + bits, Type.Bits == 64 ? CType.I64 : CType.I32, this);
        return converted.To(type);
    }

    CExpression Widened() => Constant is null || Type == CType.Truth ? this : new($"({Type.Name}){Text}", Type);
}
