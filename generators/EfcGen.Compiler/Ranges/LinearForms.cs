using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Every node of a design as a linear form, and the loops that these forms close through the states.</summary>
internal sealed class LinearForms
{
    // A longer form becomes an atom where it enters a loop or stands outside any, which keeps the work per node bounded.
    const int MaxTerms = 64;
    const int MaxFilterStates = 12;
    const int MaxTermsInLoop = 512;

    readonly LinearForm[] forms;

    public LinearForms(Design design)
    {
        Loops = Components.Of(design, node =>
            LinearForm.IsLinear(node) ? node.Operands : node.Op == Op.Select ? [node[1], node[2]] : []);
        forms = new LinearForm[design.Nodes.Count];
        foreach (var node in design.Nodes)
        {
            forms[node.Id] = LinearForm.IsLinear(node)
                ? LinearForm.Combine(node, operand => SeenBy(node, operand))
                : LinearForm.Of(node);
        }
    }

    /// <summary>The components under sums, constant multiples, the branches of selects and the states' updates.</summary>
    public Components Loops { get; }

    public LinearForm this[Node node] => forms[node.Id];

    /// <summary>The form of a + factor·b.</summary>
    public LinearForm Combined(Node a, double factor, Node b) => this[a].Plus(factor, this[b]);

    /// <summary>The form of a select's branch.</summary>
    public LinearForm Branch(Node select, bool holds) => SeenBy(select, select[holds ? 1 : 2]);

    LinearForm SeenBy(Node user, Node operand)
    {
        var terms = forms[operand.Id].Terms;
        var isLong = terms.Length > MaxFilterStates && (Loops[user.Id] == Loops[operand.Id]
            ? terms.Length > MaxTermsInLoop
            : terms.Length > MaxTerms
                || terms.Count(term => term.Atom.Op == Op.State && Loops.IsOnCycle(term.Atom.Id)) > MaxFilterStates);
        return isLong ? LinearForm.Of(operand) : forms[operand.Id];
    }
}
