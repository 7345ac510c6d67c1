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

    /// <summary>Which of <see cref="Methods"/> is measured.</summary>
    public int Method { get; init; }

    /// <summary>The step, and then the entries.</summary>
    public IReadOnlyList<ManifestEntry> Methods =>
        [new() { Name = "step", Inputs = Manifest.Inputs, Outputs = Manifest.Outputs }, .. Manifest.Entries];

    /// <summary>The function that is measured.</summary>
    public string Step => Samples > 1 ? $"{Prefix}_block" : $"{Prefix}_{Methods[Method].Name}";

    /// <summary>The ports of one call.</summary>
    public Manifest Ports => Manifest with
    {
        Inputs = [.. Enumerable.Repeat(Methods[Method].Inputs, Samples).SelectMany(ports => ports)],
        Outputs = [.. Enumerable.Repeat(Methods[Method].Outputs, Samples).SelectMany(ports => ports)],
    };

    /// <summary>The same C, called through its block function, or null where the header declares none.</summary>
    public Subject? InBlocks() =>
        Regex.Match(Files.Single(file => file.Name == $"{Prefix}.h").Text,
            $@"void {Prefix}_block\([^;]*\[(\d+)\]") is { Success: true } block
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
        #define SUBJECT_IN {InputType(Method) ?? InputType(0)}
        #define SUBJECT_OUT {OutputType(Method) ?? OutputType(0)}
        #define SUBJECT_ARGUMENTS {(InputType(Method) is null ? "out, out" : "in, out")}
        #define SUBJECT_CALLS {(Manifest.Entries.Count == 0 ? "" : string.Join(" \\\n", Methods.Select(Unmeasured)))}
        #define SUBJECT_SAMPLES {Samples}
        #define SUBJECT_INPUTS(EACH) {string.Join(' ', Methods[Method].Inputs.Select(port => $"EACH({port.Name})"))}
        #define SUBJECT_OUTPUTS(EACH) {string.Join(' ', Methods[Method].Outputs.Select(port => $"EACH({port.Name})"))}
        #define SUBJECT_TUNABLES(EACH) {string.Join(' ', Manifest.Tunables.Select((port, i) => $"EACH({i}, {port.Type}, {Setter(port)})"))}

        """;

    /// <summary>
    /// The functions whose flash counts. A linker drops reset and the staged tunables from firmware that does not call them.
    /// </summary>
    public IEnumerable<string> Functions() =>
    [
        Samples > 1 ? Step : $"{Prefix}_step", $"{Prefix}_init", .. Manifest.Tunables.Select(Setter),
        .. Manifest.Entries.Select(entry => $"{Prefix}_{entry.Name}"),
    ];

    /// <summary>The C type of a method's inputs, or null where it takes none.</summary>
    public string? InputType(int method) => method == 0 || Methods[method].Inputs.Count > 0 ? $"{Stem(method)}_in_t" : null;

    /// <summary>The C type of its outputs, or null where it gives none.</summary>
    public string? OutputType(int method) => Methods[method].Outputs.Count > 0 ? $"{Stem(method)}_out_t" : null;

    string Stem(int method) => method == 0 ? Prefix : $"{Prefix}_{Methods[method].Name}";

    string Unmeasured(ManifestEntry method, int index)
    {
        var structs = new[] { (Type: InputType(index), Name: "a"), (Type: OutputType(index), Name: "b") }
            .Where(each => each.Type is not null).ToList();
        return $"if (index == {index}) {{ {string.Concat(structs.Select(each => $"static {each.Type} {each.Name}; "))}"
            + string.Concat(method.Inputs.Select(port => $"receive(&a.{port.Name}, sizeof a.{port.Name}); "))
            + $"{Prefix}_{method.Name}(&self{string.Concat(structs.Select(each => $", &{each.Name}"))}); }}";
    }

    string Setter(ManifestPort tunable) => $"{Prefix}_set_{tunable.Name}";
}
