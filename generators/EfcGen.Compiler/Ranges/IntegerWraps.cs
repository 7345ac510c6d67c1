using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Decides which of a design's <see cref="Op.Overflow"/> and <see cref="Op.Saturate"/> nodes can act. The analysis sees more
/// without them, so it supposes that none does, and puts back those for which that fails until the supposition holds.
/// </summary>
internal static class IntegerWraps
{
    /// <summary>For this many rounds only the first overflows are put back, since what follows them may then fit.</summary>
    const int CarefulRounds = 6;

    /// <summary>The ranges of the design without the wraps that are proven idle.</summary>
    public static Solution Solve(Design design, CancellationToken cancellation)
    {
        var absent = new HashSet<Node>(design.Nodes.Where(IsWrap));
        var hasRetreated = false;
        for (var round = 0; ; round++)
        {
            var solution = new Solution(Without(design, absent), cancellation);
            var copies = Copies(design, absent, solution.Design);
            bool IsIdle(Node wrap) =>
                Fits(wrap, absent.Contains(wrap) ? solution[copies[wrap.Id]].Value : solution[copies[wrap.Id]].Operands[0]);

            var acting = absent.Where(wrap => !IsIdle(wrap)).ToList();
            var idle = design.Nodes.Where(node => IsWrap(node) && !absent.Contains(node) && IsIdle(node)).ToList();
            if (acting.Count > 0)
            {
                absent.ExceptWith(round < CarefulRounds ? Earliest(acting, design) : acting);
            }
            else if (idle.Count > 0 && !hasRetreated)
            {
                hasRetreated = true;
                absent.UnionWith(idle);
            }
            else
            {
                return solution;
            }
        }
    }

    public static Design Without(Design design, IEnumerable<Node> wraps) =>
        Rewrite.Apply(design, wraps.ToDictionary(wrap => wrap, wrap => (Func<Rewrite, Node>)(graph => graph.Copy(wrap[0]))));

    public static IEnumerable<Problem> Warnings(Solution solution) => Suspects(solution).Select(wrap => Hazards.At(
        wrap, solution.Design, Rules.Wraps,
        $"'{wrap.Origin.Text}' can overflow its {wrap.WholeType}, and then wraps, in firmware as in C#. If it is meant to, write it in "
        + "unchecked(...). If not, compute it in double, or bound it: a state takes [Limit(min, max)]."));

    /// <summary>The wraps that do not look meant: nothing says so, and their result is used as a number, not only as bits.</summary>
    public static IEnumerable<Node> Suspects(Solution solution)
    {
        var design = solution.Design;
        bool IsWhole(Extent range, Node wrap) => !range.IsEmpty && range.Span.Width >= wrap.WholeType.Range.Width;
        bool IsElapsed(Node wrap) => wrap[0].Op == Op.Subtract && solution[wrap[0]].Operands.All(range => IsWhole(range, wrap));
        bool IsMeant(Node node) =>
            node.Op == Op.Overflow && (node.Origin.Intent == Intent.Wraps || !IsWhole(solution[node].Value, node) || IsElapsed(node));
        bool Passes(Node node) =>
            node.Kind == Kind.Integer && (WholeType.IsModular(node) || node.Op is Op.Overflow or Op.ShiftRight or Op.Select or Op.State);

        // Two clocks may be equal across a wrap. A counter that has wrapped past a constant has missed it.
        static bool ReadsBits(Node node) =>
            node.Op is Op.BitAnd or Op.BitOr or Op.BitXor || (node.Op == Op.Equal && node[1].Op != Op.Constant);
        var readers = design.Nodes.Where(node => !Passes(node) && !ReadsBits(node));
        var pending = new Stack<Node>(readers.SelectMany(node => node.Operands).Concat(design.Outputs.Select(output => output.Value)));
        HashSet<Node> numbers = [];
        while (pending.Count > 0)
        {
            if (pending.Pop() is var node && Passes(node) && !IsMeant(node) && numbers.Add(node))
            {
                foreach (var source in node.Op == Op.State ? [design.States[node.Index].Next] : node.Operands)
                {
                    pending.Push(source);
                }
            }
        }

        return numbers.Where(node => node is { Op: Op.Overflow, Origin.Intent: Intent.Unstated }).OrderBy(node => node.Id);
    }

    /// <summary>By node: whether its value is needed whole. Of a sum or a product that only wraps read, the low bits will do.</summary>
    public static bool[] NeedAllBits(Design design)
    {
        var needs = new bool[design.Nodes.Count];
        foreach (var result in design.Outputs.Select(output => output.Value).Concat(design.States.Select(state => state.Next)))
        {
            needs[result.Id] = true;
        }

        foreach (var node in design.Nodes.Reverse())
        {
            needs[node.Id] |= !WholeType.IsModular(node);
            foreach (var operand in node.Op != Op.Overflow && needs[node.Id] ? node.Operands : [])
            {
                needs[operand.Id] = true;
            }
        }

        return needs;
    }

    static bool IsWrap(Node node) => node.Op is Op.Overflow or Op.Saturate;

    /// <summary>A conversion drops the fraction before it looks at the size.</summary>
    static bool Fits(Node wrap, Extent range) => range.IsEmpty || wrap.WholeType.Holds(range.Span.Map(Math.Truncate));

    /// <summary>By node of a design: what stands for it once some wraps are gone. No other node goes, and the order stays.</summary>
    static Node[] Copies(Design design, HashSet<Node> absent, Design lean)
    {
        var (copies, count) = (new Node[design.Nodes.Count], 0);
        foreach (var node in design.Nodes)
        {
            copies[node.Id] = absent.Contains(node) ? copies[node[0].Id] : lean.Nodes[count++];
        }

        return copies;
    }

    /// <summary>Those that depend on no other, except round a loop.</summary>
    static IEnumerable<Node> Earliest(List<Node> wraps, Design design)
    {
        var loops = Components.Of(design, node => node.Operands);
        var (holds, follows) = (new bool[loops.Members.Count], new bool[loops.Members.Count]);
        wraps.ForEach(wrap => holds[loops[wrap.Id]] = true);
        for (var loop = 0; loop < follows.Length; loop++)
        {
            follows[loop] = loops.Members[loop].Select(id => design.Nodes[id])
                .SelectMany(node => node.Op == Op.State ? [design.States[node.Index].Next] : node.Operands)
                .Select(source => loops[source.Id])
                .Any(earlier => earlier != loop && (holds[earlier] || follows[earlier]));
        }

        return wraps.Where(wrap => !follows[loops[wrap.Id]]);
    }
}
