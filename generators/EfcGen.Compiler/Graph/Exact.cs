using System.Runtime.CompilerServices;

namespace EfcGen.Compiler.Graph;

/// <summary>What each operation means, in double precision.</summary>
internal static class Exact
{
    /// <summary>
    /// The value of an operation whose operands are <paramref name="a"/>, <paramref name="b"/> and <paramref name="c"/>.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static double Apply(Op op, double a, double b = 0, double c = 0) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Negate => -a,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Quotient or Op.VaryingQuotient => Math.Round((a - a % b) / b),
        Op.Remainder or Op.VaryingRemainder => a % b,
        Op.Floor => Math.Floor(a),
        Op.Round => Math.Round(a),
        Op.BitAnd => (long)a & (long)b,
        Op.BitOr => (long)a | (long)b,
        Op.BitXor => (long)a ^ (long)b,
        Op.ShiftRight => (long)a >> (int)b,
        Op.Abs => Math.Abs(a),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Hypot => Math.Sqrt(a * a + b * b),
        Op.Atan2 => Math.Atan2(a == 0 ? 0 : a, b == 0 ? 0 : b), // Exact numbers have no −0.
        Op.Wrap => Wrap(a),
        Op.Subscript => a,
        Op.Less => a < b ? 1 : 0,
        Op.LessOrEqual => a <= b ? 1 : 0,
        Op.Equal => a == b ? 1 : 0,
        Op.And => a != 0 && b != 0 ? 1 : 0,
        Op.Or => a != 0 || b != 0 ? 1 : 0,
        Op.Not => a == 0 ? 1 : 0,
        Op.Select => a != 0 ? b : c,
        _ when RealFunction.Of(op, b) is { } function => function.At(a),
        _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Its value is not a function of its operands alone."),
    };

    public static double Wrap(double radians)
    {
        var wrapped = Math.Abs(radians) < Math.PI ? radians : Math.IEEERemainder(radians, 2 * Math.PI);
        return wrapped >= Math.PI ? -Math.PI : wrapped;
    }
}
