namespace EfcGen.Compiler.Tests.Frontend;

/// <summary>What the frontend makes of bits and tables must also get through the later stages, and stay exact.</summary>
public class WholeNumberTests
{
    [Fact]
    public void Flags_that_latch_and_tables_of_bools_need_no_clamp_and_are_exact()
    {
        var design = TestDesign.Compile(Designs.Class("""
            [Flags] public enum Fault { None = 0, Hot = 1, Low = 2, Stall = 8 }
            static readonly bool[] Valid = [false, true, true, false];
            Fault faults;
            public (Fault, bool, int) Step(bool hot, bool low, bool toggle, [Input(0, 3)] int code)
            {
                if (hot) faults |= Fault.Hot; else faults &= ~Fault.Hot;
                faults |= low && Valid[code] ? Fault.Low : Fault.None;
                if (toggle) faults ^= Fault.Stall;
                if (code == 0) faults &= ~(Fault.Low | Fault.Stall);
                return (faults, faults.HasFlag(Fault.Stall), Valid[code] ? code : -1);
            }
            """));

        foreach (var twin in design.Twins)
        {
            var (reference, random, expected, actual) = (twin.CreateReference(), new Random(1), new double[3], new double[3]);
            for (var step = 0; step < 500; step++)
            {
                double[] inputs = [random.Next(2), random.Next(2), random.Next(2), random.Next(4)];
                reference.Run(inputs, expected);
                twin.Run(inputs, actual);
                Assert.Equal(expected, actual);
            }
        }
    }
}
