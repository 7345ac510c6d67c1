using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Integer;

/// <summary>An input, output or tunable, whose value is raw × <paramref name="Lsb"/> and lies in <paramref name="Range"/>.</summary>
internal sealed record Port(Signal Signal, Word Type, double Lsb, Interval Range)
{
    /// <summary>
    /// Set where it carries counts. <see cref="Lsb"/> is then the size of one, and <see cref="ValueOf"/> gives its value.
    /// </summary>
    public Counts? Counts { get; init; }

    public double ValueOf(long raw) => Counts is { } counts ? raw * counts.Lsb + counts.Offset : raw * Lsb;

    /// <summary>The raw value that stands for a value, before any rounding.</summary>
    public double RawOf(double value) => Counts is { } counts ? (value - counts.Offset) / counts.Lsb : value / Lsb;
}

/// <param name="Port">The port.</param>
/// <param name="ErrorBound">The most that one step can differ from an exact one, or null where no useful bound exists.</param>
/// <param name="Tolerance">The user's budget.</param>
internal sealed record OutputPort(Port Port, double? ErrorBound, double? Tolerance)
{
    /// <summary>The most that it can ever differ from the exact design's output, both running free; null where none is proven.</summary>
    public double? RunningErrorBound { get; init; }
}

/// <param name="Port">The port of the setter's argument.</param>
/// <param name="Initial">The raw value that it starts with.</param>
/// <param name="Setter">Clamps its input, stores it, and works out again every slot that depends on it.</param>
internal sealed record TunablePort(Port Port, long Initial, Routine Setter);

internal enum SlotRole
{
    /// <summary>A state of the design. These come first, in the design's order.</summary>
    State,

    /// <summary>The bits that a state's last update could not hold, carried into the next.</summary>
    Remainder,

    /// <summary>A tunable's raw value.</summary>
    Tunable,

    /// <summary>A value that depends only on tunables, and that their setters keep current.</summary>
    Derived,
}

/// <summary>A member of the instance's struct.</summary>
/// <param name="Name">Spelt as <see cref="Signal.Name"/> is.</param>
/// <param name="Role">What it is for.</param>
/// <param name="Type">A 32-bit type, or a 16-bit one in a ring.</param>
/// <param name="Initial">Its raw value at the start.</param>
/// <param name="Min">The least raw value that lowering claims it holds; the proof checks that no store leaves the claim.</param>
/// <param name="Max">The greatest.</param>
/// <param name="Lsb">The value of one count.</param>
/// <param name="Range">The real values that it stands for.</param>
/// <param name="IsAngle">Whether it wraps.</param>
internal sealed record Slot(
    string Name, SlotRole Role, Word Type, long Initial, long Min, long Max, double Lsb, Interval Range, bool IsAngle)
{
    /// <summary>The array that it is an element of, if any. All elements have one type, scale and claim.</summary>
    public StateArray? Array { get; init; }
}

/// <summary>What a reviewer is told about an instruction.</summary>
/// <param name="Name">A name for its variable, spelt as <see cref="Signal.Name"/> is, and not always unique.</param>
/// <param name="Comments">The equations that it completes, or a remark on a step of a function; often none.</param>
/// <param name="Meaning">The node of the real graph that it stands for, if any.</param>
/// <param name="Lsb">With a meaning: the node's value is raw × this, which may be negative.</param>
/// <param name="Range">With a meaning: the node's proven range.</param>
internal sealed record Label(string Name, IReadOnlyList<string> Comments, Node? Meaning = null, double Lsb = 0, Interval Range = default)
{
    /// <summary>The <see cref="Equation.Owner"/>, which tells apart the same variable of two blocks.</summary>
    public string Owner { get; init; } = "";
}

/// <summary>Straight-line code, in the order that it runs. Every operand, constants too, stands before its user.</summary>
internal sealed record Routine(IReadOnlyList<Instruction> Body, IReadOnlyDictionary<Instruction, Label> Labels)
{
    /// <summary>Limits that the proof should try to show, where a clamp once stood. It takes none of them on trust.</summary>
    public IReadOnlyList<Limit> Hints { get; init; } = [];
}

/// <summary>That a value is at most, or at least, a constant.</summary>
internal sealed record Limit(Instruction Value, bool IsUpper, long At)
{
    /// <summary>The limits at which an instruction would change its operand.</summary>
    public static Limit[] Of(Instruction instruction) => instruction.Opcode switch
    {
        Opcode.Clamp => [new(instruction[0], false, instruction[1].Value), new(instruction[0], true, instruction[2].Value)],
        Opcode.Min or Opcode.Max when instruction[1].Opcode == Opcode.Constant =>
            [new(instruction[0], instruction.Opcode == Opcode.Min, instruction[1].Value)],
        Opcode.Min or Opcode.Max when instruction[0].Opcode == Opcode.Constant =>
            [new(instruction[1], instruction.Opcode == Opcode.Min, instruction[0].Value)],
        _ => [],
    };
}

/// <summary>A routine with the ports that its <see cref="Opcode.Input"/> and <see cref="Opcode.Output"/> number from 0.</summary>
internal sealed record Procedure(Routine Routine, IReadOnlyList<Port> Inputs, IReadOnlyList<OutputPort> Outputs);

/// <summary>A design in one integer format: the one program that is printed as C and as C#.</summary>
internal sealed record IntegerProgram(
    Design Design,
    NumberFormat Format,
    IReadOnlyList<Port> Inputs,
    IReadOnlyList<OutputPort> Outputs,
    IReadOnlyList<TunablePort> Tunables,
    IReadOnlyList<Slot> Slots,
    Routine Step)
{
    /// <summary>By <see cref="Design.Entries"/>, once they have been split from the step.</summary>
    public IReadOnlyList<Procedure> Entries { get; init; } = [];

    /// <summary>Does what all the setters do, with a raw tunable for each input. Null without tunables.</summary>
    public Routine? Prepare { get; init; }

    /// <summary>All that firmware can call: the step first.</summary>
    public IEnumerable<Procedure> Procedures =>
    [
        new(Step, Inputs, Outputs),
        .. Entries,
        .. Tunables.Select(tunable => new Procedure(tunable.Setter, [tunable.Port], [])),
        .. Prepare is null ? [] : new Procedure[] { new(Prepare, [.. Tunables.Select(tunable => tunable.Port)], []) },
    ];

    public IEnumerable<Routine> Routines => Procedures.Select(procedure => procedure.Routine);

    /// <summary>The slot that holds a state of the design, given what all hold. In a ring that depends on how far it has turned.</summary>
    public int HolderOf(int state, IReadOnlyList<long> held) => Slots[state].Array is { Origin: { } origin } ring
        ? ring.States[(int)((held[origin] + ring.States.TakeWhile(slot => slot != state).Count()) % ring.Turn)]
        : state;

    /// <summary>The program with every routine rewritten.</summary>
    public IntegerProgram Map(Func<Routine, Routine> rewrite) => this with
    {
        Step = rewrite(Step),
        Entries = [.. Entries.Select(entry => entry with { Routine = rewrite(entry.Routine) })],
        Tunables = [.. Tunables.Select(tunable => tunable with { Setter = rewrite(tunable.Setter) })],
        Prepare = Prepare is null ? null : rewrite(Prepare),
    };
}
