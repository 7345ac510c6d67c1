using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>Where a design gets more bits than its format's <see cref="Precision"/> aims for, or fewer.</summary>
/// <param name="Outputs">By output: the further bits of all that leads to it within a step.</param>
/// <param name="States">By state: the further bits of its update.</param>
/// <param name="Floating">By node: whether it gets a run-time exponent, if its kind of operation can have one.</param>
internal sealed record Budget(IReadOnlyList<int> Outputs, IReadOnlyList<int> States, IReadOnlyList<bool> Floating)
{
    /// <summary>The most further bits that anything gets.</summary>
    public int Most => Outputs.Concat(States).DefaultIfEmpty().Max();

    public bool Equals(Budget? other) =>
        other is not null && Outputs.SequenceEqual(other.Outputs) && States.SequenceEqual(other.States) && Floating.SequenceEqual(other.Floating);

    public override int GetHashCode() => Outputs.Sum() + States.Sum();

    public static Budget Usual(Design design) =>
        new(new int[design.Outputs.Count], new int[design.States.Count], new bool[design.Nodes.Count]);
}
