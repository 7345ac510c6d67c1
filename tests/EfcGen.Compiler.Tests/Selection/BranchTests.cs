using EfcGen.Compiler.Emit.Listings;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Selection;
using EfcGen.Compiler.Tests.Emit;
using EfcGen.Compiler.Tests.Proof;

namespace EfcGen.Compiler.Tests.Selection;

public class BranchTests
{
    [Fact]
    public void A_cheap_arm_stays_a_select() => Assert.Equal(
        """
        %0 = load i32 @0
        %1 = less flag input@0, input@1
        %2 = add i32 %0, 1
        %3 = select i32 %1, %2, 0
        store i32 %3 @0
        """,
        TextOf(Gated(sketch => sketch.Do(Opcode.Add, sketch.Held, 1), keeps: false)));

    [Fact]
    public void A_costly_arm_becomes_a_branch_that_stores_only_when_it_is_taken() => Assert.Equal(
        """
        %0 = load i32 @0
        %1 = less flag input@0, input@1
        if %1
          %2 = multiply i32 %0, %0
          %3 = clamp i32 %2, 3, 900
          store i32 %3 @0
        """,
        TextOf(Gated(Costly, keeps: true)));

    [Fact]
    public void A_branch_that_differs_from_the_Fixed_program_is_rejected()
    {
        var routine = Gated(Costly, keeps: false);
        var code = Selector.Select(routine);
        var branch = Assert.IsType<Branch>(code[^1]);
        Command[] before = [.. code.SkipLast(1)];
        Command[][] faults =
        [
            [.. before, branch with { Then = branch.Else, Else = branch.Then }],
            [.. before, branch with { Else = [] }],
            [.. before, branch with { Then = [.. branch.Then.Skip(1)] }],
            [.. before, branch with { Then = [.. branch.Then.Skip(1)], Else = [branch.Then[0], .. branch.Else] }],
            [.. before, .. branch.Then],
            [before[1], branch with { Then = [before[0], .. branch.Then] }, before[0]],
            [branch],
        ];

        Assert.Null(Equivalence.FaultOf(routine, code));
        Assert.All(faults, faulty => Assert.NotNull(Equivalence.FaultOf(routine, faulty)));
    }

    [Fact]
    public void Random_programs_give_the_same_bits_with_branches()
    {
        foreach (var program in Enumerable.Range(0, 12).Select(seed => new RandomProgram(seed).Build("Mixed", size: 400)))
        {
            var machine = Selector.Select(program);
            Assert.Null(Equivalence.FaultOf(machine));
            var (straight, branched, random) = (new Interpreter(program), new MachineInterpreter(machine), new Random(1));
            for (var step = 0; step < 50; step++)
            {
                long[] inputs = [.. program.Inputs.Select(port => port.Type.Wrap(random.NextInt64()) >> random.Next(16))];
                Assert.Equal(straight.Step(inputs), branched.Step(inputs));
                Assert.Equal(straight.Slots, branched.Slots);
            }
        }
    }

    [Fact]
    public void A_switch_runs_one_of_its_cases()
    {
        const string Lags = """
            double a, b, c;
            static double Lag(ref double y, double u) => y = System.Math.Clamp(y + 0.1 * System.Math.Tanh(3 * (u - y)), -1, 1);
            public double Step([Input(1)] double u, [Input(0, 2)] int mode) =>
                mode switch { 0 => Lag(ref a, u), 1 => Lag(ref b, u), _ => Lag(ref c, u) };
            """;
        var program = new Lowering.Machine(Lags, Format.Q15).Program;
        var machine = new MachineInterpreter(Selector.Select(program));
        var all = Selector.InLine(program.Step).Count;

        Assert.All([0, 1, 2], mode =>
        {
            machine.Step(1000, mode);
            Assert.InRange(machine.Executed, 1, all / 2);
        });
    }

    static Instruction Costly(Sketch sketch) => sketch.Do(Opcode.Clamp, sketch.Do(Opcode.Multiply, sketch.Held, sketch.Held), 3, 900);

    static Routine Gated(Func<Sketch, Instruction> arm, bool keeps)
    {
        var sketch = new Sketch();
        var flag = sketch.Do(Opcode.Less, Word.Flag, sketch.A, sketch.B);
        sketch.Do(Opcode.Store, sketch.Do(Opcode.Select, flag, arm(sketch), keeps ? sketch.Held : 0));
        return sketch.Program().Step;
    }

    static string TextOf(Routine routine) => string.Join("\n", MachineText.Lines(Selector.Select(routine), routine, new()));
}
