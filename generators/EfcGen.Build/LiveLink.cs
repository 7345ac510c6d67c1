using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace EfcGen.Build;

/// <summary>The C that lets <c>efcgen live</c> reach a design in running firmware. All that it needs is in the manifest.</summary>
internal sealed class LiveLink
{
    // Of a long array only the first elements can be watched, since each costs flash.
    const int MostElements = 8;

    // FNV-1a (Fowler, Noll and Vo)
    const uint Basis = 2166136261, Prime = 16777619;

    readonly bool isLarge;
    readonly string refresh;

    public LiveLink(string manifest)
    {
        var root = Json.Read(manifest);
        List<XElement> All(string key) => [.. root.Element(key)!.Elements()];
        static string Name(XElement member) => member.Element("name")!.Value;
        var states = All("states");
        Hash = manifest.Aggregate(Basis, (hash, character) => unchecked((hash ^ character) * Prime));
        Inputs = All("inputs").ConvertAll(Name);
        Outputs = All("outputs").ConvertAll(Name);

        // A capture reads aligned words, and an instance of 16-bit members alone need not be aligned to one.
        var hasWords = states.Exists(state => state.Element("type")!.Value is not ("int16_t" or "uint16_t"));
        States = hasWords ? states.FindAll(CanBeWatched).ConvertAll(Name) : [];
        Tunables = All("tunables").ConvertAll(Name);
        refresh = string.Join("\n", All("tunables").Zip(
            states.FindAll(state => state.Element("role")!.Value == "tunable"),
            (port, kept) => $"    link->params.{Name(port)} = ({port.Element("type")!.Value})link->self->{Name(kept)};"));
        isLarge = states.Count * sizeof(long) > short.MaxValue;
    }

    public uint Hash { get; }

    /// <summary>The link numbers its signals through the inputs, the outputs and then the states.</summary>
    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyList<string> Outputs { get; }

    public IReadOnlyList<string> States { get; }

    public IReadOnlyList<string> Tunables { get; }

    /// <summary>The header and source of a link for each manifest among generated files.</summary>
    public static IEnumerable<(string Name, string Text)> FilesFor(IEnumerable<(string Name, string Text)> files) =>
        from file in files
        where Path.GetExtension(file.Name) == ".json"
        let prefix = Path.GetFileNameWithoutExtension(file.Name)
        let values = new LiveLink(file.Text).Values(prefix)
        from ending in (string[])[".h", ".c"]
        select ($"{prefix}_live{ending}", Regex.Replace(Template(ending), @"\$(\w+)\$", match => values[match.Groups[1].Value]));

    static bool CanBeWatched(XElement state) =>
        state.Element("role")!.Value is "state" or "watch"
        && state.Element("type")!.Value is "int16_t" or "uint16_t" or "int32_t" or "uint32_t" or "float"
        && (Regex.Match(state.Element("name")!.Value, @"\[(\d+)\]") is not { Success: true } element
            || int.Parse(element.Groups[1].Value, CultureInfo.InvariantCulture) < MostElements);

    static string Template(string ending)
    {
        var assembly = typeof(LiveLink).Assembly;
        var name = assembly.GetManifestResourceNames().Single(each => each.Replace('\\', '/') == $"templates/live/link{ending}");
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n");
    }

    Dictionary<string, string> Values(string prefix)
    {
        static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);
        IEnumerable<string> Members(string type, string path, IEnumerable<string> names) =>
            names.Select(name => $"    LIVE_MEMBER({prefix}_{type}, {path}{name})");
        string[] members =
        [
            .. Members("live_t", "in.", Inputs), .. Members("live_t", "out.", Outputs),
            .. Members("t", "", States), .. Members("params_t", "", Tunables),
        ];
        return new()
        {
            ["prefix"] = prefix,
            ["MACRO"] = prefix.ToUpperInvariant(),
            ["hash"] = Hash.ToString("X8", CultureInfo.InvariantCulture),
            ["tunables"] = Number(Tunables.Count),
            ["first_state"] = Number(Inputs.Count + Outputs.Count),
            ["first_tunable"] = Number(Inputs.Count + Outputs.Count + States.Count),
            ["member_type"] = isLarge ? "uint32_t" : "uint16_t",
            ["refresh"] = refresh,
            ["members"] = string.Join(",\n", members),
        };
    }
}
