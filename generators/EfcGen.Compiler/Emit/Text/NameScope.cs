namespace EfcGen.Compiler.Emit.Text;

/// <summary>Hands out names that differ: the second <c>x</c> is <c>x_2</c>.</summary>
internal sealed class NameScope(IEnumerable<string> reserved)
{
    readonly HashSet<string> taken = [.. reserved];
    readonly Dictionary<string, int> lastSuffix = [];

    /// <summary>C names for the members of a struct. One that needs no suffix never loses its name to one that does.</summary>
    public static IReadOnlyList<string> Members(IEnumerable<string> names)
    {
        var wanted = names.Select(Identifiers.ForC).ToList();
        var scope = new NameScope(wanted);
        var seen = new HashSet<string>();
        return [.. wanted.Select(name => seen.Add(name) ? name : scope.Claim(name))];
    }

    public string Claim(string name) => taken.Add(name) ? name : Numbered(name.TrimEnd('_') + "_", first: 2);

    /// <summary>The next free one of <c>t1</c>, <c>t2</c>…</summary>
    public string Temporary() => Numbered("t", first: 1);

    string Numbered(string stem, int first)
    {
        var suffix = lastSuffix.TryGetValue(stem, out var last) ? last + 1 : first;
        while (!taken.Add(stem + Numbers.Whole(suffix)))
        {
            suffix++;
        }

        lastSuffix[stem] = suffix;
        return stem + Numbers.Whole(suffix);
    }
}
