using EfcGen.Compiler.Graph.Calculus;

namespace EfcGen.Compiler.Graph;

/// <summary>What a value is. Booleans are 0 and 1; an enum is an integer; an angle is a real that was wrapped.</summary>
internal enum Kind
{
    Real,
    Integer,
    Boolean,
}

/// <summary>The operations of the real graph, on exact numbers.</summary>
internal enum Op
{
    /// <summary><see cref="Node.Value"/>.</summary>
    Constant,

    /// <summary>The input, tunable or state (as the step finds it) at <see cref="Node.Index"/>.</summary>
    Input,
    Tunable,
    State,

    Add,
    Subtract,
    Negate,

    /// <summary>A constant factor is the first operand. A square has the same node twice.</summary>
    Multiply,

    /// <summary>Real division, never by a constant.</summary>
    Divide,

    /// <summary>The first operand over the second, a positive constant, rounded towards zero. A cast to int divides by 1.</summary>
    Quotient,

    /// <summary>What <see cref="Quotient"/> leaves, with the sign of the first operand, as C#'s %.</summary>
    Remainder,

    /// <summary>As <see cref="Quotient"/> and <see cref="Remainder"/>, by a divisor of either sign that is not a constant.</summary>
    VaryingQuotient,
    VaryingRemainder,

    /// <summary>The greatest whole number that is not above the operand.</summary>
    Floor,

    /// <summary>The nearest whole number, and of two the even one.</summary>
    Round,

    /// <summary>A whole number brought into <see cref="Node.WholeType"/> by dropping its high bits, as C# does.</summary>
    Overflow,

    /// <summary>A number held within <see cref="Node.WholeType"/>, before a cast. Range analysis drops it, or makes it a clamp.</summary>
    Saturate,

    /// <summary>On two's complement bits. Until range analysis, these and the shift may have their value as a third operand.</summary>
    BitAnd,
    BitOr,
    BitXor,

    /// <summary>(value, count): a whole number over 2^count, rounded down.</summary>
    ShiftRight,

    Abs,

    /// <summary>A constant limit is the second operand. Every clamp, however it was spelt, is these two.</summary>
    Min,
    Max,

    /// <summary>√(x² + y²).</summary>
    Hypot,

    /// <summary>Of (y, x), in [−π, π]; 0 at the origin.</summary>
    Atan2,

    [Function(typeof(Sqrt))] Sqrt,
    [Function(typeof(Cbrt))] Cbrt,
    [Function(typeof(Power))] Power,
    [Function(typeof(Exp))] Exp,
    [Function(typeof(Raise))] Raise,
    [Function(typeof(Log))] Log,
    [Function(typeof(Sin))] Sin,
    [Function(typeof(Cos))] Cos,
    [Function(typeof(Tan))] Tan,
    [Function(typeof(Sinc))] Sinc,
    [Function(typeof(Asin))] Asin,
    [Function(typeof(Acos))] Acos,
    [Function(typeof(Atan))] Atan,
    [Function(typeof(Sinh))] Sinh,
    [Function(typeof(Cosh))] Cosh,
    [Function(typeof(Tanh))] Tanh,

    /// <summary>Radians brought into [−π, π).</summary>
    Wrap,

    /// <summary>The first operand, an integer that must be proven to index an array whose length is the second, a constant.</summary>
    Subscript,

    /// <summary>The entry of <see cref="Node.Table"/> at the operand, which is a <see cref="Subscript"/>.</summary>
    Element,

    /// <summary>
    /// Its operands, which are states and constants, as one array. This and the next never leave the frontend: see
    /// <see cref="RingBuffers"/>.
    /// </summary>
    Array,

    /// <summary>The element of an <see cref="Array"/> at a <see cref="Subscript"/>.</summary>
    Tap,

    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,

    /// <summary>(condition, whenTrue, whenFalse).</summary>
    Select,
}
