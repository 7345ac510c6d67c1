using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;

namespace EfcGen.Compiler.Tests.Proof;

public class IdleClampTests
{
    static readonly NumberFormat[] Formats = [NumberFormat.Q15, NumberFormat.Q31];

    [Theory]
    [InlineData("x += 0.01 * (u - x);")]
    [InlineData("x += 1e-6 * (u - x);")]
    [InlineData("y += 1e-4 * (u - y); x += 1e-3 * (y - x);")]
    [InlineData("x += 0.5 * A * (u - x);")]
    [InlineData("x = reset ? 0 : on ? x + 0.01 * (u - x) : x;")]
    [InlineData("x = Clamp(x + 0.01 * (u - x), -3, 3);")]
    [InlineData("x += Clamp(u - x, -0.001, 0.002);")]
    [InlineData("x += 0.1 * u; if (x > 2) x -= 4; else if (x < -2) x += 4;")]
    [InlineData("(x, y, z, w) = (0.004 * (u + 2 * z + w) + 1.9 * x - 0.916 * y, x, u, z);")]
    [InlineData("x = 0.004 * u + y; y = 0.008 * u + 1.9 * x + z; z = 0.004 * u - 0.916 * x;")]
    [InlineData("var e = u - x; x += 1e-3 * (y + 40 * e); y += 1e-3 * (z + 600 * e); z += 3 * e;")]
    public void A_state_that_bounds_itself_is_stored_with_no_clamp(string update)
    {
        foreach (var format in Formats)
        {
            var lean = Lean(Sketch.Lower(update + " return x;", format));
            Assert.DoesNotContain(lean.Step.Body, store =>
                store.Opcode == Opcode.Store && Limit.Of(store[0]).Length > 0);
        }
    }

    [Theory]
    [InlineData("x = Clamp(x + 0.1 * u, -1, 1); return x;")]
    [InlineData("x = Clamp(x + 0.1 * (u - x), -0.99, 0.99); return x;")]
    [InlineData("(x, y) = (Clamp(0.1 * u + 1.6 * x - 0.9 * y, -0.9, 0.9), x); return x;")]
    [InlineData("x += 0.1 * (u - x); y = Max(0, y + 0.2 * (x - y)); return y;")]
    public void A_clamp_that_can_act_stays(string body)
    {
        foreach (var format in Formats)
        {
            var lean = Lean(Sketch.Lower(body, format));
            Assert.Contains(lean.Step.Body, store => store.Opcode == Opcode.Store && Limit.Of(store[0]).Length > 0);
        }
    }

    [Fact]
    public void The_idle_side_of_a_clamp_goes_alone()
    {
        var sketch = new Sketch();
        var difference = sketch.Do(Opcode.Subtract, sketch.Do(Opcode.Abs, sketch.A), sketch.A);
        sketch.Do(Opcode.Store, sketch.Do(Opcode.Clamp, difference, -5, 900));
        var kept = Lean(sketch.Program()).Step.Body[^1][0];
        Assert.Equal((Opcode.Min, 900), (kept.Opcode, kept[1].Value));
    }

    /// <summary>The program without its idle clamps, which must be proven, behave as before and still show its equations.</summary>
    static IntegerProgram Lean(IntegerProgram program)
    {
        static long[][] Outputs(IntegerProgram run) => [.. Trials.Run(run, new(run), steps: 1400)];
        static string[] Comments(IntegerProgram run) =>
            [.. run.Step.Labels.Values.SelectMany(label => label.Comments).Distinct().Order()];

        var lean = IdleClamps.Remove(program);
        Prover.Check(lean);
        Assert.Equal(Outputs(program), Outputs(lean));
        Assert.Equal(Comments(program), Comments(lean));
        return lean;
    }
}
