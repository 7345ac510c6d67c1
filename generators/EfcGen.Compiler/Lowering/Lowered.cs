using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>A design in one format, with what measuring it needs.</summary>
internal sealed class Lowered(IntegerProgram program, Assembler code, Values values)
{
    IntegerProgram? draft;
    HashSet<Instruction>? live;

    public IntegerProgram Program { get; } = program;

    /// <summary>The same arithmetic as one routine, in which nothing has yet moved to a setter.</summary>
    public IntegerProgram Draft => draft ??= Program with { Step = Schedule.Of(code.Code, code.Labels) };

    /// <summary>The most that a step's update of a state can differ from an exact one.</summary>
    public double UpdateErrorOf(int state) => values.Storage.UpdateErrorOf(state);

    /// <summary>The units that would suit its sines and cosines, the most wanted first.</summary>
    public IEnumerable<double> WaveUnits => values.Sums.WaveUnits
        .GroupBy(unit => Math.Round(unit / Scales.Power(Scales.Exponent(unit)), 9)).OrderByDescending(kin => kin.Count())
        .Select(kin => kin.First());

    /// <summary>A node's value in the <see cref="Draft"/>, if it has one of its own.</summary>
    public Fixed? ValueOf(Node node) =>
        values.Known(node) is { } value && (live ??= [.. Draft.Step.Body]).Contains(value.Raw.Code) ? value : null;
}
