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

    Abs,

    /// <summary>A constant limit is the second operand. Every clamp, however it was spelt, is these two.</summary>
    Min,
    Max,

    Sqrt,

    /// <summary>√(x² + y²).</summary>
    Hypot,
    Sin,
    Cos,
    Atan,

    /// <summary>Of (y, x), in [−π, π]; 0 at the origin.</summary>
    Atan2,
    Tanh,
    Exp,

    /// <summary>Radians brought into [−π, π).</summary>
    Wrap,

    /// <summary>The first operand, an integer that must be proven to index an array whose length is the second, a constant.</summary>
    Subscript,

    /// <summary>The entry of <see cref="Node.Table"/> at the operand, which is a <see cref="Subscript"/>.</summary>
    Element,

    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,

    /// <summary>(condition, whenTrue, whenFalse).</summary>
    Select,
}
