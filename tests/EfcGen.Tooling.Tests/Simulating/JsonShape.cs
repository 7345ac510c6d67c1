using System.Text.Json;

namespace EfcGen.Tooling.Tests.Simulating;

static class JsonShape
{
    /// <summary>A line for each key, with the kinds of value that it takes anywhere in the document.</summary>
    public static string Of(JsonElement root) => string.Concat(
        Leaves(root, "").Distinct()
            .GroupBy(leaf => leaf.Path, leaf => leaf.Kind)
            .Select(key => $"{key.Key}: {string.Join(" or ", key.Order())}\n"));

    static IEnumerable<(string Path, string Kind)> Leaves(JsonElement element, string path) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject().SelectMany(member => Leaves(member.Value, $"{path}.{member.Name}")),
        JsonValueKind.Array => element.EnumerateArray().SelectMany(item => Leaves(item, $"{path}[]")),
        JsonValueKind.True or JsonValueKind.False => [(path, "Boolean")],
        var kind => [(path, kind.ToString())],
    };
}
