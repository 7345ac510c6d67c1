using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>What is decided about a design in one format before any instruction is made.</summary>
internal sealed class Plan
{
    /// <summary>In a larger design, the few cycles that a table of kilobytes saves are too small a share of the step.</summary>
    const int MostNodesForLargeTables = 800;

    readonly ILookup<(int, int), Node> polarUsers;
    readonly bool[] floats;

    public Plan(Analysis analysis, NumberFormat format, Budget budget, Tables tables, CancellationToken cancellation)
    {
        (Analysis, Format, Target, Cancellation) = (analysis, format, Target.Of(format), cancellation);
        Tolerances = new(analysis, Precision, budget);
        floats = FloatingNodes.Choose(analysis, budget);
        StateScales = Lowering.StateScales.Choose(analysis, budget);
        (Tables, Budget) = (tables, budget);
        Inputs = [.. Design.Inputs.Select(input => Ports.Of(input, Target))];
        Tunables = [.. Design.Tunables.Select(tunable => Ports.Of(tunable.Signal, tunable.Range, Target))];
        OutputUnitOf = budget.ScalesEarly ? Lowering.StateScales.OutputUnits(analysis) : _ => null;
        Labels = new(analysis);
        SineTolerance = Design.Nodes.Where(node => node.Op is Op.Sin or Op.Cos).Select(Tolerances.Of).DefaultIfEmpty(1).Min();
        HasCosines = Design.Nodes.Any(node => node.Op == Op.Cos);
        polarUsers = Design.Nodes.Where(node => node.Op is Op.Hypot or Op.Atan2).ToLookup(node => Key(node[0], node[1]));
    }

    public Analysis Analysis { get; }

    public Design Design => Analysis.Design;

    public NumberFormat Format { get; }

    public Budget Budget { get; }

    public Target Target { get; }

    public Precision Precision => Target.Precision;

    public CancellationToken Cancellation { get; }

    public Tolerances Tolerances { get; }

    public IReadOnlyList<double?> StateScales { get; }

    public Tables Tables { get; }

    public IReadOnlyList<Port> Inputs { get; }

    public IReadOnlyList<Port> Tunables { get; }

    /// <summary>The unit that a sum takes for the sake of the outputs that it goes to, if any.</summary>
    public Func<Node, double?> OutputUnitOf { get; }

    public Labels Labels { get; }

    /// <summary>All sines and cosines share a table, so the strictest decides.</summary>
    public double SineTolerance { get; }

    public bool HasCosines { get; }

    /// <summary>Plans of one design in one format can share these, and so fit each table once.</summary>
    public static Tables TablesFor(Design design, NumberFormat format) =>
        new(Target.Of(format), design.FavoursSpeed && design.Nodes.Count <= MostNodesForLargeTables);

    /// <summary>Whether the node has a run-time exponent.</summary>
    public bool Floats(Node node) => floats[node.Id];

    /// <summary>The nodes that take the length or the angle of this vector.</summary>
    public IEnumerable<Node> PolarUsers(Node x, Node y) => polarUsers[Key(x, y)];

    /// <summary>The node that takes the angle of the vector whose length this one takes, if there is one.</summary>
    public Node? DirectionOf(Node length) => PolarUsers(length[0], length[1]).FirstOrDefault(user => user.Op == Op.Atan2);

    static (int, int) Key(Node a, Node b) => (Math.Min(a.Id, b.Id), Math.Max(a.Id, b.Id));
}
