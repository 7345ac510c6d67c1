using System.Runtime.Loader;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EfcGen.Compiler.Tests.Frontend;

/// <summary>Holds a design's graph against the same source as the C# compiler compiles it.</summary>
internal static class PlainCSharp
{
    /// <summary>Reads the design, and runs both on seeded inputs and tunables.</summary>
    public static Design AssertGraphAgrees(string source, int steps = 300, double tolerance = 1e-9)
    {
        var compilation = Designs.Compile(source);
        Assert.Empty(compilation.GetDiagnostics().Where(each => each.Severity == DiagnosticSeverity.Error));
        var design = Designs.Read(compilation);
        var (reference, graph, random) = (Load(compilation, design), new Evaluator(design), new Random(1));
        for (var step = 0; step < steps; step++)
        {
            if (step % 20 == 19)
            {
                design.Tunables.Select(each => Sample(each.Signal, each.Range, random)).ToArray().CopyTo(graph.Tunables, 0);
            }

            double[] inputs = [.. design.Inputs.Select(each => Sample(each.Signal, each.Range, random))];
            var (expected, actual) = (reference(inputs, step < 19 ? null : graph.Tunables), graph.Step(inputs));
            foreach (var (output, wanted, got) in design.Outputs.Zip(expected, actual))
            {
                var error = output.Signal.IsAngle ? Math.IEEERemainder(got - wanted, Math.Tau) : got - wanted;
                Assert.True(
                    Math.Abs(error) <= tolerance * (1 + Math.Abs(wanted)),
                    $"Step {step}, inputs {string.Join(", ", inputs)}: {output.Signal.Name} is {wanted} in C# and {got} in the graph.\n{source}");
            }
        }

        return design;
    }

    public static double Sample(Signal signal, Interval range, Random random)
    {
        var value = (random.Next(12), signal.IsAngle) switch
        {
            (0, false) => range.Lo,
            (1, false) => range.Hi,
            (2, _) when range.Contains(0) => 0,
            _ => range.Lo + random.NextDouble() * range.Width,
        };
        return signal.Kind == Kind.Real ? value : Math.Round(value);
    }

    // It is written from the design's Surface, as a twin is, so it tests that too.
    static Func<double[], double[]?, double[]> Load(CSharpCompilation compilation, Design design)
    {
        static string Fill(string code, string with) => Regex.Replace(code, @"\$(\d+)\$", with);
        var surface = design.Surface;
        var tuning = surface.Tunables
            .Select((each, index) => $"design.{each.Member} = {Fill(each.FromDouble, $"tunables[{index}]")};");
        var harness = $$"""
            {{(surface.Namespace is null ? "" : $"namespace {surface.Namespace};")}}
            {{string.Join(" { ", surface.Containers)}} {
                static double[] Flat({{surface.Parameters}}) => [{{string.Join(", ", surface.InputValues)}}];
                static {{surface.ReturnType}} Whole(double[] outputs) => {{Fill(surface.Result, "outputs[$1]")}};
                static double[] FlatResult({{surface.ReturnType}} result) => [{{Fill(string.Join(", ", surface.OutputValues), "result")}}];
                public static Func<double[], double[], double[]> Harness()
                {
                    var design = new {{surface.TypeName}}();
                    return (given, tunables) =>
                    {
                        if (tunables is not null) { {{string.Concat(tuning)}} }
                        var inputs = given;
                        inputs = Flat({{Fill(surface.Arguments, "inputs[$1]")}});
                        return FlatResult(Whole(FlatResult({{(surface.IsStatic ? "" : "design.")}}Step({{Fill(surface.Arguments, "inputs[$1]")}}))));
                    };
                }
            {{new string('}', surface.Containers.Count)}}
            """;
        using var image = new MemoryStream();
        var emitted = compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText(harness)).Emit(image);
        Assert.True(emitted.Success, $"{string.Join('\n', emitted.Diagnostics)}\n{harness}");
        image.Position = 0;
        var method = new AssemblyLoadContext(null).LoadFromStream(image).GetTypes()
            .Select(type => type.GetMethod("Harness")).First(each => each is not null);
        return (Func<double[], double[]?, double[]>)method!.Invoke(null, null)!;
    }
}
