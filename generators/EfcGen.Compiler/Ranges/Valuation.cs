using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>The range of each node on the steps where it matters, given ranges of the states.</summary>
internal sealed class Valuation
{
    /// <summary>How many selects among a node's operands are taken one outcome at a time.</summary>
    const int MaxChoices = 2;

    readonly Design design;
    readonly Extent[] extents;

    /// <summary>What an earlier pass proved, or the caller vouches for. No range goes beyond it.</summary>
    readonly Extent?[] known;
    readonly Subdivision[]?[] searches;
    readonly ILookup<Node, Window> windowsByUpdate;
    readonly List<Relation> confined = [];
    Congruences congruences;
    Dictionary<Premises, List<Situation>> situations = [];

    public Valuation(Design design)
    {
        this.design = design;
        extents = [.. design.Nodes.Select(_ => new Extent(Interval.Entire))];
        known = new Extent?[extents.Length];
        searches = new Subdivision[design.Nodes.Count][];
        (Guards, Forms) = (new(design), new(design));
        Loops = Components.Of(design, Guards.Needs);
        congruences = new(this);
        Filters = new(design, Forms, node => this[node].Span);
        Arrays = new(design);
        Windows = Window.FindAll(design, Forms, Arrays, Guards);
        windowsByUpdate = Windows.ToLookup(window => window.Update);
    }

    public Design Design => design;

    /// <summary>Whether the rules of the second pass apply.</summary>
    public bool IsSharp { get; private set; }

    /// <summary>The order in which ranges are found: each loop or lone node after all that it needs.</summary>
    public Components Loops { get; }

    public StateArrays Arrays { get; }

    public IReadOnlyList<Window> Windows { get; }

    public Guards Guards { get; }

    public LinearForms Forms { get; }

    public Filters Filters { get; }

    public Extent this[Node node]
    {
        get => extents[node.Id];
        set => extents[node.Id] = known[node.Id]?.Refine(value) ?? value;
    }

    /// <summary>Starts a pass by the sharper rules, which keeps within the ranges so far.</summary>
    public void Sharpen()
    {
        for (var id = 0; id < extents.Length; id++)
        {
            known[id] = extents[id];
        }

        (IsSharp, congruences) = (true, new(this));
        Filters.Sharpen();
        Forget();
    }

    /// <summary>Takes it as given that a node keeps within a range.</summary>
    public void Confine(Node node, Interval range)
    {
        known[node.Id] = extents[node.Id] = new Extent(range).Refine(extents[node.Id]);
        confined.AddRange(LinearForm.IsLinear(node) && range.IsFinite ? [new Relation(Forms[node], range)] : []);
        Forget();
    }

    /// <summary>The range that a node is known to keep, whatever is supposed of the states.</summary>
    public Interval Known(Node node) => known[node.Id]?.Span ?? Interval.Entire;

    /// <summary>The share of its width that a node's range has lost in this pass.</summary>
    public double Narrowing(Node node) => Known(node).Width > this[node].Span.Width ? 1 - this[node].Span.Width / Known(node).Width : 0;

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

    public List<Situation> SituationsOf(Premises scope) => situations.TryGetValue(scope, out var found)
        ? found
        : situations[scope] = scope.Parent is null ? [Outermost(scope)] : CaseSplit.Within(scope, SituationsOf(scope.Parent));

    public Extent View(Node node, Premises scope)
    {
        var extent = Extent.Empty;
        foreach (var situation in SituationsOf(scope))
        {
            extent = extent.Hull(situation.View(node));
        }

        return extent;
    }

    public Extent Evaluate(Node node, Premises scope)
    {
        if (node.Op is Op.Select or Op.And or Op.Or)
        {
            return Transfer.Choose(node, operand => View(node[operand], scope.Of(node, operand)));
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

        // The first pass has always given a narrow type that wraps its whole range.
        if (node.Op == Op.Overflow && !extent.IsEmpty && (IsSharp || node.WholeType.Bits == 32))
        {
            extent = extent.Refine(congruences.Bound(node));
        }

        return node.Kind == Kind.Integer ? extent.Whole() : extent;
    }

    /// <summary>A sum that is confined is taken apart by the sums that read it, so its range must hold of its terms too.</summary>
    Situation Outermost(Premises scope)
    {
        var situation = new Situation(this, scope);
        confined.ForEach(relation => situation.Relate(relation.Form, relation.Range));
        return situation;
    }

    Extent ByCases(Node node, Premises scope, int choices)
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
