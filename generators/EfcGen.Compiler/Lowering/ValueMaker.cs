using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>What the classes that lower one kind of node each have in common. They get their operands from <see cref="Values"/>.</summary>
internal abstract class ValueMaker(Plan plan, Tools tools, Values values)
{
    /// <summary>An operand of a product that intervals overrate by this factor gets a guard: it has no bits to waste.</summary>
    protected const double ProductWaste = 6;

    /// <summary>An addend has bits to spare.</summary>
    protected const double AddendWaste = 32;

    protected Plan Plan { get; } = plan;

    protected Tools Tools { get; } = tools;

    protected Values Values { get; } = values;

    protected Analysis Analysis => Plan.Analysis;

    protected Assembler Code => Tools.Code;

    protected Sums Sums => Tools.Sums;

    protected Grid Grid => Tools.Grid;

    protected Fixed Of(Node node, double? wanted = null) => Values.Of(node, wanted);

    /// <summary>The error of a value about which nothing is known but its bounds.</summary>
    protected double Anywhere(Fixed value, Node node) =>
        Math.Max(value.Span.Hi - Analysis.RangeOf(node).Lo, Analysis.RangeOf(node).Hi - value.Span.Lo);

    /// <summary>A value that is about to be limited. One with an exponent keeps its bits for the part within the limits.</summary>
    protected Fixed Saturated(Node node, Interval limits, double? unit) => Plan.Floats(node) && limits.Magnitude > 0
        ? Values.Floating.Within(node, Analysis.Relevance.Of(node).Refine(Interval.Around((1 + Grid.Margin) * limits.Magnitude)))
        : Of(node, unit);
}
