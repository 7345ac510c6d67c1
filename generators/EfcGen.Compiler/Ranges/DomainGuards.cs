using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Makes the values between bounded states and ports saturate: a divisor is held just off 0, and an argument within its
/// function's domain. The guards become part of the graph, so that every later stage and every format sees them.
/// </summary>
internal static class DomainGuards
{
    /// <summary>
    /// As a share of a value's range, this is below the last bit of any port or state. A product of two resolves its square.
    /// </summary>
    const double Nearest = 1.0 / (1L << 32);

    /// <summary>The product of two values of this size is not yet <see cref="Hazards.Huge"/>.</summary>
    const double Largest = 1e29;

    /// <summary>The design with guards, and a warning for each; null if it needs none.</summary>
    public static Design? Apply(Solution solution, List<Problem> warnings)
    {
        var design = solution.Design;
        Dictionary<Node, Func<Rewrite, Node>> guards = [];
        HashSet<Node> divisors = [];
        void Warn(Node node, string cause, string remedy) => warnings.Add(Hazards.At(node, design, Rules.Saturates, $"{cause}. {remedy}"));

        foreach (var node in design.Nodes)
        {
            if (node is { Op: Op.Saturate, Origin.Intent: not Intent.Checked })
            {
                Warn(node, $"'{node.Origin.Text}' converts a value that ranges {Hazards.Show(solution[node].Operands[0])} to {node.WholeType}",
                    "Firmware saturates, as .NET does from version 9 on. Bound the value with Math.Clamp.");
                guards[node] = graph => Clamp(graph, graph.Copy(node[0]), node.WholeType.Range, node.Origin);
            }
            else if (Hazards.Undefined(node, solution[node]) is { } hazard)
            {
                // The components of a vector are divided by one length, which is named once.
                if (node.Function is not null || divisors.Add(node[1]))
                {
                    var outcome = node.Operands.All(operand => operand.Kind == Kind.Integer) && node.Kind == Kind.Integer
                        ? "throw"
                        : "give an infinity or NaN";
                    Warn(node, hazard.Cause, $"Plain C# can then {outcome}, where firmware saturates. {hazard.Remedy}");
                }

                guards[node] = graph => Defined(graph, node, solution[node]);
            }
        }

        foreach (var node in guards.Count > 0 ? [] : design.Nodes.Where(node => Hazards.IsHuge(solution[node].Value)))
        {
            if (Hazards.Excessive(node, solution[node]) is { } hazard)
            {
                Warn(node, hazard.Cause, $"Firmware saturates there. {hazard.Remedy}");
            }

            if (node.Operands.Count > 0)
            {
                guards[node] = graph => Moderated(graph, node, solution[node]);
            }
        }

        return guards.Count == 0 ? null : Rewrite.Apply(design, guards);
    }

    static Node Defined(Rewrite graph, Node node, Finding finding)
    {
        var first = graph.Copy(node[0]);
        if (node.Function is not { } function)
        {
            var isWhole = node.Op != Op.Divide && node[1].Kind == Kind.Integer;
            var divisor = finding.Operands[1].Span;
            return graph.With(
                node, first, OffZero(graph, graph.Copy(node[1]), divisor, isWhole ? 1 : Least(node[1], divisor), node.Origin));
        }

        if (node.Op == Op.Tan)
        {
            return graph.Make(Op.Divide, node.Origin, graph.Make(Op.Sin, Kind.Real, node.Origin, first),
                graph.Make(Op.Cos, Kind.Real, node.Origin, first));
        }

        var domain = double.IsInfinity(function.At(0)) ? Interval.AtLeast(Least(node[0], finding.Operands[0].Span)) : function.Domain;
        return graph.With(node, [Clamp(graph, first, domain, node.Origin), .. node.Operands.Skip(1).Select(graph.Copy)]);
    }

    /// <summary>So near 0 that the guard moves no value that its operands can tell from 0.</summary>
    static double Least(Node value, Interval range) =>
        Math.Pow(Nearest, Math.Max(1,
            Math.Min(Degree(value, depth: 6), 3))) * (range.Magnitude is > 1 / Hazards.Huge and < Hazards.Huge ? range.Magnitude : 1);

    /// <summary>Of a value as a polynomial in whatever is not a sum or a product.</summary>
    static double Degree(Node value, int depth) => value.Op switch
    {
        Op.Constant => 0,
        Op.Multiply when depth > 0 => value.Operands.Sum(operand => Degree(operand, depth - 1)),
        Op.Add or Op.Subtract or Op.Negate or Op.Abs when depth > 0 => value.Operands.Max(operand => Degree(operand, depth - 1)),
        _ => 1,
    };

    static Node OffZero(Rewrite graph, Node value, Interval range, double least, Origin origin)
    {
        Node Above() => Clamp(graph, value, Interval.AtLeast(least), origin);
        Node Below() => Clamp(graph, value, Interval.AtMost(-least), origin);
        if (range.Lo >= 0 || range.Hi <= 0)
        {
            return range.Lo >= 0 ? Above() : Below();
        }

        var isNegative = graph.Make(Op.Less, Kind.Boolean, origin, value, graph.Constant(0, origin, value.Kind));
        var (below, above) = (Below(), Above());
        return graph.Make(Op.Select, above.Kind, origin, isNegative, below, above);
    }

    /// <summary>The operation on operands that are held to where its result can be stored.</summary>
    static Node Moderated(Rewrite graph, Node node, Finding finding)
    {
        Node Held(int at)
        {
            var (operand, range) = (graph.Copy(node[at]), finding.Operands[at].Span);
            if (operand.Op == Op.Constant || range.IsEmpty)
            {
                return operand;
            }

            var limits = Interval.Around(Largest).Refine(range).Map(end => node.Function is { } function ? Tame(function, end) : end);
            limits = new(
                limits.Lo > range.Lo ? limits.Lo : double.NegativeInfinity, limits.Hi < range.Hi ? limits.Hi : double.PositiveInfinity);
            operand = Clamp(graph, operand, limits, node.Origin);
            var isTinyDivisor = node.Op == Op.Divide && at == 1 && finding.Clearance < 1 / Largest;
            return isTinyDivisor ? OffZero(graph, operand, range, 1 / Largest, node.Origin) : operand;
        }

        return graph.With(node, [.. node.Operands.Select((_, at) => Held(at))]);
    }

    /// <summary>The argument, halved until the function of it can be stored.</summary>
    static double Tame(RealFunction function, double x)
    {
        while (Math.Abs(function.At(x)) > Largest && Math.Abs(x) > 1 / Largest)
        {
            x /= 2;
        }

        return x;
    }

    /// <summary>A value within limits, either of which may be infinite.</summary>
    static Node Clamp(Rewrite graph, Node value, Interval limits, Origin origin)
    {
        Node Limited(Op op, Node inner, double limit)
        {
            var kind = limit == Math.Floor(limit) ? inner.Kind : Kind.Real;
            return double.IsInfinity(limit) ? inner : graph.Make(op, kind, origin, inner, graph.Constant(limit, origin, kind));
        }

        return Limited(Op.Min, Limited(Op.Max, value, limits.Lo), limits.Hi);
    }
}
