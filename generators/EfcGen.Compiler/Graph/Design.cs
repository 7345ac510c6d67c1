using EfcGen.Compiler.Diagnostics;

namespace EfcGen.Compiler.Graph;

internal enum NumberFormat
{
    Q15,
    Q31,
    Float32,
}

/// <summary>One scalar of the design's interface or of its state.</summary>
/// <param name="Name">The C# names that lead to it, joined by dots, as in <c>i.Alpha</c> or <c>taps.3</c>.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="IsAngle">Whether it is an <c>Angle</c>, which wraps.</param>
/// <param name="Unit">Its unit, where one was given; <c>rad</c> for an angle.</param>
/// <param name="Place">Where it is declared.</param>
internal sealed record Signal(string Name, Kind Kind, bool IsAngle, string? Unit, Place? Place)
{
    /// <summary>A name up to its first index: that of the array, for an element.</summary>
    public static string StemOf(string name) => string.Join(".", name.Split('.').TakeWhile(part => !char.IsDigit(part.FirstOrDefault())));
}

internal sealed record Input(Signal Signal, Interval Range)
{
    /// <summary>Set where the port carries counts. The graph sees the value that they stand for.</summary>
    public Counts? Counts { get; init; }
}

internal sealed record Tunable(Signal Signal, Interval Range, double Initial);

internal sealed record Output(Signal Signal, Node Value, double? Tolerance)
{
    /// <summary>The range that <c>[Output]</c> gives, which fixes the port. <see cref="Value"/> is already clamped to it.</summary>
    public Interval? Range { get; init; }

    /// <summary>Set where the port carries counts.</summary>
    public Counts? Counts { get; init; }
}

/// <summary>A scalar that lives from step to step. <paramref name="Next"/> is what the step leaves in it.</summary>
internal sealed record State(Signal Signal, double Initial, Node Next)
{
    /// <summary>The range that <c>[Limit]</c> gives. <see cref="Next"/> is already clamped to it.</summary>
    public Interval? Limit { get; init; }

    /// <summary>Whether <c>[Watch]</c> keeps it, even if it reaches no output.</summary>
    public bool IsWatched { get; init; }
}

/// <summary>An assignment in the source, once for each scalar that it gives a value.</summary>
/// <param name="Name">The scalar, spelt as <see cref="Signal.Name"/> is: <c>error.Alpha</c>.</param>
/// <param name="Text">The assignment on one line, without <c>var</c>, comments or semicolon: <c>error = target - y</c>.</param>
/// <param name="Value">The value assigned.</param>
internal sealed record Equation(string Name, string Text, Node Value)
{
    /// <summary>The object whose method ran it, as a path from the design: <c>speedLoop</c>. Empty for the design itself.</summary>
    public string Owner { get; init; } = "";
}

/// <summary>One step of a design as a graph of exact operations, free of Roslyn.</summary>
/// <param name="Name">The class's name.</param>
/// <param name="Place">Where the class is declared.</param>
/// <param name="SampleRate">In Hz, where given.</param>
/// <param name="Formats">What to generate.</param>
/// <param name="Inputs">In declaration order, read or not.</param>
/// <param name="Tunables">In declaration order, read or not.</param>
/// <param name="States">Only those that can reach an output or a watch.</param>
/// <param name="Outputs">In declaration order.</param>
/// <param name="Nodes">Every live node, in the order of the source, operands first.</param>
/// <param name="Equations">The assignments whose value is live, in the order that they run.</param>
/// <param name="Surface">What a C# twin needs to stand in for the class.</param>
internal sealed record Design(
    string Name,
    Place? Place,
    double? SampleRate,
    IReadOnlyList<NumberFormat> Formats,
    IReadOnlyList<Input> Inputs,
    IReadOnlyList<Tunable> Tunables,
    IReadOnlyList<State> States,
    IReadOnlyList<Output> Outputs,
    IReadOnlyList<Node> Nodes,
    IReadOnlyList<Equation> Equations,
    Surface Surface)
{
    /// <summary>What the frontend has to tell about a design that it accepts.</summary>
    public IReadOnlyList<Problem> Warnings { get; init; } = [];

    /// <summary>The other methods that firmware calls. See <see cref="Methods"/>.</summary>
    public IReadOnlyList<Entry> Entries { get; init; } = [];

    /// <summary>Whether it asks for <c>Optimize.Speed</c>.</summary>
    public bool FavoursSpeed { get; init; }

    /// <summary>How many steps the block function runs, or 0 for no such function.</summary>
    public int Block { get; init; }

    /// <summary>
    /// The same design with its ring buffers as they are written, where <see cref="RingBuffers"/> has made delay lines of them. Ranges
    /// are sharper on a delay line, and a port's scale must not depend on that.
    /// </summary>
    public Design? WithRings { get; init; }
}
