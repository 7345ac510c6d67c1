using System.Text.Json;

namespace EfcGen.Tooling.Tests;

/// <summary>What a script can rely on in a command's JSON: each key's path and the kinds of value under it.</summary>
static class JsonShape
{
    public static string Of(string json)
    {
        using var document = JsonDocument.Parse(json);
        return string.Join('\n', Leaves(document.RootElement, "$")
            .GroupBy(leaf => leaf.Path, leaf => leaf.Kind)
            .Select(kinds => $"{kinds.Key}: {string.Join(" or ", kinds.Distinct().Order(StringComparer.Ordinal))}"));
    }

    static IEnumerable<(string Path, string Kind)> Leaves(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Leaves(member.Value, $"{path}.{member.Name}")),
        JsonValueKind.Array when value.GetArrayLength() > 0 => value.EnumerateArray().SelectMany(item => Leaves(item, $"{path}[]")),
        JsonValueKind.True or JsonValueKind.False => [(path, "Boolean")],
        var kind => [(path, kind.ToString())],
    };
}
