using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>
/// A statement of the Machine program. It names its values by the instructions of the Fixed program that they equal, and
/// takes constants and inputs as they stand.
/// </summary>
internal abstract record Command
{
    /// <summary>The values that it reads.</summary>
    public abstract IReadOnlyList<Instruction> Reads { get; }

    /// <summary>The commands of a block and of all the blocks inside it, each branch before its arms.</summary>
    public static IEnumerable<Command> Flatten(IEnumerable<Command> block) =>
        block.SelectMany(command => command is Branch branch ? Flatten(branch.Then.Concat(branch.Else)).Prepend(command) : [command]);
}

/// <summary>Carries out an instruction, which may be a load or a write. An operand may stand for a select that picks it here.</summary>
internal sealed record Compute(Instruction It, IReadOnlyList<Instruction> Operands, Pattern Pattern = Pattern.Plain) : Command
{
    /// <summary>Of a <see cref="Pattern.Dot"/>.</summary>
    public Dot? Dot { get; init; }

    public override IReadOnlyList<Instruction> Reads => Operands;

    /// <summary>What a plain instruction reads in place of one of its own operands.</summary>
    public Instruction OperandFor(Instruction meant) => Operands[It.Operands.TakeWhile(operand => operand != meant).Count()];
}

/// <summary>Gives a select the value that it picks in this arm.</summary>
internal sealed record Merge(Instruction Select, Instruction Value) : Command
{
    public override IReadOnlyList<Instruction> Reads => [Value];
}

/// <summary>Takes a select from the slot into which the arms of a branch have stored it.</summary>
internal sealed record Reread(Instruction Select, Instruction Store) : Command
{
    public override IReadOnlyList<Instruction> Reads => [];
}

/// <summary>Runs one arm. A value of the other arm is then 0, and is read by nothing but a select that does not pick it.</summary>
internal sealed record Branch(Instruction Flag, IReadOnlyList<Command> Then, IReadOnlyList<Command> Else) : Command
{
    /// <summary>The selects that it stands for.</summary>
    public IReadOnlyList<Instruction> Selects { get; init; } = [];

    public override IReadOnlyList<Instruction> Reads => [Flag];
}

/// <summary>A way to carry out an instruction that some cores have fewer machine instructions for.</summary>
internal enum Pattern
{
    Plain,

    /// <summary>(x, n): x / 2ⁿ to the nearest count, which a core with short constants finds without adding 2ⁿ⁻¹.</summary>
    Rounded,

    /// <summary>(x): the high word of x + 2³¹, without the 64-bit addition.</summary>
    RoundedHigh,

    /// <summary>(a, b): the high word of their product.</summary>
    HighProduct,

    /// <summary>(a, b): the high word of a·b + 2³¹.</summary>
    RoundedProduct,

    /// <summary>(x, k): the upper half of x·k, for a constant of 16 bits.</summary>
    UpperOfScaled,

    /// <summary>(x, k): the upper half of x, times such a constant.</summary>
    ScaledUpper,

    /// <summary>(x): lo ≤ x &lt; hi for round constants, which a core with few registers tests on the top bits of x alone.</summary>
    Within,

    /// <summary>(a, b, greater): the lesser of two is the one that the greater is not, which takes no comparison.</summary>
    Other,

    /// <summary>A clamp to a whole number of bits, with or without a sign.</summary>
    Saturation,

    /// <summary>
    /// (addend, position): a counted loop of multiply-accumulates over an array, as <see cref="Compute.Dot"/> describes it.
    /// </summary>
    Dot,
}

/// <summary>A Fixed program as it will run: its instructions in order, and under the branches that guard them.</summary>
internal sealed record MachineProgram(IntegerProgram Fixed, IReadOnlyDictionary<Routine, IReadOnlyList<Command>> Code)
{
    /// <summary>Constants and inputs are the same wherever they are read, so no command makes them.</summary>
    public static bool IsLeaf(Instruction value) => value.Opcode is Opcode.Constant or Opcode.Input;
}
