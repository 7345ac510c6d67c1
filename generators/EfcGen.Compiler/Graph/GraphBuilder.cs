namespace EfcGen.Compiler.Graph;

/// <summary>
/// Makes nodes, simplifying as it goes, so that different spellings of an equation give one graph. An integer is also a
/// real: there is no conversion, so a real operation, output or state may be given a node of the integer kind.
/// </summary>
/// <param name="origin">Asked, for each new node, where it comes from.</param>
internal sealed partial class GraphBuilder(Func<Origin>? origin = null)
{
    static readonly Origin Nowhere = new(null, "");

    readonly Dictionary<Key, Node> known = [];
    readonly Dictionary<Key, Node> constants = [];
    readonly List<Facts> facts = [];
    readonly List<IReadOnlyList<double>> tables = [];
    readonly List<IReadOnlyList<Node>> arrays = [];

    /// <summary>How many nodes other than constants were made since the last restart, live or not.</summary>
    public int Operations => known.Count;

    /// <summary>Forgets all nodes but the constants, so that those made from now on are in the order of their making.</summary>
    public void Restart() => known.Clear();

    /// <summary>Loose bounds that hold whatever the state is.</summary>
    public Interval Bounds(Node node) => facts[node.Id].Bounds;

    public Node Constant(double value, Kind kind = Kind.Real) =>
        Intern(Op.Constant, kind, [], value: kind != Kind.Real && value == 0 ? 0 : value);

    public Node Boolean(bool value) => Constant(value ? 1 : 0, Kind.Boolean);

    public Node Input(int index, Input input) => Leaf(Op.Input, index, input.Signal, input.Range);

    public Node Tunable(int index, Tunable tunable) => Leaf(Op.Tunable, index, tunable.Signal, tunable.Range);

    public Node State(int index, Signal signal) => Leaf(Op.State, index, signal, Facts.Anything);

    /// <summary>Drops from a draft what reaches no output, and numbers the rest. Of its nodes, it need list only the states.</summary>
    public static Design Finish(Design draft) => Pruning.Prune(draft);

    public Node Subscript(Node index, int length) => Intern(Op.Subscript, Kind.Integer, [index, Constant(length, Kind.Integer)]);

    /// <summary>The entry of a table of constants at an index that is not a constant.</summary>
    public Node Element(IReadOnlyList<double> table, Kind kind, Node index)
    {
        var number = tables.FindIndex(other => other.SequenceEqual(table));
        if (number < 0)
        {
            number = tables.Count;
            tables.Add(table);
        }

        return Intern(Op.Element, kind, [index.Op == Op.Subscript ? index : Subscript(index, table.Count)], index: number);
    }

    public Node ArrayOf(IReadOnlyList<Node> elements)
    {
        var number = arrays.FindIndex(other => other.SequenceEqual(elements));
        if (number < 0)
        {
            number = arrays.Count;
            arrays.Add(elements);
        }

        return Intern(Op.Array, elements.Aggregate(elements[0].Kind, (kind, element) => kind == element.Kind ? kind : Kind.Real),
            [.. elements], index: number);
    }

    public Node Tap(Node array, Node subscript) => Intern(Op.Tap, array.Kind, [array, subscript]);

    Node Leaf(Op op, int index, Signal signal, Interval range)
    {
        var node = Intern(op, signal.Kind, [], index: index);
        facts[node.Id] = new(range, op == Op.Tunable ? Pace.Tuning : Pace.Step, signal.IsAngle);
        return node;
    }

    /// <summary>The operation as it stands, or its value if every operand is a constant.</summary>
    Node Make(Op op, Kind kind, params Node[] operands) =>
        operands.All(IsConstant)
            ? Constant(Exact.Apply(op, operands[0].Value, operands.Length > 1 ? operands[1].Value : 0), kind)
            : Intern(op, kind, operands);

    Node Intern(
        Op op, Kind kind, Node[] operands, double value = 0, int index = 0, Intent intent = Intent.Unstated, bool isBeyondFirstPass = false)
    {
        int Id(int position) => position < operands.Length ? operands[position].Id : -1;
        var key = new Key(op, kind, Id(0), Id(1), Id(2), BitConverter.DoubleToInt64Bits(value), index);
        var nodes = op == Op.Constant ? constants : known;
        if (!nodes.TryGetValue(key, out var node))
        {
            var source = origin?.Invoke() ?? Nowhere;
            source = isBeyondFirstPass ? source with { IsBeyondFirstPass = true } : source;
            node = new Node(facts.Count, op, kind, operands, intent == Intent.Unstated ? source : source with { Intent = intent })
            {
                Value = value,
                Index = op == Op.Element ? 0 : index,
                Table = op == Op.Element ? tables[index] : [],
            };
            nodes.Add(key, node);
            facts.Add(Facts.Of(node, operand => facts[operand.Id]));
        }

        return node;
    }

    /// <summary>The order of commutative operands: what changes least often goes last, and ties go by age.</summary>
    (Node Fast, Node Slow) Ordered(Node a, Node b) =>
        PaceOf(a) > PaceOf(b) || (PaceOf(a) == PaceOf(b) && a.Id <= b.Id) ? (a, b) : (b, a);

    Pace PaceOf(Node node) => facts[node.Id].Pace;

    static bool IsConstant(Node node) => node.Op == Op.Constant;

    static bool Is(Node node, double value) => IsConstant(node) && node.Value == value;

    static bool Same(Node a, Node b) => a == b || (IsConstant(a) && Is(b, a.Value));

    static Kind KindOf(Node a, Node b) => a.Kind == b.Kind ? a.Kind : Kind.Real;

    readonly record struct Key(Op Op, Kind Kind, int First, int Second, int Third, long Bits, int Index);
}
