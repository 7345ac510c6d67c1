using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>The conditions under which each node's value can reach an output or a state.</summary>
internal sealed class Guards
{
    const int MaxAlternatives = 6;

    readonly List<Premises>[] alternatives;
    readonly Premises[] homes;

    public Guards(Design design)
    {
        var always = new Premises();
        alternatives = [.. design.Nodes.Select(node => node.Operands.Count == 0 ? [always] : new List<Premises>(1))];
        homes = new Premises[design.Nodes.Count];
        foreach (var root in design.Outputs.Select(output => output.Value).Concat(design.States.Select(state => state.Next)))
        {
            Add(alternatives[root.Id], always);
        }

        foreach (var node in design.Nodes.Reverse())
        {
            homes[node.Id] = alternatives[node.Id].DefaultIfEmpty(always).Aggregate((a, b) => a.Common(b));
            foreach (var scope in alternatives[node.Id])
            {
                for (var operand = 0; operand < node.Operands.Count; operand++)
                {
                    Add(alternatives[node[operand].Id], scope.Of(node, operand));
                }
            }
        }
    }

    /// <summary>Scopes of which at least one holds whenever the node matters.</summary>
    public IReadOnlyList<Premises> Alternatives(Node node) => alternatives[node.Id];

    /// <summary>What holds whenever the node matters.</summary>
    public Premises Home(Node node) => homes[node.Id];

    /// <summary>The nodes whose ranges are needed for this one's.</summary>
    public IEnumerable<Node> Needs(Node node) => node.Operands.Concat(Home(node).Literals.Select(literal => literal.Condition));

    static void Add(List<Premises> scopes, Premises scope)
    {
        if (scopes.Exists(scope.Implies))
        {
            return;
        }

        scopes.RemoveAll(other => other.Implies(scope));
        if (scopes.Exists(other => other.Parent == scope.Parent && other.Last.Condition == scope.Last.Condition))
        {
            Add(scopes, scope.Parent!);
        }
        else if (scopes.Count == MaxAlternatives)
        {
            Add(scopes, scopes.Select(scope.Common).OrderByDescending(common => common.Literals.Length).First());
        }
        else
        {
            scopes.Add(scope);
        }
    }
}
