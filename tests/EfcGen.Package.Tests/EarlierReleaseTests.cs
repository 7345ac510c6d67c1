using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EfcGen.Package.Tests;

/// <summary>What release 0.1.0 made goes on working, once its project names the present version.</summary>
[Collection(nameof(Feed))]
public class EarlierReleaseTests(Feed feed)
{
    static readonly string Stored = Repository.PathOf("tests", "EfcGen.Package.Tests", "Release0.1");

    [SkippableFact]
    public void Its_project_programs_manifests_and_traces_work_unchanged()
    {
        foreach (var path in Directory.GetFiles(Stored, "*", SearchOption.AllDirectories))
        {
            var text = File.ReadAllText(path).Replace("Version=\"0.1.0\"", $"Version=\"{Feed.Version}\"", StringComparison.Ordinal);
            feed.Folder.Write(Path.Combine("earlier", Path.GetRelativePath(Stored, path)), text);
        }

        var home = feed.Folder.PathOf("earlier");
        string Run(string program, params string[] arguments) => Programs.Succeed(home, program, arguments);
        Run("dotnet", "build", "Fan", "-warnaserror", "-nodeReuse:false", "-o", "bin",
            "-p:EfcGenOutputPath=c;OutputType=Exe;UseAppHost=false;RestorePackagesPath=../../packages");

        foreach (var path in Directory.GetFiles(Path.Combine(Stored, "Fan", "c")))
        {
            Func<string, HashSet<string>> promised = Path.GetExtension(path) == ".h" ? NamesAndScales : Ports;
            var now = File.ReadAllText(Path.Combine(home, "Fan", "c", Path.GetFileName(path)));
            Assert.Superset(promised(File.ReadAllText(path)), promised(now));
        }

        Assert.Equal("4.00 6.00 4.00 True", Run("dotnet", "bin/Fan.dll", Path.Combine(Stored, "Fan", "c", "gauge_q15.json")));
        Assert.Contains("duty_a", Run(feed.Tool, "verify", "Fan/Fan.cs", "--trace", "trace.csv"));
        Assert.Superset(
            Keys(JsonNode.Parse(File.ReadAllText(Path.Combine(Stored, "verify.json")))).ToHashSet(),
            Keys(JsonNode.Parse(Run(feed.Tool, "verify", "Fan/Gauge.cs", "--samples", "40", "--json"))).ToHashSet());

        Programs.Require("gcc");
        Run("gcc", "-Wall", "-Werror", "-IFan/c", "firmware.c", "Fan/c/fan_q15.c", "Fan/c/gauge_q15.c", "-o", "firmware");
        Assert.Equal("4.00 1.00 1 0", Run(Path.Combine(home, "firmware")));
    }

    // Every macro, type and function of a header, and the value of each port's scale.
    static HashSet<string> NamesAndScales(string header) =>
    [
        .. Regex.Matches(header, @"(?<=#define )\w+_LSB_\w+ \S+|(?<=#define )\w+|\w+(?=_t;)|^void .*;", RegexOptions.Multiline)
            .Select(match => match.Value),
    ];

    static HashSet<string> Ports(string manifest) =>
    [
        .. from kind in (string[])["inputs", "outputs", "tunables"]
           from port in JsonNode.Parse(manifest)![kind]!.AsArray()
           select $"{kind} {port.GetElementIndex()} {port["name"]} {port["type"]} {port["lsb"]} {port["wraps"]}",
    ];

    static IEnumerable<string> Keys(JsonNode? node, string path = "") => node switch
    {
        JsonObject members => members.SelectMany(member => Keys(member.Value, $"{path}.{member.Key}").Append($"{path}.{member.Key}")),
        JsonArray items => items.SelectMany(item => Keys(item, path)),
        _ => [],
    };
}
