using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>The range of each node on the steps where it matters, given ranges of the states.</summary>
internal sealed class Valuation
{
    /// <summary>How many selects among a node's operands are taken one outcome at a time.</summary>
    const int MaxChoices = 2;

    readonly Design design;
    readonly Extent[] extents;
    readonly Subdivision[]?[] searches;
    readonly ILookup<Node, Window> windowsByUpdate;
    Dictionary<Scope, List<Situation>> situations = [];

    public Valuation(Design design)
    {
        this.design = design;
        extents = [.. design.Nodes.Select(_ => new Extent(Interval.Entire))];
        searches = new Subdivision[design.Nodes.Count][];
        (Guards, Forms) = (new(design), new(design));
        Filters = new(design, Forms, node => this[node].Span);
        Arrays = new(design);
        Windows = Window.FindAll(design, Forms, Arrays, Guards);
        windowsByUpdate = Windows.ToLookup(window => window.Update);
    }

    public StateArrays Arrays { get; }

    public IReadOnlyList<Window> Windows { get; }

    public Guards Guards { get; }

    public LinearForms Forms { get; }

    public Filters Filters { get; }

    public Extent this[Node node]
    {
        get => extents[node.Id];
        set => extents[node.Id] = value;
    }

    /// <summary>Works out nodes that are not states, given in an order that puts what each needs before it.</summary>
    public void Update(IEnumerable<Node> nodes)
    {
        foreach (var node in nodes)
        {
            this[node] = node.Op switch
            {
                Op.Constant => Interval.Point(node.Value),
                Op.Input => design.Inputs[node.Index].Range,
                Op.Tunable => design.Tunables[node.Index].Range,
                _ => Evaluate(node, Guards.Home(node)),
            };
        }
    }

    /// <summary>Drops what was concluded from conditions, as is due whenever a state's range changes.</summary>
    public void Forget() => situations = [];

    public List<Situation> SituationsOf(Scope scope) => situations.TryGetValue(scope, out var found)
        ? found
        : situations[scope] = scope.Parent is null ? [new(this, scope)] : Situation.Within(scope, SituationsOf(scope.Parent));

    public Extent View(Node node, Scope scope)
    {
        var extent = Extent.Empty;
        foreach (var situation in SituationsOf(scope))
        {
            extent = extent.Hull(situation.View(node));
        }

        return extent;
    }

    public Extent Evaluate(Node node, Scope scope)
    {
        if (node.Op is Op.Select or Op.And or Op.Or)
        {
            return Situation.Choose(node, operand => View(node[operand], scope.Of(node, operand)));
        }

        var extent = ByCases(node, scope, MaxChoices);
        foreach (var search in extent.IsEmpty ? [] : searches[node.Id] ??= [.. Cone.Of(node).Select(cone => new Subdivision(cone))])
        {
            extent = new Extent(extent.Span.Refine(search.Bound(leaf => View(leaf, scope).Span)), extent.Gap);
        }

        foreach (var window in extent.IsEmpty ? [] : windowsByUpdate[node])
        {
            extent = extent.Refine(window.Range(design, element => this[element].Span));
        }

        return node.Kind == Kind.Integer ? extent.Whole() : extent;
    }

    Extent ByCases(Node node, Scope scope, int choices)
    {
        var cases = SituationsOf(scope);
        var extent = cases.Aggregate(Extent.Empty, (hull, situation) => hull.Hull(situation.Compute(node)));
        if (choices == 0 || extent.IsEmpty || cases[0].OpenChoice(node) is not { } condition)
        {
            return extent;
        }

        Extent When(bool holds) => ByCases(node, scope.With(condition, holds), choices - 1);
        return extent.Refine(When(true).Hull(When(false)));
    }
}
