using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Values;

/// <summary>Reads one of several values by a selector that varies: a table for constants, and otherwise a chain of selects.</summary>
/// <param name="graph">Makes the nodes.</param>
/// <param name="cursor">Counts the work.</param>
/// <param name="blend">As <see cref="Memory.Blend"/>.</param>
internal sealed class Picker(GraphBuilder graph, Cursor cursor, Func<Node, Value, Value, Value> blend)
{
    /// <summary>Through how many writes and branches of this step an element is traced. Each branch doubles the work.</summary>
    const int MostWritesBack = 4;

    /// <summary>A filter reads its coefficients and its samples in turn, hundreds of times, with no change between.</summary>
    const int MostRemembered = 8;

    readonly List<(IReadOnlyList<Value> Options, Func<Node, Value> Read)> recent = [];

    /// <summary>Given the first state of a long array: whether to read it as an <see cref="Op.Tap"/>.</summary>
    public Func<Node, bool> IsTapped { get; set; } = _ => false;

    public Node Selects(Node selector, int index) => graph.Equal(selector, graph.Constant(index, selector.Kind));

    public Value Pick(Node selector, IReadOnlyList<Value> options)
    {
        if (selector.Op != Op.Subscript)
        {
            return options[0] is Compound first && options.All(option => option is Compound)
                ? first with { Fields = [.. Columns(options).Select(column => Pick(selector, column))] }
                : Chain(selector, options);
        }

        var read = recent.Find(known => AreSame(known.Options, options)).Read;
        if (read is null)
        {
            recent.Insert(0, (options, read = Reader(options, MostWritesBack)));
            recent.RemoveRange(Math.Min(recent.Count, MostRemembered), Math.Max(0, recent.Count - MostRemembered));
        }

        return read(selector);
    }

    static bool AreSame(IReadOnlyList<Value> a, IReadOnlyList<Value> b)
    {
        var index = 0;
        while (a.Count == b.Count && index < a.Count && ReferenceEquals(a[index], b[index]))
        {
            index++;
        }

        return index == a.Count;
    }

    static IEnumerable<List<Value>> Columns(IReadOnlyList<Value> structs) => Enumerable.Range(0, ((Compound)structs[0]).Fields.Count)
        .Select(field => structs.Select(option => ((Compound)option).Fields[field]).ToList());

    /// <summary>How to read the options at any subscript.</summary>
    Func<Node, Value> Reader(IReadOnlyList<Value> options, int depth)
    {
        cursor.Spend(options.Count);
        if (options.All(option => option.Known is not null))
        {
            return Table(options);
        }

        if (options[0] is Compound first && options.All(option => option is Compound))
        {
            var columns = Columns(options).Select(column => Reader(column, MostWritesBack)).ToList();
            return subscript => first with { Fields = [.. columns.Select(column => column(subscript))] };
        }

        var nodes = options.OfType<Scalar>().Select(option => option.Node).ToList();
        if (nodes.Count == options.Count && depth > 0 && BeforeWrite(nodes, depth - 1) is { } earlier)
        {
            return earlier;
        }

        if (nodes.Count < options.Count || !RingBuffers.CanTap(nodes) || !IsTapped(RingBuffers.FirstState(nodes)))
        {
            return subscript => Chain(subscript, options);
        }

        var array = graph.ArrayOf(nodes);
        return subscript => graph.Tap(array, subscript);
    }

    Func<Node, Value> Table(IReadOnlyList<Value> options)
    {
        var kinds = options.Select(option => ((Scalar)option).Node.Kind).Distinct().ToList();
        double[] table = [.. options.Select(option => option.Known ?? 0)];
        return subscript =>
        {
            var entry = graph.Element(table, kinds.Contains(Kind.Real) ? Kind.Real : Kind.Integer, subscript);
            return kinds.Contains(Kind.Boolean) ? graph.Less(graph.Constant(0, Kind.Integer), entry) : entry;
        };
    }

    /// <summary>An element of an array that this step has written: the value written, or else the element from before.</summary>
    Func<Node, Value>? BeforeWrite(List<Node> selects, int depth)
    {
        if (selects.Exists(node => node.Op != Op.Select))
        {
            return null;
        }

        Func<Node, Value> Arm(int operand) => Reader([.. selects.Select(select => (Value)select[operand])], depth);
        var (condition, value) = (selects[0][0], selects[0][1]);
        if (selects.TrueForAll(select => select[0] == condition))
        {
            var (whenTrue, whenFalse) = (Arm(1), Arm(2));
            return subscript => blend(condition, whenTrue(subscript), whenFalse(subscript));
        }

        if (StateArrays.WrittenIn(selects) is not { } written)
        {
            return null;
        }

        var before = Arm(2);
        return subscript => blend(graph.Equal(subscript, written), value, before(subscript));
    }

    Value Chain(Node selector, IReadOnlyList<Value> options)
    {
        cursor.Spend(options.Count);
        var result = options[0];
        for (var index = 1; index < options.Count; index++)
        {
            result = blend(Selects(selector, index), options[index], result);
        }

        return result;
    }
}
