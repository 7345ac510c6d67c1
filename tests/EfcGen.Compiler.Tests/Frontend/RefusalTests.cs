namespace EfcGen.Compiler.Tests.Frontend;

/// <summary>In each source, «» surround the place that the error must point at.</summary>
public class RefusalTests
{
    const string Step = "public double Step([Input(1)] double x)";

    [Theory]
    [InlineData("EFC0101", Step + " { «try { return x; } finally { }» }")]
    [InlineData("EFC0101", Step + " { «goto end;» «end: return x;» }")]
    [InlineData("EFC0101", "readonly Func<double> next = Make(); static Func<double> Make() { double n = 0; return () => «n++»; }"
        + Step + " => x * next();")]
    [InlineData("EFC0102", Step + " => x * «DateTime.Now».Second;")]
    [InlineData("EFC0102", "readonly Random noise = «new()»;" + Step + " => x + noise.NextDouble();")]
    [InlineData("EFC0102", Step + " { «Console.WriteLine(x)»; return x; }")]
    [InlineData("EFC0103", Step + " => «Math.BitIncrement(x + 2)» + «Math.ILogB(x)»;")]
    [InlineData("EFC0103", Step + " => «new double[(int)(x + 3)]».Length;")]
    [InlineData("EFC0101", Step + " => «7L << (int)(x + 3)»;")]
    [InlineData("EFC0104", Step + " { «while (x > 0.1) x /= 2;» return x; }")]
    [InlineData("EFC0104", Step + " { «for (;;) { x /= 2; if (x < 0.1) return x; }» }")]
    [InlineData("EFC0104", "double s;" + Step + " { «while (s < 3) s++;» s *= x; return s; }")]
    [InlineData("EFC0104", "public int Step([Input(0, 8)] int n) { var s = 0; «for (var k = 0; k < n; k++) s += k;» return s; }")]
    [InlineData("EFC0105", "double F(double x) => x < 0.1 ? x : «F(x / 2)»;" + Step + " => F(x);")]
    [InlineData("EFC0105", "double A(double x) => B(x); double B(double x) => «A(x)»;" + Step + " => A(x);")]
    [InlineData("EFC0105", "double P => «P» + 1;" + Step + " => P * x;")]
    [InlineData("EFC0106", "readonly double k = «Math.Sqrt(-1)»;" + Step + " => k * x;")]
    [InlineData("EFC0106", Step + " => x + «double.PositiveInfinity»;")]
    [InlineData("EFC0106", "double zero;" + Step + " => «x / zero»;")]
    [InlineData("EFC0106", "readonly Efc observer = «new(new(1, 1, 1), 0)»; public Angle Step([Input(1)] AlphaBeta i) => observer.Step(i, i);")]
    [InlineData("EFC0107", Step + " => x > 0 ? x : «throw new ArgumentException()»;")]
    [InlineData("EFC0107", "public D() { if (Math.PI > 3) «throw new ArgumentException();» }" + Step + " => x;")]
    [InlineData("EFC0107", "readonly double[] a = new double[2];" + Step + " { for (var k = 0; k < 9; k++) x += «a[k]»; return x; }")]
    [InlineData("EFC0107", "Efc observer; public Angle Step([Input(1)] AlphaBeta i) => «observer.Step(i, i)»;")]
    [InlineData("EFC0107", "public AlphaBeta Step([Input(1)] AlphaBeta i) => «i.Clamp(-1)»;")]
    [InlineData("EFC0108", "static double sum;" + Step + " => «sum» += x;")]
    [InlineData("EFC0108", "static readonly double[] a = [1];" + Step + " => «a[0] = x»;")]
    [InlineData("EFC0109", "double[] a;" + Step + " { «a ??= new double[1]»; return a[0] += x; }")]
    [InlineData("EFC0110", "readonly double[] a = «new double[100_000_000]»;" + Step + " => a[0];")]
    [InlineData("EFC0121", "public void «Step»() { }")]
    [InlineData("EFC0121", Step + " => x; public double «Step»() => 0;")]
    [InlineData("EFC0121", "public double «Step»(out double y) => y = 0;")]
    [InlineData("EFC0122", "public double Step(double «x», AlphaBeta «i», int «n») => x;")]
    [InlineData("EFC0123", "public double Step([«Input(2, 1)»] double x, [«Input(0)»] double y, [«Input(double.NaN)»] double z) => x;")]
    [InlineData("EFC0123", "[«Tunable(2, 1)»] public double K = 1;" + Step + " => K * x;")]
    [InlineData("EFC0124", "public double Step([Input(1)] double[] «x», string «s») => 0;")]
    [InlineData("EFC0124", "public double? «Step»() => 0;")]
    [InlineData("EFC0125", "[Tunable(0, 1)] public double K;" + Step + " => «K = x»;")]
    [InlineData("EFC0125", "[Tunable(0, 1)] public readonly double «A»; [Tunable(1, 2)] public double «B»;"
        + "[Tunable(0, 1)] static double «C»;" + Step + " => x;")]
    [InlineData("EFC0126", "[return: Output(\"A\"), «Output(\"C\")»] public (double A, double B) Step() => (0, 0);")]
    [InlineData("EFC0130", Step + " => x * «missing»;")]
    [InlineData("EFC0130", "public double Step([«Input(1, RawMim = 0)»] double x) => x;")]
    [InlineData("EFC0130", "[return: «Output(Tolerance = missing)»] " + Step + " => x;")]
    public void A_member_outside_the_language_is_refused_where_it_stands(string id, string members) =>
        AssertRefused(id, Designs.Class(members));

