using EfcGen.Build;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;

namespace EfcGen.Tooling.Live;

/// <summary>Something that the scope can show.</summary>
/// <param name="Name">Its column in a saved log, which no other signal has.</param>
/// <param name="Kind"><c>input</c>, <c>output</c>, <c>watch</c> or <c>state</c>.</param>
/// <param name="Port">Its type and scale.</param>
internal sealed record LiveSignal(string Name, string Kind, ManifestPort Port);

/// <summary>A design in one format, numbered as its link numbers it.</summary>
internal sealed class LiveInterface
{
    public LiveInterface(string manifestText)
    {
        var link = new LiveLink(manifestText);
        (Manifest, Hash) = (Manifest.Parse(manifestText), link.Hash);
        var states = Manifest.States.ToDictionary(state => state.Name);
        HashSet<string> taken = ["t", .. Manifest.Inputs.Select(port => port.Name)];
        LiveSignal Named(string kind, ManifestPort port)
        {
            // A state is always marked, so that no reader of the log takes it for an input of a similar name.
            var name = kind is "output" ? port.Name : $"{kind}_{port.Name.Replace('[', '_').TrimEnd(']')}";
            while (!taken.Add(name))
            {
                name = $"{kind}_{name}";
            }

            return new(name, kind, port);
        }

        Signals =
        [
            .. Manifest.Inputs.Select(port => new LiveSignal(port.Name, "input", port)),
            .. Manifest.Outputs.Select(port => Named("output", port)),
            .. link.States.Select(name => Named(states[name].Role, states[name].AsPort())),
        ];
    }

    public Manifest Manifest { get; }

    public uint Hash { get; }

    public IReadOnlyList<LiveSignal> Signals { get; }

    /// <summary>One for each format of the design.</summary>
    public static List<LiveInterface> AllOf(LoadedDesign design) =>
        [.. design.Compiled.Files.Where(file => Path.GetExtension(file.Name) == ".json").Select(file => new LiveInterface(file.Text))];
}
