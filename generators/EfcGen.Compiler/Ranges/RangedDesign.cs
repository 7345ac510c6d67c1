using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// What is known of a node on every step where its value matters: conditions that select it have narrowed these.
/// </summary>
/// <param name="Value">Its own range.</param>
/// <param name="Operands">The range of each operand as this node sees it, which may be narrower than the operand's own.</param>
/// <param name="Clearance">How far from 0 the divisor of a division stays, or the vector of an atan2 or a hypot.</param>
internal sealed record NodeRange(Interval Value, IReadOnlyList<Interval> Operands, double Clearance);

/// <summary>A design in which every value is bounded, and every division, root and index is defined.</summary>
/// <param name="Design">The design, without its idle wraps and with guards on its domains.</param>
/// <param name="Nodes">By <see cref="Node.Id"/>.</param>
/// <param name="States">Every value that each state can reach, its initial one included.</param>
/// <param name="NoiseGains">
/// For a state of a stable linear recurrence (taking clamps as idle): the most that any state of that recurrence can
/// drift, as a share of its range, when each step adds an error of this state's whole range to it. A lag of 1000
/// steps has 1000, and a plain delay has 1. Null for an integrator, and where the feedback is not linear.
/// </param>
/// <param name="Arrays">Its ring buffers.</param>
/// <param name="Windows">Its running sums.</param>
internal sealed record RangedDesign(
    Design Design,
    IReadOnlyList<NodeRange> Nodes,
    IReadOnlyList<Interval> States,
    IReadOnlyList<double?> NoiseGains,
    StateArrays Arrays,
    IReadOnlyList<Window> Windows)
{
    /// <summary>By output: the range that decides its port, which may be wider than its value's.</summary>
    public IReadOnlyList<Interval> PortRanges { get; init; } = [];

    public IReadOnlyList<Problem> Warnings { get; init; } = [];

    public Interval PortRangeOf(Output output) => PortRanges[Design.Outputs.TakeWhile(other => !ReferenceEquals(other, output)).Count()];

    public NodeRange this[Node node] => Nodes[node.Id];
}
