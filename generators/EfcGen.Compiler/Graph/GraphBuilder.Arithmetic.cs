namespace EfcGen.Compiler.Graph;

// Sums are never reassociated or distributed: lowering collects linear terms itself.
internal sealed partial class GraphBuilder
{
    public Node Add(Node a, Node b) => AsWritten(Sum(a, b), Op.Add, a, b);

    public Node Subtract(Node a, Node b) => AsWritten(Difference(a, b), Op.Subtract, a, b);

    Node Sum(Node a, Node b)
    {
        (a, b) = Ordered(a, b);
        return IsConstant(a) ? Make(Op.Add, KindOf(a, b), a, b)
            : Is(b, 0) ? a
            : b.Op == Op.Negate ? Subtract(a, b[0])
            : a.Op == Op.Negate ? Subtract(b, a[0])
            : Make(Op.Add, KindOf(a, b), a, b);
    }

    Node Difference(Node a, Node b) =>
        IsConstant(a) && IsConstant(b) ? Make(Op.Subtract, KindOf(a, b), a, b)
        : Is(b, 0) ? a
        : Is(a, 0) ? Negate(b)
        : a == b ? Constant(0, a.Kind)
        : b.Op == Op.Negate ? Add(a, b[0])
        : Make(Op.Subtract, KindOf(a, b), a, b);

    public Node Negate(Node a) =>
        a.Op == Op.Negate ? a[0]
        : IsScaled(a) ? Multiply(Negate(a[0]), a[1])
        : Make(Op.Negate, a.Kind, a);

    public Node Multiply(Node a, Node b)
    {
        var (fast, slow) = Ordered(a, b);
        if (IsConstant(slow))
        {
            return AsWritten(Scale(slow, fast), Op.Multiply, a, b);
        }

        if (a.Op == Op.Negate || b.Op == Op.Negate)
        {
            return Negate(a.Op == Op.Negate ? Multiply(a[0], b) : Multiply(a, b[0]));
        }

        // k·x·x is read as (k·x)·x, which would hide that a square is not negative.
        if ((SlowFactor(a, b) ?? SlowFactor(b, a)) is var (factor, squared))
        {
            return Multiply(factor, Multiply(squared, squared));
        }

        // Factors that only a setter changes are gathered, so that the step multiplies once.
        if (PaceOf(slow) < PaceOf(fast) && fast.Op == Op.Multiply && PaceOf(fast[0]) < Pace.Step)
        {
            return Multiply(Multiply(slow, fast[0]), fast[1]);
        }

        return PaceOf(slow) < PaceOf(fast)
            ? Make(Op.Multiply, KindOf(a, b), slow, fast)
            : Make(Op.Multiply, KindOf(a, b), fast, slow);
    }

    /// <summary>A product that the source takes in double, so that it need not fit an int even if its factors are integers.</summary>
    public Node RealProduct(Node a, Node b) => Multiply(a, b) switch
    {
        { Op: Op.Multiply, Kind: Kind.Integer } whole when whole != a && whole != b =>
            AsWritten(Make(Op.Multiply, Kind.Real, whole[0], whole[1]), Op.Multiply, a, b),
        var product => product,
    };

    /// <summary>Real division.</summary>
    public Node Divide(Node a, Node b) =>
        IsConstant(b) && !IsConstant(a) ? AsWritten(Multiply(Constant(1 / b.Value), a), Op.Divide, a, b) : Make(Op.Divide, Kind.Real, a, b);

    /// <summary><paramref name="a"/> over a constant that is not 0, rounded towards zero.</summary>
    public Node Quotient(Node a, double divisor) =>
        divisor < 0 ? Negate(Quotient(a, -divisor))
        : divisor == 1 && a.Kind == Kind.Integer ? a
        : Make(Op.Quotient, Kind.Integer, a, Number(divisor, a.Kind));

