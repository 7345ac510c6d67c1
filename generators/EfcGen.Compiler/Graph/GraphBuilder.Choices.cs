namespace EfcGen.Compiler.Graph;

internal sealed partial class GraphBuilder
{
    public Node Less(Node a, Node b) =>
        !IsConstant(a) && (a == b || IsFloor(b)) ? Boolean(false)
        : !IsConstant(b) && IsCeiling(a) ? Boolean(false)
        : IsConstant(a) != IsConstant(b) && (IsFloor(a) || IsCeiling(b)) ? Boolean(true)
        : AsComparisonOfCounts(Op.Less, a, b) ?? Make(Op.Less, Kind.Boolean, a, b);

    public Node LessOrEqual(Node a, Node b) =>
        IsConstant(a) && IsConstant(b) ? Make(Op.LessOrEqual, Kind.Boolean, a, b) : Not(Less(b, a));

    public Node Equal(Node a, Node b)
    {
        (a, b) = Ordered(a, b);
        return a == b && !IsConstant(a) ? Boolean(true)
            : a.Kind == Kind.Boolean ? Select(b, a, Not(a))
            : AsComparisonOfCounts(Op.Equal, a, b) ?? Make(Op.Equal, Kind.Boolean, a, b);
    }

    public Node Not(Node a) => a.Op switch
    {
        Op.Not => a[0],
        Op.Less => Make(Op.LessOrEqual, Kind.Boolean, a[1], a[0]),
        Op.LessOrEqual => Make(Op.Less, Kind.Boolean, a[1], a[0]),
        _ => Make(Op.Not, Kind.Boolean, a),
    };

    public Node And(Node a, Node b) => Connect(Op.And, a, b, decisive: false);

    public Node Or(Node a, Node b) => Connect(Op.Or, a, b, decisive: true);

    public Node Min(Node a, Node b) => Limit(Op.Min, a, b);

    public Node Max(Node a, Node b)
    {
        // A clamp has its lower limit inside, whichever was written first.
        (a, b) = Ordered(a, b);
        var (inner, lo) = b.Op == Op.Min && a.Op != Op.Min ? (b, a) : (a, b);
        if (inner.Op == Op.Min && inner[0].Op != Op.Max && !IsFloor(lo))
        {
            if (IsAtMost(lo, inner[1]))
            {
                return Clamp(inner[0], lo, inner[1]);
            }

            if (IsAtMost(lo, inner[0]))
            {
                return Clamp(inner[1], lo, inner[0]);
            }
        }

        return AreOpposite(a, b) ? Abs(a) : Limit(Op.Max, a, b);
    }

    public Node Clamp(Node a, Node lo, Node hi) => Limit(Op.Min, Limit(Op.Max, a, lo), hi);

    public Node Clamp(Node a, Interval range, Kind kind) => Clamp(a, Constant(range.Lo, kind), Constant(range.Hi, kind));

    public Node Sign(Node a)
    {
        var zero = Constant(0, a.Kind);
        var (plus, minus) = (Constant(1, Kind.Integer), Constant(-1, Kind.Integer));
        return Select(Less(zero, a), plus, Select(Less(a, zero), minus, Constant(0, Kind.Integer)));
    }

    public Node Select(Node condition, Node whenTrue, Node whenFalse)
    {
        if (IsConstant(condition))
        {
            return condition.Value != 0 ? whenTrue : whenFalse;
        }

        if (condition.Op is Op.Not or Op.LessOrEqual)
        {
            return Select(Not(condition), whenFalse, whenTrue);
        }

        whenTrue = whenTrue.Op == Op.Select && whenTrue[0] == condition ? whenTrue[1] : whenTrue;
        whenFalse = whenFalse.Op == Op.Select && whenFalse[0] == condition ? whenFalse[2] : whenFalse;
        return Same(whenTrue, whenFalse) ? whenTrue
            : whenTrue.Kind == Kind.Boolean ? SelectBoolean(condition, whenTrue, whenFalse)
            : (condition.Op == Op.Less ? AsLimit(condition[0], condition[1], whenTrue, whenFalse) : null)
                ?? AsOneWrite(condition, whenTrue, whenFalse)
                ?? Intern(Op.Select, KindOf(whenTrue, whenFalse), [condition, whenTrue, whenFalse]);
    }

