using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Tests.Ranges;

namespace EfcGen.Compiler.Tests.Proof;

/// <summary>A small integer program written out instruction by instruction, with two 16-bit inputs and one slot.</summary>
internal sealed class Sketch
{
    static readonly Design Design = Designs.Read(Ranged.Source("return u;"));
    static readonly Port Port = new(Design.Inputs[0].Signal, Word.I16, 1, default);

    readonly List<Instruction> body = [];

    public Sketch() =>
        (A, B, Held) = (Leaf(Opcode.Input, Word.I16, 0), Leaf(Opcode.Input, Word.I16, 1), Leaf(Opcode.Load, Word.I32, 0));

    public Instruction A { get; }

    public Instruction B { get; }

    /// <summary>The slot, which starts at 0 and is claimed to stay within ±1000.</summary>
    public Instruction Held { get; }

    /// <summary>The design of <see cref="Ranged.Source"/> as lowering leaves it.</summary>
    public static IntegerProgram Lower(string body, NumberFormat format, string members = "") =>
        Lowerer.Lower(RangeAnalysis.Run(Designs.Read(Ranged.Source(body, members))), format);

    /// <summary>An instruction whose operands are instructions or constants.</summary>
    public Instruction Do(Opcode opcode, Word type, params object[] operands) =>
        Add(new(opcode, type, [.. operands.Select(Operand)]));

    public Instruction Do(Opcode opcode, params object[] operands) => Do(opcode, Word.I32, operands);

    public Instruction Add(Instruction instruction)
    {
        body.Add(instruction);
        return instruction;
    }

    public IntegerProgram Program(NumberFormat format = NumberFormat.Q31) =>
        new(Design, format, [Port, Port], [], [], [new("held", SlotRole.State, Word.I32, 0, -1000, 1000, 1, default, false)],
            new(body, new Dictionary<Instruction, Label>()));

    Instruction Operand(object value) => value as Instruction ?? Leaf(Opcode.Constant, Word.I32, (int)value);

    Instruction Leaf(Opcode opcode, Word type, long value) => Add(new(opcode, type, []) { Value = value });
}
