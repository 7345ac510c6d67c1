using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>A <see cref="NodeRange"/> before it is known to be finite and defined; empty for what never matters.</summary>
internal sealed record Finding(Extent Value, IReadOnlyList<Extent> Operands, double Clearance)
{
    /// <summary>Looks at a node once more in each scope where it matters, which may say more than what they share.</summary>
    /// <param name="node">The node.</param>
    /// <param name="valuation">The ranges of all nodes.</param>
    /// <param name="rangeOf">The best that is known of an operand.</param>
    public static Finding Of(Node node, Valuation valuation, Func<Node, Extent> rangeOf)
    {
        var scopes = valuation.Guards.Alternatives(node);
        Extent Over(Func<Premises, Extent> extent) => scopes.Aggregate(Extent.Empty, (hull, scope) => hull.Hull(extent(scope)));

        var value = scopes.Count == 1 ? valuation[node] : valuation[node].Refine(Over(scope => valuation.Evaluate(node, scope)));
        Extent[] operands = [.. node.Operands.Select((operand, at) =>
            rangeOf(operand).Refine(Over(scope => valuation.View(operand, scope.Of(node, at)))))];
        var clearance = node.Op switch
        {
            _ when value.IsEmpty => 0,
            Op.Divide or Op.VaryingQuotient or Op.VaryingRemainder => operands[1].Gap,
            Op.Hypot => value.Lo,
            Op.Atan2 => scopes.SelectMany(valuation.SituationsOf).Select(situation => situation.Clearance(node)).DefaultIfEmpty().Min(),
            _ => 0,
        };
        var isMoot = node.Op is not (Op.Select or Op.And or Op.Or) && operands.Any(operand => operand.IsEmpty);
        return new(isMoot ? Extent.Empty : value, operands, clearance);
    }
}
