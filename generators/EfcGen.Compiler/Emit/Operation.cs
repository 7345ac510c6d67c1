using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit;

internal enum Effect
{
    /// <summary>A constant or an input: the same wherever it is written.</summary>
    Leaf,
    Load,
    Compute,
    Store,
    Output,
}

/// <summary>What <see cref="Layout"/> knows of one operation of a straight-line routine.</summary>
/// <param name="Effect">What it does.</param>
/// <param name="Operands">Their positions in the routine.</param>
/// <param name="Name">The name of its variable, should it get one.</param>
internal sealed record Operation(Effect Effect, IReadOnlyList<int> Operands, string? Name)
{
    /// <summary>Of a load or a store.</summary>
    public int Slot { get; init; }

    /// <summary>Whether a reviewer should find it under its name, however often it is used.</summary>
    public bool IsLabelled { get; init; }

    /// <summary>The equations or remarks that stand above it.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>Its range and scale.</summary>
    public string? Scale { get; init; }

    /// <summary>About how many characters it adds to an expression, beside its operands.</summary>
    public int Length { get; init; } = 12;

    public bool Writes => Effect is Effect.Store or Effect.Output;

    /// <summary>An operation for each instruction of a routine whose inputs are <paramref name="inputs"/>.</summary>
    public static IReadOnlyList<Operation> Of(Routine routine, IReadOnlyList<Field> inputs, IReadOnlyList<Field> slots)
    {
        var positions = new Dictionary<Instruction, int>();
        var operations = new List<Operation>();
        foreach (var instruction in routine.Body)
        {
            var name = NameOf(instruction);

            // A line is printed with its operand twice: for the row, and for the position in it.
            var operands = instruction.Opcode == Opcode.Line ? [instruction[0], instruction[0]]
                : instruction.Operands.Where(operand => !operand.IsWrite);
            var operation = new Operation(EffectOf(instruction), [.. operands.Select(operand => positions[operand])], name)
            {
                Slot = instruction.IsLoad || instruction.IsStore ? (int)instruction.Value : 0,
                Length = LengthOf(instruction, name),
            };
            positions[instruction] = operations.Count;
            var isLabelled = routine.Labels.TryGetValue(instruction, out var label) && instruction.Opcode != Opcode.Constant;
            operations.Add(isLabelled ? operation.With(label) : operation);
        }

        return operations;

        string? NameOf(Instruction instruction) => instruction.Opcode switch
        {
            Opcode.Input => inputs[(int)instruction.Value].Name,
            _ when instruction.IsLoad => slots[(int)instruction.Value].Name,
            Opcode.Convert or Opcode.Clamp or Opcode.Min or Opcode.Max => operations[positions[instruction[0]]].Name,
            _ => null,
        };
    }

    static Effect EffectOf(Instruction instruction) => instruction.Opcode switch
    {
        Opcode.Constant or Opcode.Input => Effect.Leaf,
        Opcode.Convert when instruction[0].Opcode == Opcode.Input => Effect.Leaf,
        _ when instruction.IsLoad => Effect.Load,
        _ when instruction.IsStore => Effect.Store,
        Opcode.Output => Effect.Output,
        _ => Effect.Compute,
    };

    static int LengthOf(Instruction instruction, string? name) => instruction.Opcode switch
    {
        Opcode.Constant => Numbers.Whole(instruction.Value).Length,
        _ when instruction.Opcode == Opcode.Input || instruction.IsLoad => "self->".Length + name!.Length,
        Opcode.Add or Opcode.Subtract when !instruction.Wraps => " + ".Length,
        Opcode.Multiply or Opcode.Add or Opcode.Subtract => 18,
        Opcode.Element => 28,
        Opcode.Line => 56,
        _ => 13,
    };

    // A port or a slot has its name and scale in the header, so only a comment makes a variable of it.
    Operation With(Label label) => Effect is Effect.Leaf or Effect.Load && label.Comments.Count == 0 ? this : this with
    {
        Name = label.Name == "" ? Name : label.Name,
        IsLabelled = true,
        Comments = label.Comments,
        Scale = label.Meaning is null or { Kind: Kind.Boolean }
            ? null
            : Field.Describe(label.Range) + (label.Lsb == 1 ? "" : $", 1 LSB = {Numbers.Brief(label.Lsb)}"),
    };
}
