using EfcGen.Compiler.Emit.CSharp;
using EfcGen.Compiler.Integer;
using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Proof;

public class GuardCountTests
{
    const string Inputs = "%0 = input i16 @0\n%1 = input i16 @1\n%2 = less flag 0, %1\n";

    [Theory]
    [InlineData("store i32 %3 @0", 100, 0, 0)]
    [InlineData("store i32 %3 @0", 101, 0, 1)]
    [InlineData("store i32 %3 @0", -101, 0, 1)]
    [InlineData("%4 = select i32 %2, %3, 0\nstore i32 %4 @0", 101, 1, 1)]
    [InlineData("%4 = select i32 %2, %3, 0\nstore i32 %4 @0", 101, 0, 0)]
    [InlineData("%4 = negate i32 %3\n%5 = select i32 %2, %3, %4\nstore i32 %5 @0", 101, 0, 1)]
    [InlineData("%4 = less flag %3, 5\n%5 = and flag %2, %4\n%6 = convert i32 %5\nstore i32 %6 @0", 101, 0, 0)]
    [InlineData("%4 = less flag %3, 5\n%5 = or flag %2, %4\n%6 = convert i32 %5\nstore i32 %6 @0", 101, 0, 1)]
    public void A_guard_counts_when_it_changes_a_value_that_is_used(string use, int a, int b, int expected) =>
        Assert.Equal(expected, Count($"%3 = clamp i32 %0, -100, 100\n{use}", a, b));

    [Theory]
    [InlineData(2147, 0)]
    [InlineData(2148, 1)]
    public void An_integer_that_should_fit_counts_when_it_wraps(int a, int expected) =>
        Assert.Equal(expected, Count("%3 = multiply i32 %0, 1000000 wraps because guard\nstore i32 %3 @0", a, 0));

    [Fact]
    public void A_twin_names_its_guards_and_they_rest_on_any_inputs()
    {
        var design = TestDesign.Compile(Designs.Class(
            "double[] b = new double[5]; int k; double sum; public double Step([Input(5)] double u) "
            + "{ sum += u - b[k]; b[k] = u; k = (k + 1) % 5; return sum; }"));

        Assert.Contains(" *   sum += u - b[k]\n", design.Files["d_q15.h"], StringComparison.Ordinal);
        Assert.All(design.Twins, twin =>
        {
            Stimulus.Hostile(Manifest.Parse(twin.Manifest), 500).ToList().ForEach(call => twin.RunRaw([(int)call.Raw[0]], new int[1]));
            Assert.Equal([("sum += u - b[k]", 0L)], ((IGuarded)twin).Guards);
        });
    }

    static long Count(string step, int a, int b)
    {
        var program = Listing.Read(Inputs + step);
        var counters = new GuardCounters(program);
        var interpreter =
            new Interpreter(program with { Step = counters.AddTo(program.Step), Slots = [.. program.Slots, .. counters.Slots] });
        interpreter.Step(a, b);
        return interpreter.Slots[^1];
    }
}
