using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;

namespace EfcGen.Tooling.Emulation;

/// <summary>C with the generated interface, to be run on a chip.</summary>
/// <param name="Prefix">How its names start, and the stem of its header and source: <c>pump_q15</c>.</param>
/// <param name="Manifest">Its ports.</param>
/// <param name="Files">Its header and source, and whatever they include.</param>
internal sealed record Subject(string Prefix, Manifest Manifest, IReadOnlyList<GeneratedFile> Files)
{
    /// <summary>How many samples one call takes: more than one where the block function stands in for the step.</summary>
    public int Samples { get; init; } = 1;

    /// <summary>Further options for the compiler, which the harness does not get.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    public string Step => Samples > 1 ? $"{Prefix}_block" : $"{Prefix}_step";

    /// <summary>The ports of one call.</summary>
    public Manifest Ports => Manifest with
    {
        Inputs = [.. Enumerable.Repeat(Manifest.Inputs, Samples).SelectMany(ports => ports)],
        Outputs = [.. Enumerable.Repeat(Manifest.Outputs, Samples).SelectMany(ports => ports)],
    };

    /// <summary>The same C, called through its block function, or null where the header declares none.</summary>
    public Subject? InBlocks() =>
        Regex.Match(Files.Single(file => file.Name == $"{Prefix}.h").Text, $@"void {Prefix}_block\([^;]*\[(\d+)\]") is { Success: true } block
            ? this with { Samples = int.Parse(block.Groups[1].Value, CultureInfo.InvariantCulture) }
            : null;

    public static Subject Of(LoadedDesign design, NumberFormat format)
    {
        var manifest = design.Compiled.Files.Single(file => file.Name.EndsWith($"_{format}.json", StringComparison.OrdinalIgnoreCase));
        var prefix = Path.GetFileNameWithoutExtension(manifest.Name);
        var files = design.Compiled.Files.Where(file => Path.GetFileNameWithoutExtension(file.Name) == prefix);
        return new(prefix, Manifest.Parse(manifest.Text), [.. files]);
    }

    /// <summary>subject.h, through which the one harness reaches any design.</summary>
    public string Adapter() => $"""
        #include "{Prefix}.h"
        #define SUBJECT(name) {Prefix}_##name
        #define SUBJECT_STEP {Step}
        #define SUBJECT_SAMPLES {Samples}
        #define SUBJECT_INPUTS(EACH) {string.Join(' ', Manifest.Inputs.Select(port => $"EACH({port.Name})"))}
        #define SUBJECT_OUTPUTS(EACH) {string.Join(' ', Manifest.Outputs.Select(port => $"EACH({port.Name})"))}
        #define SUBJECT_TUNABLES(EACH) {string.Join(' ', Manifest.Tunables.Select((port, i) => $"EACH({i}, {port.Type}, {Setter(port)})"))}

        """;

    /// <summary>Every function that firmware may call.</summary>
    public IEnumerable<string> Functions() => [Step, $"{Prefix}_init", .. Manifest.Tunables.Select(Setter)];

    string Setter(ManifestPort tunable) => $"{Prefix}_set_{tunable.Name}";
}
