using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Tests.Selection;

public class PassTests
{
    const string Pi = """
        readonly PiController loop = new(new PiGains(0.6, 200), limit: 0.9, sampleRate: 10_000);
        public double Step([Input(1)] double error) => loop.Step(error);
        """;

    [Fact]
    public void One_test_skips_the_limits_of_an_integrator_until_it_nears_them()
    {
        var plain = new Lowering.Machine(Pi, Format.Q15).Program;
        var (straight, quick) =
            (new Interpreter(plain), new MachineInterpreter(Selector.Select(Pipeline.Quickened(IdleClamps.Remove(plain)))));
        List<int> counts = [];
        foreach (var error in new long[] { 9000, -32768, 32767 }.SelectMany(level => Enumerable.Repeat(level, 300)))
        {
            Assert.Equal(straight.Step(error), quick.Step(error));
            Assert.Equal(straight.Slots, quick.Slots);
            counts.Add(quick.Executed);
        }

        Assert.True(counts[0] + 4 <= counts[^1], $"A free step takes {counts[0]} commands, and a limited one {counts[^1]}.");
    }

    [Fact]
    public void Two_branches_on_one_flag_become_one_unless_a_command_has_to_stand_between_them()
    {
        static Instruction Value(params Instruction[] operands) => new(Opcode.Add, Word.I32, operands);
        static Compute Of(Instruction value) => new(value, value.Operands);
        var (flag, first, free) = (Value(), Value(), Value());
        var bound = Value(first);
        List<Command> Fused(Instruction between) =>
            Fusion.Apply([new Branch(flag, [Of(first)], []), Of(between), new Branch(flag, [Of(Value(between))], [])]);

        Assert.Collection(
            Fused(free),
            ahead => Assert.Same(free, Assert.IsType<Compute>(ahead).It),
            joined => Assert.Equal(2, Assert.IsType<Branch>(joined).Then.Count));
        Assert.Equal(2, Fused(bound).OfType<Branch>().Count());
    }
}
