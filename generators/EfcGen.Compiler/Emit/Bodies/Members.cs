using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.Bodies;

/// <summary>The ports and slots that a routine reaches, and how its language spells the way to each.</summary>
internal sealed record Members(IReadOnlyList<Field> Inputs, IReadOnlyList<Field> Outputs, IReadOnlyList<Field> Slots)
{
    public Func<Field, string> Input { get; init; } = field => $"in->{field.Name}";

    public Func<Field, string> Output { get; init; } = field => $"out->{field.Name}";

    public Func<Field, string> Slot { get; init; } = field => $"self->{field.Name}";

    /// <summary>Of an input, an output, a load or a store.</summary>
    public string NameOf(Instruction access) => Find(access).Field.Name;

    public string PathOf(Instruction access)
    {
        var (field, spell) = Find(access);
        return spell(field);
    }

    (Field Field, Func<Field, string> Spell) Find(Instruction access) => access.Opcode switch
    {
        Opcode.Input => (Inputs[(int)access.Value], Input),
        Opcode.Output => (Outputs[(int)access.Value], Output),
        _ => (Slots[(int)access.Value], Slot),
    };
}
