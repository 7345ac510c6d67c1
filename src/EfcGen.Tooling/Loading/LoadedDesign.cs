using EfcGen.Compiler;
using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Verifying;
using EfcGen.Twins;

namespace EfcGen.Tooling.Loading;

/// <summary>A design that a command was given, compiled.</summary>
/// <param name="Design">Its graph.</param>
/// <param name="Compiled">Its programs and generated files.</param>
/// <param name="Class">Its class, with the twins in it. Compiling and loading that waits until it is needed.</param>
internal sealed record LoadedDesign(Design Design, CompiledDesign Compiled, Lazy<Type> Class)
{
    public string Name => Design.Name;

    /// <summary>Its graph with nothing saturated: see <see cref="Draft.Plain"/>.</summary>
    public Lazy<Design> Plain { get; init; } = new(Design);

    /// <summary>The warnings that are not silenced, each a line as the build prints it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The same for informational messages.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];

    /// <summary>One for each format, with Float32 last.</summary>
    public IReadOnlyList<IntegerProgram> Programs => [.. Compiled.Programs.Append(Compiled.Float32).OfType<IntegerProgram>()];

    public IReadOnlyList<NumberFormat> Formats => [.. Programs.Select(program => program.Format)];

    /// <summary>The formats that have a generated twin: those of the design but Float32.</summary>
    public IReadOnlyList<NumberFormat> TwinFormats => [.. Compiled.Programs.Select(program => program.Format)];

    /// <summary>The header, source and manifest of one format.</summary>
    public List<GeneratedFile> FilesOf(string format) =>
    [
        .. Compiled.Files.Where(
            file => Path.GetFileNameWithoutExtension(file.Name).EndsWith($"_{format}", StringComparison.OrdinalIgnoreCase)),
    ];

    /// <summary>A new twin in its initial state.</summary>
    public ITwin CreateTwin(NumberFormat format)
    {
        if (format == NumberFormat.Float32 && Compiled.Float32 is { } program)
        {
            var manifest = FilesOf(format.ToString()).Single(file => Path.GetExtension(file.Name) == ".json");
            return new FloatTwin(program, manifest.Text, CreateReference);
        }

        return (ITwin)Activator.CreateInstance(
            Class.Value.GetNestedType(format.ToString()) ?? throw new ArgumentException($"{Name} has no {format} twin.", nameof(format)))!;
    }

    /// <summary>
    /// A new instance as plain C#. Only a generated twin can call that, so with Float32 alone the graph stands in for it.
    /// </summary>
    public IFlatDesign CreateReference() =>
        TwinFormats is [var first, ..] ? CreateTwin(first).CreateReference() : new PlainRun(Plain.Value);

    /// <summary>Prints the warnings, as every command does before it works on a design.</summary>
    public LoadedDesign Warn(Terminal terminal)
    {
        Warnings.ToList().ForEach(terminal.Error.WriteLine);
        return this;
    }
}
