using System.Text.Json;
using EfcGen.Testing;

namespace EfcGen.Benchmarks.Instructions;

/// <summary>Instructions per step and bytes of flash. <paramref name="Float"/> is the mean of the same design in Float32.</summary>
sealed record Count(string Design, string Format, string Target, double Mean, int Worst, int Flash, double? Float)
{
    public bool SameCase(Count other) => (Design, Format, Target) == (other.Design, other.Format, other.Target);

    public override string ToString() => $"mean {Mean}, worst {Worst}, flash {Flash}";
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
        where before is null || now.Mean > before.Mean || now.Worst > before.Worst || now.Flash > before.Flash
        select $"{now.Design}, {now.Format} on {now.Target}: {now}; the baseline has {before?.ToString() ?? "no such row"}.";
}
