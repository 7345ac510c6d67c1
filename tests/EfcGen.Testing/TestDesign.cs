using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Testing;

/// <summary>A design's source, compiled in memory as the command compiles it.</summary>
public sealed class TestDesign
{
    TestDesign(LoadedDesign loaded)
    {
        Loaded = loaded;
        Files = loaded.Compiled.Files.ToDictionary(file => file.Name, file => file.Text);
    }

    /// <summary>The text of each C file and manifest, by its name.</summary>
    public IReadOnlyDictionary<string, string> Files { get; }

    /// <summary>A new twin of each integer format.</summary>
    public IReadOnlyList<ITwin> Twins => [.. Loaded.TwinFormats.Select(Loaded.CreateTwin)];

    internal LoadedDesign Loaded { get; }

    /// <summary>The one design in <paramref name="source"/>, which may leave out the usings of EfcGen's namespaces.</summary>
    public static TestDesign Compile(string source) => CompileAll(source).Single();

    public static IReadOnlyList<TestDesign> CompileAll(string source) =>
        Load(DesignSources.FromText(SourceText.From("global using EfcGen; global using EfcGen.Blocks; " + source), "Design.cs"));

    /// <summary>Every design of the examples' project. They are compiled once for all tests.</summary>
    public static IReadOnlyList<TestDesign> Examples => LazyExamples.Value;

    static Lazy<IReadOnlyList<TestDesign>> LazyExamples { get; } = new(() =>
    {
        var files = Directory.GetFiles(Repository.PathOf("src", "EfcGen.Examples"), "*.cs");
        var empty = DesignSources.FromText(SourceText.From(""), "Empty.cs");
        var trees = files.Select(file => DesignSources.FromText(DesignSources.ReadText(file), file).Trees[0]);
        return Load(empty with { Trees = [.. empty.Trees, .. trees], ExtraFormats = [NumberFormat.Float32] });
    });

    /// <summary>A new twin in its initial state.</summary>
    public ITwin Twin(Format format) => Loaded.CreateTwin(Enum.Parse<NumberFormat>(format.ToString()));

    /// <summary>The C of one format, to run on this machine.</summary>
    public HostProgram C(Format format) =>
        new(Files, Files.Keys.Single(name => name.EndsWith($"_{format}.c", StringComparison.OrdinalIgnoreCase))[..^2]);

    /// <summary>Checks each integer format's C against its twin. See <see cref="HostProgram.AssertEquals"/>.</summary>
    public void AssertCEqualsTwins(int steps = 2000)
    {
        foreach (var format in Loaded.TwinFormats.Select(format => Enum.Parse<Format>(format.ToString())))
        {
            var c = C(format);
            c.AssertEquals(Twin(format), Stimulus.Hostile(c.Manifest, steps));
        }
    }

    public override string ToString() => Loaded.Name;

    static IReadOnlyList<TestDesign> Load(DesignSources sources) =>
        [.. DesignLoader.Load(sources).Select(loaded => new TestDesign(loaded))];
}