    [Theory]
    [InlineData("EFC0120", "[FixedPoint] class «D» { public double Step() => 0; }")]
    [InlineData("EFC0120", "[FixedPoint] partial class «D»<T> { public double Step() => 0; }")]
    [InlineData("EFC0120", "[FixedPoint] partial class «D»(double k) { public double Step() => k; }")]
    [InlineData("EFC0120", "class Outer { [FixedPoint] partial class «D» { public double Step() => 0; } }")]
    [InlineData("EFC0121", "[FixedPoint] partial class «D» { double Step() => 0; }")]
    [InlineData("EFC0126", "[«FixedPoint(SampleRate = -1)»] partial class D { public double Step() => 0; }")]
    [InlineData("EFC0126", "[«FixedPoint(Formats = 0)»] partial class D { public double Step() => 0; }")]
    public void A_class_that_cannot_have_twins_is_refused(string id, string source) => AssertRefused(id, source);

    [Fact]
    public void Independent_faults_are_all_reported()
    {
        var problems = Designs.Refusals(Designs.Class(
            "public double Step(double x) { while (x > 1) x--; if (Environment.TickCount > 0) x = Math.BitIncrement(x); return x; }"));

        Assert.Equal(["EFC0122", "EFC0104", "EFC0102", "EFC0103"], problems.Select(problem => problem.Rule.Id));
    }

    [Theory]
    [InlineData("EFC0110", "for (var k = 0; k < 1_000_000_000; k++) x = (x * x + 1) * x + 2;")]
    [InlineData("EFC0110", "for (var k = 0; k < 13_000; k++) x = (x * x + 1) * x + 2;")]
    [InlineData("EFC0110", "var a = new double[60_000]; for (var k = 0; k >= 0; k *= 2) { _ = a.AsSpan(1); }")]
    public void A_design_past_a_limit_is_refused(string id, string body) =>
        Assert.Equal(id, Assert.Single(Designs.Refusals(Designs.Class($"{Step} {{ {body} return x; }}"))).Rule.Id);

    [Fact]
    public void Long_chains_are_read_up_to_the_limit_on_nesting_and_refused_past_it()
    {
        static string Sum(int terms) => Designs.Class($"{Step} => x{string.Concat(Enumerable.Repeat(" + x", terms))};");
        static string Calls(int depth) => Designs.Class(
            $"{Step} => F0(x); double F{depth}(double x) => x;"
                + string.Concat(Enumerable.Range(0, depth).Select(k => $"double F{k}(double x) => F{k + 1}(x);")));

        Assert.Equal(3001, Designs.Read(Sum(3000)).Nodes.Count);
        Assert.Equal("EFC0111", Assert.Single(Designs.Refusals(Sum(12_000))).Rule.Id);
        Assert.Single(Designs.Read(Calls(200)).Nodes);
        Assert.Equal("EFC0111", Assert.Single(Designs.Refusals(Calls(300))).Rule.Id);
    }

    [Fact]
    public void Source_that_is_half_typed_is_read_or_refused_and_never_crashes_the_reader()
    {
        var random = new Random(1);
        var source = File.ReadAllText(Repository.PathOf("src", "EfcGen.Examples", "Notch.cs"));
        var outcomes = Enumerable.Range(0, 60).Select(turn =>
        {
            var text = turn % 2 == 0 ? source : Properties.RandomDesign.Source(turn);
            var at = random.Next(text.IndexOf('{', StringComparison.Ordinal) + 1, text.Length - 12);
            return Record.Exception(() => Designs.Read(text.Remove(at, random.Next(1, 12))));
        }).OfType<Exception>().ToList();

        Assert.NotEmpty(outcomes);
        Assert.All(outcomes, outcome => Assert.True(outcome is Diagnostics.RefusalException, outcome.ToString()));
    }

    static void AssertRefused(string id, string marked)
    {
        var source = marked.Replace("«", "", StringComparison.Ordinal).Replace("»", "", StringComparison.Ordinal);
        var expected = marked.Split('«').Skip(1).Select(rest => $"{id} {rest.Split('»')[0]}");
        var actual = Designs.Refusals(source).OrderBy(problem => problem.Place?.Start)
            .Select(problem => $"{problem.Rule.Id} {source.Substring(problem.Place!.Start, problem.Place.Length)}");

        Assert.Equal(expected, actual);
    }
}
