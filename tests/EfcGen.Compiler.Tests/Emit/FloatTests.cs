using System.Text.RegularExpressions;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Tests.Lowering;
using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Emit;

public class FloatTests
{
    [SkippableTheory]
    [InlineData("Buffers")]
    [InlineData("Everything")]
    [InlineData("Names")]
    [InlineData("NoInputs")]
    public void Float32_follows_the_design_and_clamps_its_ports(string name)
    {
        var design = AwkwardDesigns.Named(name);
        var (c, reference, random) = (design.C(Format.Float32), design.Twin(Format.Q31).CreateReference(), new Random(1));
        var ports = c.Manifest;

        // A tenth of the values lie outside the port's range.
        double Pick(ManifestPort port) => port.Type == "float"
            ? (float)(port.Min + (port.Max - port.Min) * (1.1 * random.NextDouble() - 0.05))
            : random.Next((int)port.Min, (int)port.Max + 2);
        static double Admit(ManifestPort port, double value) => port.Wraps ? value : Math.Clamp(value, port.Min, port.Max);

        var (stimuli, expected) = (new List<Stimulus>(), new List<double[]>());
        for (var step = 0; step < 400; step++)
        {
            if (step % 20 == 19 && ports.Tunables.Count > 0)
            {
                var index = random.Next(ports.Tunables.Count);
                stimuli.Add(new([Pick(ports.Tunables[index])], index));
                reference.Tune(index, Admit(ports.Tunables[index], stimuli[^1].Raw[0]));
            }

            stimuli.Add(new([.. ports.Inputs.Select(Pick)]));
            expected.Add(new double[ports.Outputs.Count]);
            reference.Run([.. ports.Inputs.Zip(stimuli[^1].Raw, Admit)], expected[^1]);
        }

        var actual = c.Run(stimuli);
        Assert.Equal(expected.Count, actual.Count);
        var pairs = expected.Zip(actual).SelectMany(step => step.First.Zip(step.Second));
        Assert.All(pairs, pair => Assert.Equal(pair.First, pair.Second, 2e-5));
    }

    [SkippableFact]
    public void A_NaN_does_not_reach_the_state()
    {
        var c = AwkwardDesigns.Named("Names").C(Format.Float32);
        var results = c.Run([new([.. c.Manifest.Inputs.Select(port => port.Type == "float" ? double.NaN : 1)])]);
        Assert.All(results.Single(), value => Assert.True(double.IsFinite(value)));
    }

    [SkippableFact]
    public void Every_function_follows_Math_with_no_library_and_the_interpreter_has_the_same_bits()
    {
        const int Steps = 400;
        MathCase[] cases = [.. MathCases.Common, .. MathCases.Smooth, .. MathCases.Whole, .. MathCases.Stepped];
        var parameters = cases.SelectMany((test, row) =>
            test.Inputs.Split(';').Select((range, at) => $"[Input({range})] {test.Type} {"xy"[at]}{row}"));
        var results = cases.Select((test, row) => Regex.Replace(test.Expression, @"\b[xy]\b", name => $"{name}{row}"));
        var design = TestDesign.Compile("using static System.Math; [FixedPoint(Formats = Format.Float32)] public partial class All { "
            + $"public double[] Step({string.Join(", ", parameters)}) => [{string.Join(", ", results)}]; }}");
        var (c, program, random) = (design.C(Format.Float32), design.Loaded.Compiled.Float32!, new Random(1));
        double Pick(Port port)
        {
            var (lo, hi) = port.Range;
            var value = random.Next(8) switch
            {
                0 => random.Next(3) switch { 0 => lo, 1 => hi, _ => 0 },
                1 => hi * Math.Pow(2, -20 * random.NextDouble()),
                2 => Math.Round(4 * (lo + (hi - lo) * random.NextDouble())) / 4,
                _ => lo + (hi - lo) * random.NextDouble(),
            };
            return port.Type.Decode(port.Type.Encode(Math.Clamp(value, lo, hi)));
        }

        List<double[]> inputs = [.. Enumerable.Range(0, Steps).Select(_ => program.Inputs.Select(Pick).ToArray())];
        var actual = c.Run(inputs.Select(step => new Stimulus(step)));
        var interpreter = new Interpreter(program);
        foreach (var (step, outputs) in inputs.Zip(actual))
        {
            var raw = interpreter.Step([.. program.Inputs.Zip(step, (port, value) => port.Type.Encode(value))]);
            Assert.Equal(raw.Select(bits => (float)Word.F32.Decode(bits) + 0), outputs.Select(value => (float)value + 0));
        }

        Assert.All(cases, (test, row) =>
        {
            var first = cases.Take(row).Sum(earlier => earlier.Inputs.Split(';').Length);
            var (last, limit) = (first + test.Inputs.Split(';').Length - 1, program.Outputs[row].Port.Range.Magnitude * Math.Pow(2, -19));
            var errors = inputs.Zip(actual, (step, outputs) => Math.Abs(outputs[row] - test.Exact(step[first], step[last])));

            // A float's own rounding can tip a product over a step, which is rare.
            var worst = errors.OrderDescending().Skip(MathCases.Whole.Contains(test) ? 1 : 0).First();
            Assert.True(worst <= limit, $"{test.Expression} over {test.Inputs} is off by {worst / limit:G3} times the limit.");
        });
    }

    [SkippableFact]
    public void A_root_with_no_instruction_for_it_is_correctly_rounded()
    {
        var c = TestDesign.Compile(
            "[FixedPoint(Formats = Format.Float32)] public partial class Root { public double Step([Input(0, 1e30)] double x) => Math.Sqrt(x); }")
            .C(Format.Float32);
        var random = new Random(1);
        float[] inputs =
            [0, 1, 2, 4, MathF.BitDecrement(4), .. Enumerable.Range(0, 2000).Select(_ => MathF.Pow(2, 200 * random.NextSingle() - 110))];

        Assert.Equal(inputs.Select(MathF.Sqrt), c.Run(inputs.Select(x => new Stimulus([x]))).Select(outputs => (float)outputs[0]));
    }
}
