using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Lowering;

/// <summary>A design lowered to one format, proven, and run by the interpreter, which throws on any overflow.</summary>
internal sealed class Machine
{
    readonly Interpreter interpreter;

    /// <param name="members">The body of the design's class.</param>
    /// <param name="format">The format.</param>
    public Machine(string members, Format format)
    {
        var design = Designs.Read("using static System.Math; " + Designs.Class(members));
        Program = Lowerer.Lower(
            RangeAnalysis.Run(RunningSums.Apply(design), default), format == Format.Q15 ? NumberFormat.Q15 : NumberFormat.Q31);
        Prover.Check(Program);
        interpreter = new(Program);
    }

    public IntegerProgram Program { get; }

    public Port Result => Program.Outputs[0].Port;

    public double FullScale => Result.Lsb * (Result.Type.Max() + 1);

    /// <summary>The nearest values that the inputs accept.</summary>
    public double[] Quantise(params double[] inputs) => [.. Program.Inputs.Select((port, index) =>
    {
        var (lo, hi) = Ports.Accepted(port);
        return Math.Clamp(Math.Round(inputs[index] / port.Lsb), lo, hi) * port.Lsb;
    })];

    /// <summary>Runs a step on quantised inputs, and returns the first output.</summary>
    public double Step(params double[] inputs) =>
        interpreter.Step([.. Program.Inputs.Select((port, index) => (long)Math.Round(inputs[index] / port.Lsb))])[0] * Result.Lsb;

    /// <summary>Sets the first tunable, and returns the value that it took.</summary>
    public double Tune(double value)
    {
        var port = Program.Tunables[0].Port;
        var raw = Math.Min((long)Math.Round(value / port.Lsb), port.Type.Max());
        interpreter.Tune(0, raw);
        return raw * port.Lsb;
    }

    /// <summary>The largest error over the ends of the ranges, even samples, and samples of every magnitude.</summary>
    public double WorstError(Func<double[], double> exact, int samples = 4000)
    {
        var random = new Random(1);
        double Draw(Interval range) => random.Next(8) switch
        {
            0 => random.Next(3) switch { 0 => range.Lo, 1 => range.Hi, _ => 0 },
            1 => range.Lo + range.Width * Math.Pow(2, -16 * random.NextDouble()),
            2 or 3 => (random.Next(2) * 2 - 1) * range.Magnitude * Math.Pow(2, -Result.Type.Bits() * random.NextDouble()),
            _ => range.Lo + range.Width * random.NextDouble(),
        };

        return Enumerable.Range(0, samples).Max(_ =>
        {
            var inputs = Quantise([.. Program.Inputs.Select(port => Draw(port.Range))]);
            var error = Step(inputs) - exact(inputs);
            return Math.Abs(Result.Signal.IsAngle ? Math.IEEERemainder(error, Math.Tau) : error);
        });
    }

    public int Count(Opcode opcode) => Program.Step.Body.Count(instruction => instruction.Opcode == opcode);
}
