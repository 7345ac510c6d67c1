using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.Bodies;

/// <summary>One statement of a <see cref="Scope"/>.</summary>
/// <param name="Command">An assignment or a branch; null for a scope of its own.</param>
/// <param name="Inner">The arms of a branch, or that scope.</param>
/// <param name="Comments">The lines that stand above it.</param>
internal sealed record Item(Command? Command, IReadOnlyList<Scope> Inner, IReadOnlyList<string> Comments);

/// <summary>What stands between two braces: a function, an arm of a branch, or the steps of one equation.</summary>
internal sealed class Scope
{
    public List<Item> Items { get; } = [];

    /// <summary>The variables that it is the innermost scope to hold all uses of, in the order that they are first assigned.</summary>
    public List<Instruction> Declared { get; } = [];

    public bool IsEquation { get; init; }

    public Scope? Parent { get; set; }

    public int Depth => Parent is null ? 0 : Parent.Depth + 1;

    /// <summary>This scope and all inside it, each before its children.</summary>
    public IEnumerable<Scope> Tree => Items.SelectMany(item => item.Inner).SelectMany(inner => inner.Tree).Prepend(this);

    /// <summary>The innermost scope that holds both.</summary>
    public static Scope Around(Scope a, Scope b) => a == b ? a : a.Depth >= b.Depth ? Around(a.Parent!, b) : Around(a, b.Parent!);

    public void Add(Item item)
    {
        Items.Add(item);
        foreach (var inner in item.Inner)
        {
            inner.Parent = this;
        }
    }
}
