using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace EfcGen.Build;

/// <summary>Compares a manifest with the one that it is about to replace, since firmware may have a port's scale written into it.</summary>
internal static class PortChanges
{
    public const string Code = "EFC0540";

    /// <summary>A message for each port whose type or scale changes. There is none for any other kind of file.</summary>
    public static List<string> Of(string path, string text)
    {
        if (Path.GetExtension(path) != ".json" || !File.Exists(path))
        {
            return [];
        }

        try
        {
            return
            [
                .. from now in Ports(text)
                   join before in Ports(File.ReadAllText(path)) on now.Name equals before.Name
                   where now != before
                   select $"The {now.Name} was {before.Meaning}, and is now {now.Meaning}. Firmware that has the old scale or type "
                       + "written into it must change."
                        + (now.IsOutput ? " To fix an output's scale, give it [Output(Min = ..., Max = ...)]." : ""),
            ];
        }
        catch (Exception error) when (error is XmlException or FormatException)
        {
            // A manifest that a merge has left unreadable has no scales to compare.
            return [];
        }
    }

    static IEnumerable<(string Name, string Meaning, bool IsOutput)> Ports(string json) =>
        from port in Json.Read(json).Descendants("item")
        let kind = port.Parent!.Name.LocalName.TrimEnd('s')
        where kind is "input" or "output" or "tunable"
        let entry = port.Parent!.Parent!.Element("name") is { } name ? $" of {name.Value}" : ""
        select ($"{kind} '{port.Element("name")?.Value}'{entry}", Meaning(port), kind == "output");

    static string Meaning(XElement port)
    {
        string? Number(string key) => port.Element(key) is { Value.Length: > 0 } number
            ? double.Parse(number.Value, CultureInfo.InvariantCulture).ToString("G12", CultureInfo.InvariantCulture)
            : null;

        var offset = Number("offset") is { } value and not "0" ? $" from {value}" : "";
        return $"{port.Element("type")?.Value} at {Number("lsb")} a count{offset}";
    }
}
