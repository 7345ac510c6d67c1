using System.Globalization;

namespace EfcGen.Compiler.Tests.Frontend;

/// <summary>C# means what the C# compiler makes it mean, or else is refused.</summary>
public class MeaningTests
{
    const string Types = """
        struct Tally { int n; public int Next() => n = (n + 1) % 5; }
        struct Metres { public double Value; public static implicit operator Metres(double feet) => new() { Value = feet * 0.3048 }; }
        readonly struct Frozen(Tally tally) { public int Next() => tally.Next(); }
        class Stage { public double Gain; Stage() { } protected Stage(params int[] extra) => Gain = 3 + extra.Length; }
        class Bare : Stage;
        interface IMaker<out T> { T Make(); }
        class Maker : IMaker<Bare> { public Bare Make() => new(); }
        class Lag { double y; public double Step(double x) => y += (x - y) / 4; }
        """;

    /// <summary>EFCGEN_SEEDS sets how many to run.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("EFCGEN_SEEDS") ?? "3", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generated_programs_run_as_the_CSharp_compiler_runs_them(int seed) =>
        PlainCSharp.AssertGraphAgrees(new RandomCSharp(seed).Design(programs: 8), steps: 60, tolerance: 0);

    [Fact]
    public void Calls_that_the_source_does_not_spell_out_are_made() => PlainCSharp.AssertGraphAgrees(Designs.Class(
        """
        readonly IMaker<Stage> maker = new Maker(); Frozen frozen; Tally tally; readonly Lag[] lags = [new(), new()];
        public (double, double, bool, bool, int, double) Step([Input(9)] double x, Angle a)
        {
            (double, (double, int))? given = (x, (2 * x, 1));
            var taken = ((Metres, (Metres, long)))given;
            var same = a == (x > 0 ? a : Angle.FromRadians(1));
            return (maker.Make().Gain * x, taken.Item2.Item1.Value, same, (object)x is > 0 or 1.0, frozen.Next(), lags.Select(lag => lag.Step(x)).Sum());
        }
        """,
        Types));

    [Theory]
    [InlineData("EFC0101", "Lag[] lags = [new(), new()];", "lags.Select(lag => lag.Step(x)).Last()")]
    [InlineData("EFC0101", "Lag[] lags = [new(), new()];", "lags.Select(lag => lag.Step(x)).Skip(1).Sum()")]
    [InlineData("EFC0101", "Tally tally; int Next => tally.Next();", "this is { Next: 1 } or { Next: 2 } ? x : 0")]
    [InlineData("EFC0101", "ref struct View { public ref double At; }", "new View().At")]
    [InlineData("EFC0101", "[StructLayout(LayoutKind.Explicit)] struct U { [FieldOffset(0)] public int A; [FieldOffset(2)] public short B; }", "new U { A = 70000 }.B")]
    [InlineData("EFC0101", "class K { public override bool Equals(object o) => true; } record R(K K);", "new R(new()) == new R(new()) ? x : 0")]
    [InlineData("EFC0107", "", "(long)(object)(int)x")]
    [InlineData("EFC0111", "IEnumerable<double> Chain(IEnumerable<double> q) { for (var k = 0; k < 999; k++) q = q.Append(k); return q; }", "Chain([x]).Sum()")]
    public void What_is_not_modelled_is_refused(string id, string members, string result)
    {
        var source = Designs.Class($"{members} public double Step([Input(9)] double x) => {result};", Types);
        Assert.Equal(id, Designs.Refusals("using System.Runtime.InteropServices; " + source)[0].Rule.Id);
    }

    [Theory]
    [InlineData("k = 3", "k switch { 0 => x, 1 => -x, 2 => 0, _ => throw new InvalidOperationException() }")]
    [InlineData("x = 0", "x switch { < 0 => -1, > 0 => 1 }")]
    [InlineData("no value", "(x > 0 ? x : (double?)null).Value")]
    [InlineData("is null", "(k == 2 ? null : lag).Step(x)")]
    [InlineData("trial run", "(n = Math.Min(n + 1, 500)) switch { < 250 => x, < 500 => -x }")]
    [InlineData(null, "k switch { 0 => x, 1 => -x, 2 or 3 => 0, _ => throw new InvalidOperationException() }")]
    [InlineData(null, "k > 1 ? 0 : k switch { 0 => x, 1 => -x }")]
    [InlineData(null, "(n = (n + 1) % 2) switch { 0 => x, 1 => -x }")]
    [InlineData(null, "(k == 2 ? null : lag) is var some && some != null ? some.Step(x) : 0")]
    public void A_throw_that_firmware_drops_draws_a_warning_only_if_it_can_be_reached(string? witness, string result)
    {
        var members = $"int n; readonly Lag lag = new(); public double Step([Input(9)] double x, [Input(0, 3)] int k) => {result};";
        var warnings = Designs.Read(Designs.Class(members, Types)).Warnings;
        Assert.Equal(witness is null ? [] : ["EFC0520"], warnings.Select(warning => warning.Rule.Id));
        Assert.All(warnings, warning => Assert.Contains(witness!, warning.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void Long_chains_of_objects_and_of_cases_are_read_on_a_small_stack()
    {
        var arms = string.Concat(Enumerable.Range(0, 1500).Select(k => $"{k} => {k} * x, "));
        var compilation = Designs.Compile(Designs.Class(
            $$"""
            class Link { public Link Next; public double Gain; }
            readonly Link[] links = new Link[3000];
            public D() { for (var k = 2999; k >= 0; k--) links[k] = new() { Next = k < 2999 ? links[k + 1] : null, Gain = k }; }
            public double Step([Input(1)] double x, [Input(0, 2999)] int k) => links[k].Gain + k switch { {{arms}} _ => 0 };
            """));
        Graph.Design? design = null;
        Exception? failure = null;
        var thread = new Thread(() => failure = Record.Exception(() => design = Designs.Read(compilation)), 512 << 10);
        thread.Start();
        thread.Join();
        Assert.Null(failure);
        Assert.Equal(1200 + 600, new Graph.Evaluator(design!).Step([0.5, 1200])[0]);
    }
}
