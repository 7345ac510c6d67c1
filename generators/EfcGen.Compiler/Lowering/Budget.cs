using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>Where a design gets more bits than its format's <see cref="Scaling.Precision"/> aims for, or fewer.</summary>
/// <param name="Outputs">By output: the further bits of all that leads to it within a step.</param>
/// <param name="States">By state: the further bits of its update.</param>
/// <param name="Nodes">By node: the further bits of its own operation, beyond what its readers ask.</param>
/// <param name="Floating">By node: whether it gets a run-time exponent, if its kind of operation can have one.</param>
internal sealed record Budget(IReadOnlyList<int> Outputs, IReadOnlyList<int> States, IReadOnlyList<int> Nodes, IReadOnlyList<bool> Floating)
{
    /// <summary>
    /// Whether values that are added up into several outputs take those outputs' scale at once. Otherwise each keeps the scale
    /// that it has for as long as it can.
    /// </summary>
    public bool ScalesEarly { get; init; }

    /// <summary>The states of loops that are kept in 16 bits, so that a product takes each as it stands.</summary>
    public IReadOnlyList<int> Short { get; init; } = [];

    /// <summary>The unit of all sines and cosines. The right one takes a constant factor off the products that they are in.</summary>
    public double? WaveUnit { get; init; }

    /// <summary>The bits that sines and cosines are cut to, once for all their products.</summary>
    public int? WaveBits { get; init; }

    /// <summary>The most further bits that anything gets.</summary>
    public int Most => Outputs.Concat(States).DefaultIfEmpty().Max();

    /// <summary>Whether it pays for tables and filters that are as accurate as a word allows, however many products that takes.</summary>
    public bool IsFinest => Most > 12;

    public bool Equals(Budget? other) =>
        other is not null && (ScalesEarly, WaveUnit, WaveBits) == (other.ScalesEarly, other.WaveUnit, other.WaveBits)
        && Outputs.SequenceEqual(other.Outputs) && States.SequenceEqual(other.States)
        && Nodes.SequenceEqual(other.Nodes) && Floating.SequenceEqual(other.Floating) && Short.SequenceEqual(other.Short);

    public override int GetHashCode() => Outputs.Sum() + 31 * States.Sum() + 961 * Nodes.Sum();

    public static Budget Usual(Design design) =>
        new(new int[design.Outputs.Count], new int[design.States.Count], new int[design.Nodes.Count], new bool[design.Nodes.Count]);
}
