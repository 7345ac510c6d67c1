using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit;

/// <summary>A table, as a template receives it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Comments">The lines that describe it.</param>
/// <param name="Type">The type of an entry.</param>
/// <param name="Shape">Its dimensions, as C declares them.</param>
/// <param name="Rows">Its entries, in lines.</param>
internal sealed record TableListing(string Name, IReadOnlyList<string> Comments, string Type, string Shape, IReadOnlyList<string> Rows)
{
    /// <summary>Entries in columns of equal width, each with its comma.</summary>
    public static IReadOnlyList<string> Align(IEnumerable<string> entries)
    {
        var all = entries.ToList();
        var width = all.Max(entry => entry.Length);
        return Lines.Fill(all.Select(entry => entry.PadLeft(width) + ","));
    }
}

/// <summary>The tables that printed code has asked for, in that order, under names that differ. Equal ones are listed once.</summary>
internal sealed class TableNames(Func<string, string> spell)
{
    readonly NameScope scope = new([]);
    readonly Dictionary<Table, string> names = [];
    readonly List<Table> used = [];

    public IReadOnlyList<Table> Used => used;

    public string this[Table table]
    {
        get
        {
            if (names.TryGetValue(table, out var name))
            {
                return name;
            }

            if (used.Find(table.IsSameAs) is { } same)
            {
                return names[table] = names[same];
            }

            used.Add(table);
            return names[table] = scope.Claim(spell(Identifiers.Snake(table.Name)));
        }
    }
}
