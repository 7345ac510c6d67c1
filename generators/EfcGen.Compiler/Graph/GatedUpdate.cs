namespace EfcGen.Compiler.Graph;

/// <summary>A state's update as a value that it takes only while some conditions come out a given way.</summary>
/// <param name="Gates">The conditions, from the outermost in. On any other step the state keeps its value.</param>
/// <param name="Value">What it takes.</param>
internal sealed record GatedUpdate(IReadOnlyList<(Node Condition, bool Holds)> Gates, Node Value)
{
    public static GatedUpdate Of(Design design, Node state)
    {
        List<(Node, bool)> gates = [];
        var value = design.States[state.Index].Next;
        while (value.Op == Op.Select && (value[1] == state || value[2] == state))
        {
            gates.Add((value[0], value[2] == state));
            value = value[value[2] == state ? 1 : 2];
        }

        return new(gates, value);
    }

    public bool Equals(GatedUpdate? other) => Value == other?.Value && Gates.SequenceEqual(other.Gates);

    public override int GetHashCode() => Value.Id;
}
