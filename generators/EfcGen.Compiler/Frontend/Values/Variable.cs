using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Values;

/// <summary>When a cell was made, which is how long it lives.</summary>
internal enum Era
{
    Static,
    Construction,
    Step,
}

/// <summary>Whatever can be assigned to.</summary>
internal abstract class Variable;

/// <summary>A local, a field of an object or an element of an array. Only <see cref="Memory"/> changes it.</summary>
internal sealed class Cell(Era era, Value? content = null) : Variable
{
    static long made;

    /// <summary>Greater for a cell that was made later.</summary>
    public long Serial { get; } = Interlocked.Increment(ref made);

    public Era Era { get; } = era;

    /// <summary>Null on a path where the cell was never made.</summary>
    public Value? Content { get; set; } = content;

    /// <summary>Whether its method has returned, so that paths which meet need not agree on it.</summary>
    public bool IsDead { get; set; }

    /// <summary>Its path from the design, if it outlives a step.</summary>
    public string? Name { get; set; }
}

/// <summary>A field of the struct in <paramref name="whole"/>.</summary>
internal sealed class Part(Variable whole, int index) : Variable
{
    public Variable Whole { get; } = whole;

    public int Index { get; } = index;
}

/// <summary>One of several variables, chosen by an index or a bool of the running design.</summary>
internal sealed class OneOf(Node selector, IReadOnlyList<Variable> options) : Variable
{
    public Node Selector { get; } = selector;

    public IReadOnlyList<Variable> Options { get; } = options;
}

/// <summary>A property or an indexer with accessors of its own.</summary>
internal sealed class Accessors(Func<Value> get, Action<Value> set) : Variable
{
    /// <summary>A discard, or the target of something that was refused.</summary>
    public static readonly Accessors Nowhere = new(() => Value.Unknown, _ => { });

    public Func<Value> Get { get; } = get;

    public Action<Value> Set { get; } = set;
}
