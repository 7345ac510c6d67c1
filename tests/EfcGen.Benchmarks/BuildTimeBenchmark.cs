using System.CommandLine;
using EfcGen.Generator;
using EfcGen.Testing;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Benchmarks;

/// <summary>How long the warm generator takes, from a parsed project to twins and C in both integer formats.</summary>
static class BuildTimeBenchmark
{
    const int Runs = 3;

    // Processor time, which other work on the machine disturbs less than it does the clock.
    static double Seconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    public static Command Command()
    {
        var command = new Command("build-time", "How long the generator takes, and how that grows with a design");
        command.SetAction(_ =>
        {
            var (pump, drive) = (Example("Pump"), Example("Drive"));
            Measure(drive);
            new Terminal(Console.Out, Console.Error).WriteTable(
                ["Design", "Outcome", "Time", "After an unrelated edit", "Ten times the size"],
                [
                    Row("Pump", pump),
                    Row("Drive", drive),
                    Row("3 observers", Observers(3), Observers(30)),
                    Row("FIR, 50 taps", Fir(50), Fir(500)),
                    Row("4 biquads in series", Biquads(4), Biquads(40)),
                    Row("40 nonlinear stages", Stages(40), Stages(400)),
                    Row("10^9 stages", Stages(1_000_000_000)),
                    Row("An endless loop", Design("", "for (var k = 0; k >= 0; k *= 2) { }")),
                ],
                labels: 2);
        });
        return command;
    }

    static string[] Row(string name, string source, string? tenfold = null)
    {
        var (outcome, full, edit) = Measure(source);
        var larger = tenfold is null ? default : Measure(tenfold);
        var growth = tenfold is null ? "" : $"{larger.Full / full:0.0} times, {larger.Outcome}";
        return [name, outcome, $"{full:0.000} s", $"{edit:0.000} s", growth];
    }

    /// <summary>
    /// The fastest of a few runs, each with a new driver and a new compilation, so that nothing of the design is cached.
    /// </summary>
    static (string Outcome, double Full, double Edit) Measure(string source)
    {
        var runs = Enumerable.Range(0, Runs).Select(_ =>
        {
            var sources = DesignSources.FromText(SourceText.From(source), "Design.cs");
            var (compilation, language) =
                (Libraries.Compile(sources, sources.Trees, []), (CSharpParseOptions)sources.Trees[0].Options);
            var edited = compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated { }", language));
            var start = Seconds;
            var driver = CSharpGeneratorDriver.Create(
                [new DesignGenerator().AsSourceGenerator()], parseOptions: language).RunGenerators(compilation);
            var full = Seconds - start;
            var errors = driver.RunGenerators(edited).GetRunResult().Diagnostics;
            return (Outcome: errors.FirstOrDefault()?.Id ?? "compiled", Full: full, Edit: Seconds - start - full);
        }).ToList();
        return (runs[0].Outcome, runs.Min(run => run.Full), runs.Min(run => run.Edit));
    }

    static string Example(string name) => File.ReadAllText(Repository.PathOf("src", "EfcGen.Examples", name + ".cs"));

    static string Observers(int count) => Design(
        $"readonly Efc[] all = [.. Enumerable.Range(0, {count}).Select(k => new Efc(new(1.38 + 0.01 * k, 3.21e-3, 0.148), 10_000))];",
        "x = all.Sum(each => each.Step(i, v).Sin);");

    static string Fir(int taps) => Design(
        $"readonly double[] line = new double[{taps}];",
        $"Array.Copy(line, 0, line, 1, {taps - 1}); line[0] = x; x = line.Select((tap, k) => Math.Sin(k + 1) * tap).Sum();");

    static string Biquads(int count) => Design(
        $"readonly (double A, double B)[] z = new (double, double)[{count}];",
        "for (var k = 0; k < z.Length; k++) { x = 0.4 * x + (0.9 - 0.001 * k) * z[k].A - 0.3 * z[k].B; z[k] = (x, z[k].A); }");

    static string Stages(int count) =>
        Design("", $"for (var k = 0; k < {count}; k++) x = Math.Clamp(0.7 * x + 0.02 * i.Alpha * Math.Tanh(x), -1, 1);");

    static string Design(string fields, string body) => $$"""
        using EfcGen; using EfcGen.Blocks;
        [FixedPoint] public partial class Sized
        {
            {{fields}}
            public double Step([Input(1)] double x, [Input(16)] AlphaBeta i, [Input(300)] AlphaBeta v) { {{body}} return x; }
        }
        """;
}
