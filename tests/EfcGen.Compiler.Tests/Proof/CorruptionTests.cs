using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;

namespace EfcGen.Compiler.Tests.Proof;

/// <summary>Damages real programs at random. The interpreter is the judge: whatever it can break, the proof must refuse.</summary>
public class CorruptionTests
{
    [Theory]
    [InlineData("var o = 0.02 * u + x; x = 0.04 * u + 1.56 * o + y; y = 0.02 * u - 0.64 * o; return o;")]
    [InlineData("x += 0.3 * A * (u - x); y += 0.1 * (x * x - y); return Sqrt(y);")]
    [InlineData("x = Clamp(x + 0.1 * Tanh(u), -1, 1); return Atan2(v, x) + Sin(3 * x) / Limit;")]
    [InlineData("if (++n >= 5) n = 0; x += Clamp(u - x, -0.1, 0.1); return Abs(v) > 0.01 ? n * x / v : 0;")]
    [InlineData("x += u - ring[n]; ring[n] = u; n = (n + 2) % 5; return x + ring[n] * ring[1];", "double[] ring = new double[5];")]
    public void No_corruption_that_can_fail_is_proven(string body, string members = "")
    {
        foreach (var format in new[] { NumberFormat.Q15, NumberFormat.Q31 })
        {
            var program = IdleClamps.Remove(Sketch.Lower(body, format, members));
            Prover.Check(program);
            var random = new Random(1);
            var verdicts = Enumerable.Range(0, 60)
                .Select(_ => Corrupt(program, random))
                .ToLookup(corrupt => Prover.FaultOf(corrupt) is null);

            Assert.DoesNotContain(verdicts[true], corrupt => Trials.Breaks(corrupt, steps: 350));
            Assert.Equal(5, verdicts[false].Where(corrupt => Trials.Breaks(corrupt, steps: 350)).Take(5).Count());
        }
    }

    static IntegerProgram Corrupt(IntegerProgram program, Random random)
    {
        var body = program.Step.Body;
        var victim = body.Where(instruction => instruction.Operands.Count > 0).OrderBy(_ => random.Next()).First();
        var (copies, corrupt) = (new Dictionary<Instruction, Instruction>(), new List<Instruction>());
        foreach (var instruction in body)
        {
            var copy = instruction.With([.. instruction.Operands.Select(operand => copies[operand])]);
            copies[instruction] = instruction == victim ? Damage(copy, corrupt, random) : copy;
            corrupt.Add(copies[instruction]);
        }

        var hints = program.Step.Hints.Select(hint => hint with { Value = copies[hint.Value] });
        return program with { Step = new(corrupt, program.Step.Labels) { Hints = [.. hints] } };
    }

    static Instruction Damage(Instruction victim, List<Instruction> earlier, Random random)
    {
        Instruction As(Opcode opcode, Word type, bool wraps) =>
            new(opcode, type, victim.Operands) { Value = victim.Value, Wraps = wraps, Table = victim.Table, Reason = victim.Reason };
        var (operands, at) = (victim.Operands.ToArray(), random.Next(victim.Operands.Count));
        switch (random.Next(4))
        {
            case 0 when victim.Opcode is Opcode.Clamp or Opcode.And or Opcode.Min or Opcode.Max or Opcode.Abs:
                return new(Opcode.Convert, victim.Type, [victim[0]]);
            case 1 when victim.Opcode is Opcode.Add or Opcode.Subtract:
                return As(victim.Opcode == Opcode.Add ? Opcode.Subtract : Opcode.Add, victim.Type, victim.Wraps);
            case 2 when victim.Wraps || victim.Type == Word.I64:
                return As(victim.Opcode, victim.Type == Word.I64 ? Word.I32 : victim.Type, wraps: false);
            case not 3 when victim[operands.Length - 1] is { Opcode: Opcode.Constant } constant:
                var value = constant.Value + (random.Next(2) == 0 ? random.Next(-2, 3) : constant.Value / random.Next(1, 20));
                earlier.Add(operands[^1] = new(Opcode.Constant, constant.Type, []) { Value = constant.Type.Wrap(value) });
                return victim.With(operands);
            default:
                operands[at] = earlier.Where(other => other.Type == operands[at].Type).OrderBy(_ => random.Next()).First();
                return victim.With(operands);
        }
    }
}
