namespace EfcGen.Compiler.Graph;

/// <summary>How often a value can change.</summary>
internal enum Pace
{
    Never,
    Tuning,
    Step,
}

/// <summary>The little that is known of a node as it is made, which is enough to tell when a rewrite is valid.</summary>
/// <param name="Bounds">Loose bounds that hold whatever the state is.</param>
/// <param name="Pace">How often it can change.</param>
/// <param name="IsWrapped">Whether it is already in [−π, π).</param>
internal readonly record struct Facts(Interval Bounds, Pace Pace, bool IsWrapped)
{
    public static readonly Interval Anything = new(double.NegativeInfinity, double.PositiveInfinity);

    public static Facts Of(Node node, Func<Node, Facts> known)
    {
        var pace = Pace.Never;
        foreach (var operand in node.Operands)
        {
            pace = known(operand).Pace > pace ? known(operand).Pace : pace;
        }

        var isWrapped = node.Op switch
        {
            Op.Wrap => true,
            Op.Constant => node.Value is >= -Math.PI and < Math.PI,
            Op.Select => known(node[1]).IsWrapped && known(node[2]).IsWrapped,
            _ => false,
        };
        return new(BoundsOf(node, position => known(node[position]).Bounds), pace, isWrapped);
    }

    // A bound that is NaN fails every comparison, and so allows no rewrite.
    static Interval BoundsOf(Node node, Func<int, Interval> of) => node.Op switch
    {
        Op.Constant => new(node.Value, node.Value),
        Op.Negate => new(-of(0).Hi, -of(0).Lo),
        Op.Add => new(of(0).Lo + of(1).Lo, of(0).Hi + of(1).Hi),
        Op.Subtract => new(of(0).Lo - of(1).Hi, of(0).Hi - of(1).Lo),
        Op.Multiply when of(0).Lo >= 0 && of(1).Lo >= 0 => new(of(0).Lo * of(1).Lo, of(0).Hi * of(1).Hi),
        Op.Multiply when of(0).Hi < 0 && of(1).Lo >= 0 => new(of(0).Lo * of(1).Hi, of(0).Hi * of(1).Lo),
        Op.Multiply when node[0] == node[1] => Anything with { Lo = 0 },
        Op.Divide when of(0).Lo >= 0 && of(1).Lo >= 0 => Anything with { Lo = 0 },
        Op.Quotient => new(Math.Truncate(of(0).Lo / node[1].Value), Math.Truncate(of(0).Hi / node[1].Value)),
        Op.Remainder => new(of(0).Lo >= 0 ? 0 : -node[1].Value, node[1].Value - (node.Kind == Kind.Integer ? 1 : 0)),
        Op.VaryingQuotient or Op.VaryingRemainder when of(0).Lo >= 0 && of(1).Lo >= 0 => Anything with { Lo = 0 },
        Op.Floor => of(0).Map(Math.Floor),
        Op.Round => of(0).Map(Math.Round),
        Op.Abs or Op.Sqrt or Op.Hypot or Op.Exp or Op.Power or Op.Raise or Op.Cosh => Anything with { Lo = 0 },
        Op.Overflow => node.WholeType.Range,
        Op.Saturate => node.WholeType.Range.Refine(of(0)),
        Op.BitAnd or Op.BitOr or Op.BitXor or Op.ShiftRight when node.Operands.Count == 3 => of(2),
        Op.BitAnd when of(0).Lo >= 0 || of(1).Lo >= 0 => new(0, of(of(1).Lo >= 0 ? 1 : 0).Hi),
        Op.BitOr or Op.BitXor when of(0).Lo >= 0 && of(1).Lo >= 0 && of(0).Hull(of(1)).Hi is var most and <= uint.MaxValue =>
            new(0, Enumerable.Range(0, 33).Select(bits => (1L << bits) - 1).First(ones => ones >= most)),
        Op.ShiftRight => of(0).Hull(default),
        Op.Min => new(Math.Min(of(0).Lo, of(1).Lo), Math.Min(of(0).Hi, of(1).Hi)),
        Op.Max => new(Math.Max(of(0).Lo, of(1).Lo), Math.Max(of(0).Hi, of(1).Hi)),
        Op.Select => new(Math.Min(of(1).Lo, of(2).Lo), Math.Max(of(1).Hi, of(2).Hi)),
        _ => Anything,
    };
}
