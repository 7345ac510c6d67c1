using System.Text.Json;
using EfcGen.Testing;

namespace EfcGen.Benchmarks.Instructions;

/// <summary>The cost of a sample, and bytes of flash.</summary>
/// <param name="Design">With the length of its blocks, where that function is counted.</param>
/// <param name="Format">As in the manifest.</param>
/// <param name="Target">The chip.</param>
/// <param name="Mean">Instructions, or cycles on an AVR.</param>
/// <param name="Worst">The most seen.</param>
/// <param name="Cycles">The mean, where there is a model or a counter.</param>
/// <param name="Bound">Cycles on the longest path.</param>
/// <param name="Flash">In bytes.</param>
sealed record Count(string Design, string Format, string Target, double Mean, int Worst, double? Cycles, int? Bound, int Flash)
{
    public bool SameCase(Count other) => (Design, Format, Target) == (other.Design, other.Format, other.Target);

    public bool IsAbove(Count before) =>
        Mean > before.Mean || Worst > before.Worst || Cycles > before.Cycles || (Bound ?? int.MaxValue) > before.Bound
            || Flash > before.Flash;

    public override string ToString() => $"mean {Mean}, worst {Worst}, cycles {Cycles}, bound {Bound}, flash {Flash}";
}

/// <summary>The committed counts, which hold for one version of the C compiler.</summary>
sealed record Baseline(string Compiler, IReadOnlyList<Count> Counts)
{
    static readonly string Path = Repository.PathOf("tests", "EfcGen.Benchmarks", "Instructions", "baseline.json");
    static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true, NewLine = "\n" };

    public static Baseline Read() => JsonSerializer.Deserialize<Baseline>(File.ReadAllText(Path), Json)!;

    public void Write() => File.WriteAllText(Path, JsonSerializer.Serialize(this, Json) + "\n");

    /// <summary>A line for each count that has risen, or that the baseline lacks.</summary>
    public IEnumerable<string> Rises(IEnumerable<Count> counts) =>
        from now in counts
        let before = Counts.FirstOrDefault(now.SameCase)
        where before is null || now.IsAbove(before)
        select $"{now.Design}, {now.Format} on {now.Target}: {now}; the baseline has {before?.ToString() ?? "no such row"}.";
}
