using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;
using static EfcGen.Compiler.Integer.Opcode;

namespace EfcGen.Compiler.Tests.Proof;

/// <summary>Each program is safe with one constant and unsafe with its neighbour, so the proof is neither blind nor timid.</summary>
public class ProverTests
{
    static readonly Table Lines = new("lines", "", Word.I32, 0, 2, [4096, 3, -8192, -7]);
    static readonly Table Rows = new("rows", "", Word.I32, -2, 1, [1, 2, 3, 1 << 20]);

    static readonly Dictionary<string, (int Safe, int Unsafe, Action<Sketch, int> Write)> Edges = new()
    {
        ["a product"] = (65536, 65537, (s, k) => s.Do(Multiply, s.A, k)),
        ["a sum"] = (int.MaxValue - 32767, int.MaxValue - 32766, (s, k) => s.Do(Add, s.A, k)),
        ["the negation of the least value"] = (15, 16, (s, k) => s.Do(Negate, s.Do(ShiftLeft, s.A, k))),
        ["the magnitude of the least value"] = (15, 16, (s, k) => s.Do(Abs, s.Do(ShiftLeft, s.A, k))),
        ["a narrowing"] = (0, 1, (s, k) => s.Do(Opcode.Convert, Word.I16, s.Do(Subtract, s.A, k))),
        ["a square"] = (0, 1, (s, k) => s.Do(Subtract, Word.U32, s.Do(Multiply, s.A, s.A), k)),
        ["a high word"] =
            (int.MaxValue - 8192, int.MaxValue - 8191, (s, k) => s.Do(MultiplyAddHigh, k, s.Do(Opcode.Convert, s.A), 1 << 30)),
        ["a shift count"] = (15, 16, (s, k) => s.Do(ShiftRight, s.A, s.Do(And, s.B, k))),
        ["the leading zeros of a negative number"] = (0, 1, (s, k) => s.Do(LeadingZeros, s.Do(Subtract, s.Do(Abs, s.A), k))),
        ["a line past its table"] =
            (0x1FFF, 0x2FFF, (s, k) => s.Add(new(Line, Word.I32, [s.Do(And, s.A, k)]) { Table = Lines, Value = 12 })),
        ["the last row"] = (14, 13, (s, k) => Row(s, s.Do(Max, s.Do(ShiftRight, s.A, k), -2))),
        ["the first row"] = (-2, -3, (s, k) => Row(s, s.Do(Clamp, s.A, k, 1))),
        ["the entries in reach"] = (0, 1, (s, k) => s.Do(Multiply, Row(s, s.Do(Clamp, s.A, -2, k)), s.B)),
        ["a normalisation"] = (0, 1, (s, k) => Normalise(s, excess: k)),
        ["the bits that a shift drops"] = (1000 - 255, 1000 - 254, (s, k) =>
            s.Do(Store, s.Do(Add, s.Do(Subtract, s.A, s.Do(ShiftLeft, s.Do(ShiftRight, s.A, 8), 8)), k))),
        ["a store"] = (1000, 1001, (s, k) => s.Do(Store, s.Do(Clamp, s.Do(Add, s.Held, s.A), -1000, k))),
        ["a counter"] =
            (1000, 1001, (s, k) => s.Do(Store, s.Do(Select, s.Do(Less, Word.Flag, s.Held, k), s.Do(Add, s.Held, 1), 0))),
        ["a counter that tests for equality"] = (1000, 1001, (s, k) =>
            s.Do(Store, s.Do(Select, s.Do(Equal, Word.Flag, s.Held, k), 0, s.Do(Add, s.Held, 1)))),
        ["a lag"] = (900, 1010, (s, k) =>
            s.Do(Store, s.Do(Add, s.Held, s.Do(ShiftRight, s.Do(Subtract, s.Do(Clamp, s.A, -k, k), s.Held), 4)))),
        ["a ringing filter"] =
            (490, 510, (s, k) => s.Do(Store, s.Do(Subtract, s.Do(Clamp, s.A, -k, k), s.Do(ShiftRight, s.Held, 1)))),
        ["a load after a store"] = (1, 2, (s, k) =>
        {
            s.Do(Store, s.Do(Clamp, s.A, 0, k));
            s.Do(Multiply, s.Do(Load), int.MaxValue);
        }
        ),
    };

