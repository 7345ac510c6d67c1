using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Values;

/// <summary>What an expression gives at build time: its shape is known, and its numbers are nodes of the graph.</summary>
internal abstract record Value
{
    /// <summary>A null reference, and the result of what gives none.</summary>
    public static readonly Value Null = new Text(null);

    /// <summary>The result of an expression that was refused. It spreads silently, so one fault gives one error.</summary>
    public static readonly Value Unknown = new Unusable([]);

    /// <summary>The number, if it is one that is known at build time.</summary>
    public double? Known => this is Scalar { Node: { Op: Op.Constant } node } ? node.Value : null;

    public static implicit operator Value(Node node) => new Scalar(node);
}

/// <summary>A number, a bool or an enum.</summary>
internal sealed record Scalar(Node Node) : Value;

/// <summary>A struct, a tuple or a nullable, by <see cref="DataType.Fields"/>. It is never changed, so copying it is free.</summary>
internal sealed record Compound(DataType Type, IReadOnlyList<Value> Fields) : Value
{
    public Compound With(int index, Value field)
    {
        Value[] fields = [.. Fields];
        fields[index] = field;
        return new(Type, fields);
    }
}

/// <summary>Something on the heap. Two are equal only if they share their list of cells.</summary>
internal abstract record Reference(DataType Type, List<Cell> Cells) : Value;

/// <summary>An object, with a cell for each of <see cref="DataType.Fields"/>.</summary>
internal sealed record Instance(DataType Type, List<Cell> Cells) : Reference(Type, Cells);

/// <summary>A struct or a number held as an interface, in one cell.</summary>
internal sealed record Box(DataType Type, List<Cell> Cells) : Reference(Type, Cells);

/// <summary>An array, a list, or a span that shares an array's cells.</summary>
/// <param name="Type">The type that it was made as, whose first argument is its element's.</param>
/// <param name="Cells">The elements, row by row.</param>
/// <param name="Shape">The length of each dimension, where there are several.</param>
internal sealed record Elements(DataType Type, List<Cell> Cells, IReadOnlyList<int>? Shape = null) : Reference(Type, Cells)
{
    public IReadOnlyList<int> Lengths => Shape ?? [Cells.Count];
}

/// <summary>One of two references, chosen while the design runs.</summary>
internal sealed record Choice(Node Condition, Value WhenTrue, Value WhenFalse) : Value
{
    // Choices nest as deeply as an array is long, which is too deep to compare by their parts.
    public bool Equals(Choice? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Condition.Id;
}

/// <summary>A delegate.</summary>
internal sealed record Function(Func<IReadOnlyList<Value>, Value> Call) : Value;

/// <summary>A LINQ query, which is as lazy here as it is in C#.</summary>
internal sealed record Query(IEnumerable<Value> Items) : Value
{
    /// <summary>How many operators are chained to make it.</summary>
    public int Depth { get; init; }
}

/// <summary>A variable passed or returned by reference.</summary>
internal sealed record Alias(Variable Target) : Value;

/// <summary>An index such as <c>^1</c>.</summary>
internal sealed record FromEnd(Value Offset) : Value;

/// <summary>A range such as <c>1..^1</c>.</summary>
internal sealed record Stretch(Value Start, Value End) : Value;

internal sealed record Text(string? Content) : Value;

/// <summary>What a field holds if the compiler could not follow it. That is an error only where the field is read.</summary>
internal sealed record Unusable(IReadOnlyList<Problem> Problems) : Value;