    /// <summary>A select on the method that is called. It is never simplified, so that <see cref="Methods"/> can take it apart.</summary>
    public Node Dispatch(Node selector, int method, Node whenCalled, Node otherwise) =>
        Intern(Op.Select, KindOf(whenCalled, otherwise), [Equal(selector, Constant(method, Kind.Integer)), whenCalled, otherwise]);

    Node SelectBoolean(Node condition, Node whenTrue, Node whenFalse) =>
        Is(whenTrue, 1) || whenTrue == condition ? Or(condition, whenFalse)
        : Is(whenFalse, 0) || whenFalse == condition ? And(condition, whenTrue)
        : Is(whenTrue, 0) ? And(Not(condition), whenFalse)
        : Is(whenFalse, 1) ? Or(Not(condition), whenTrue)
        : Intern(Op.Select, Kind.Boolean, [condition, whenTrue, whenFalse]);

    /// <summary><c>a &lt; b ? t : f</c> as a minimum, a maximum, the outer half of a clamp or a magnitude, if it is one.</summary>
    Node? AsLimit(Node a, Node b, Node t, Node f)
    {
        bool Raised(Node value, Node x, Node hi) => Same(value, x) || (OtherOperand(Op.Max, value, x) is { } lo && IsAtMost(lo, hi));
        bool Lowered(Node value, Node x, Node lo) => Same(value, x) || (OtherOperand(Op.Min, value, x) is { } hi && IsAtMost(lo, hi));
        bool IsGap(Node value) => (Is(a, 0) && value == b) || (value.Op == Op.Subtract && Same(value[0], b) && Same(value[1], a));

        return (Same(f, b) && Raised(t, a, b)) || (Same(t, a) && Raised(f, b, a)) ? Min(t, f)
            : (Same(f, a) && Lowered(t, b, a)) || (Same(t, b) && Lowered(f, a, b)) ? Max(t, f)
            : !AreOpposite(t, f) ? null
            : IsGap(t) ? Abs(t)
            : Is(b, 0) && f == a ? Abs(f)
            : null;
    }

    Node Limit(Op op, Node a, Node b)
    {
        (a, b) = Ordered(a, b);
        var isIdle = !IsConstant(a) && (a == b || (op == Op.Min ? IsCeiling(b) : IsFloor(b)));
        return isIdle ? a : Make(op, KindOf(a, b), a, b);
    }

    Node Connect(Op op, Node a, Node b, bool decisive)
    {
        (a, b) = Ordered(a, b);
        return IsConstant(b) ? ((b.Value != 0) == decisive ? b : a)
            : a == b ? a
            : AreContrary(a, b) || AreContrary(b, a) ? Boolean(decisive)
            : Make(op, Kind.Boolean, a, b);
    }

    bool IsAtMost(Node lo, Node hi) => Bounds(lo).Hi <= Bounds(hi).Lo;

    static Node? OtherOperand(Op op, Node node, Node operand) =>
        node.Op != op ? null : node[0] == operand ? node[1] : node[1] == operand ? node[0] : null;

    static bool AreContrary(Node a, Node b) =>
        (a.Op == Op.Not && a[0] == b) || (a.Op == Op.Less && b.Op == Op.LessOrEqual && a[0] == b[1] && a[1] == b[0]);

    static bool AreOpposite(Node a, Node b) =>
        (a.Op == Op.Negate && a[0] == b)
        || (b.Op == Op.Negate && b[0] == a)
        || (IsScaled(a) && IsScaled(b) && a[1] == b[1] && a[0].Value == -b[0].Value)
        || (a.Op == Op.Subtract && b.Op == Op.Subtract && a[0] == b[1] && a[1] == b[0]);

    // A search for the least or the greatest starts from one of these, and a limit that is one of these is no limit.
    static bool IsCeiling(Node node) => IsConstant(node) && node.Value >= double.MaxValue;

    static bool IsFloor(Node node) => IsConstant(node) && node.Value <= double.MinValue;
}