    static readonly Dictionary<string, Action<Sketch>> Malformed = new()
    {
        ["unlike operands"] = s => s.Do(Min, s.A, s.Held),
        ["a constant that its rival's type does not hold"] = s => s.Do(Less, Word.Flag, s.A, 40_000),
        ["a number for a flag"] = s => s.Do(Select, s.A, 1, 2),
        ["a limit that varies"] = s => s.Do(Clamp, s.A, 0, s.B),
        ["reversed limits"] = s => s.Do(Clamp, s.A, 2, 1),
        ["a long factor"] = s => s.Do(Multiply, Word.I64, s.Do(Opcode.Convert, Word.I64, s.A), 2),
        ["a missing operand"] = s => s.Do(Add, s.A),
        ["an operand that is never worked out"] = s => s.Do(Negate, new Instruction(Constant, Word.I32, [])),
        ["an input of another type"] = s => s.Do(Opcode.Input, Word.Flag),
        ["a slot that does not exist"] = s => s.Add(new(Load, Word.I32, []) { Value = 1 }),
        ["a column that does not exist"] = s => s.Add(new(Element, Word.I32, [s.Do(And, s.A, 1)]) { Table = Rows, Value = 1 }),
        ["a constant beyond its type"] = s => s.Add(new(Constant, Word.I16, []) { Value = 32768 }),
    };

    public static TheoryData<string> EdgeNames => [.. Edges.Keys];

    public static TheoryData<string> MalformedNames => [.. Malformed.Keys];

    [Theory]
    [MemberData(nameof(EdgeNames))]
    public void The_proof_holds_up_to_the_edge_and_fails_past_it(string name)
    {
        IntegerProgram With(int constant)
        {
            var sketch = new Sketch();
            Edges[name].Write(sketch, constant);
            return sketch.Program();
        }

        Assert.Null(Prover.FaultOf(With(Edges[name].Safe)));
        Assert.False(Trials.Breaks(With(Edges[name].Safe), steps: 2000));
        AssertRefused(With(Edges[name].Unsafe));
    }

    [Theory]
    [MemberData(nameof(MalformedNames))]
    public void A_malformed_program_is_refused(string name)
    {
        var sketch = new Sketch();
        Malformed[name](sketch);
        AssertRefused(sketch.Program());
    }

    [Fact]
    public void Q15_may_not_use_64_bits()
    {
        var sketch = new Sketch();
        sketch.Do(Multiply, Word.I64, sketch.A, sketch.B);
        Prover.Check(sketch.Program(NumberFormat.Q31));
        AssertRefused(sketch.Program(NumberFormat.Q15));
    }

    [Fact]
    public void A_hint_is_not_taken_on_trust()
    {
        var sketch = new Sketch();
        var sum = sketch.Do(Add, sketch.Held, 1);
        sketch.Do(Store, sum);
        var program = sketch.Program();
        AssertRefused(program with { Step = program.Step with { Hints = [new(sum, IsUpper: true, 1000)] } });
    }

    [Fact]
    public void A_slot_must_start_within_its_claim()
    {
        var program = new Sketch().Program();
        AssertRefused(program with { Slots = [program.Slots[0] with { Initial = 1001 }] });
    }

    [Fact]
    public void A_setter_is_proven_too()
    {
        var program = Sketch.Lower("return Limit * u;", NumberFormat.Q15);
        Prover.Check(program);
        var slots = program.Slots.Select(slot => slot.Name == "Limit" ? slot with { Max = slot.Max - 1 } : slot);
        AssertRefused(program with { Slots = [.. slots] });
    }

    [Fact]
    public void An_array_is_held_to_its_length_and_every_element_to_one_claim()
    {
        var program = Sketch.Lower(
            "var y = ring[n]; ring[n] = u; n = (n + 1) % 5; return y;", NumberFormat.Q15, "double[] ring = new double[5];");
        Prover.Check(program);
        var array = program.Slots.Select(slot => slot.Array).First(array => array is not null)!;
        var (shorter, last) = (array with { States = [.. array.States.SkipLast(1)] }, array.States[^1]);
        IntegerProgram With(Func<Slot, int, Slot> change) =>
            program with { Slots = [.. program.Slots.Select((slot, at) => slot.Array is null ? slot : change(slot, at))] };

        AssertRefused(With((slot, at) => slot with { Array = at == last ? null : shorter }));
        AssertRefused(With((slot, at) => at == last ? slot with { Max = slot.Max + 1 } : slot));
        AssertRefused(With((slot, _) => slot with { Max = slot.Max - 1 }));
    }

    static void AssertRefused(IntegerProgram program) =>
        Assert.Equal(Rules.NotProven, Assert.Throws<RefusalException>(() => Prover.Check(program)).Problems.Single().Rule);

    static Instruction Row(Sketch s, Instruction row) => s.Add(new(Element, Word.I32, [row]) { Table = Rows });

    static void Normalise(Sketch s, int excess)
    {
        var (x, y) = (s.Do(Abs, s.A), s.Do(Abs, s.B));
        var smaller = excess == 0 ? s.Do(Min, x, y) : s.Do(Add, s.Do(Min, x, y), excess);
        s.Do(ShiftLeft, Word.U32, smaller, s.Do(LeadingZeros, s.Do(Or, s.Do(Max, x, y), 1)));
    }
}