    /// <summary>C#'s %, by a constant that is not 0.</summary>
    public Node Remainder(Node a, double divisor)
    {
        var modulus = Number(Math.Abs(divisor), a.Kind);
        return Make(Op.Remainder, KindOf(a, modulus), a, modulus);
    }

    /// <summary>C#'s / of whole numbers, or the same of real ones, by a divisor that changes.</summary>
    public Node Quotient(Node a, Node divisor) => Make(Op.VaryingQuotient, Kind.Integer, a, divisor);

    /// <summary>C#'s %, by a divisor that changes.</summary>
    public Node Remainder(Node a, Node divisor) => Make(Op.VaryingRemainder, KindOf(a, divisor), a, divisor);

    public Node Floor(Node a) => a.Kind == Kind.Integer ? a : Make(Op.Floor, Kind.Integer, a);

    public Node Round(Node a) => a.Kind == Kind.Integer ? a : Make(Op.Round, Kind.Integer, a);

    public Node Abs(Node a) => a.Op switch
    {
        Op.Negate => Abs(a[0]),
        Op.Abs or Op.Sqrt or Op.Hypot or Op.Exp => a,
        _ => Make(Op.Abs, a.Kind, a),
    };

    public Node Sqrt(Node a)
    {
        if (a.Op != Op.Add || RootOf(a[0]) is not { } x || RootOf(a[1]) is not { } y)
        {
            return a.IsSquare ? Abs(a[0]) : Make(Op.Sqrt, Kind.Real, a);
        }

        // The squares go, so the length must say if they were calls of Pow.
        return Hypot(x, y, a.Operands.Concat(a.Operands.SelectMany(square => square.Operands)).Any(node => node.IsSquare
            && node.Origin.IsBeyondFirstPass));
    }

    public Node Hypot(Node x, Node y, bool isBeyondFirstPass = false)
    {
        (x, y) = Ordered(x, y);
        if (Is(y, 0))
        {
            return Abs(x);
        }

        return isBeyondFirstPass ? Intern(Op.Hypot, Kind.Real, [x, y], isBeyondFirstPass: true) : Make(Op.Hypot, Kind.Real, x, y);
    }

    /// <summary>A <see cref="RealFunction"/>.</summary>
    public Node Function(Op op, Node a) => Make(op, Kind.Real, a);

    public Node Function(Op op, Node a, double parameter) => Make(op, Kind.Real, a, Constant(parameter));

    public Node Atan2(Node y, Node x) => Make(Op.Atan2, Kind.Real, y, x);

    public Node Wrap(Node a) => facts[a.Id].IsWrapped ? a : Make(Op.Wrap, Kind.Real, a);

    Node Scale(Node factor, Node a) =>
        IsConstant(a) ? Make(Op.Multiply, KindOf(factor, a), factor, a)
        : factor.Value == 0 ? Constant(0, KindOf(factor, a))
        : factor.Value == 1 ? a
        : factor.Value == -1 ? Negate(a)
        : a.Op == Op.Negate ? Scale(Negate(factor), a[0])
        : IsScaled(a) ? Multiply(Multiply(factor, a[0]), a[1])
        : Make(Op.Multiply, KindOf(factor, a), factor, a);

    /// <summary>k and x, if <paramref name="product"/> is k·x for a k that changes less often than x.</summary>
    (Node Factor, Node Squared)? SlowFactor(Node product, Node x) =>
        product.Op == Op.Multiply && product[1] == x && PaceOf(product[0]) < PaceOf(x) ? (product[0], x) : null;

    Node? RootOf(Node term) =>
        term.IsSquare ? term[0]
        : IsScaled(term) && term[0].Value > 0 && term[1].IsSquare ? Multiply(Constant(Math.Sqrt(term[0].Value)), term[1][0])
        : null;

    /// <summary>A constant of the kind wanted, if it can be.</summary>
    Node Number(double value, Kind kind) => Constant(value, value == Math.Floor(value) ? kind : Kind.Real);

    static bool IsScaled(Node node) => node.Op == Op.Multiply && IsConstant(node[0]);
}
