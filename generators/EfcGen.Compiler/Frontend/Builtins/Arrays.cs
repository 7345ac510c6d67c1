using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>Makes and indexes arrays. Each element is a variable of its own, and an index that varies selects among them.</summary>
internal sealed class Arrays(GraphBuilder graph, Cursor cursor, Memory memory, Flow flow)
{
    public Value Integer(int value) => graph.Constant(value, Kind.Integer);

    /// <summary>Whether the value is an array, a list or a span.</summary>
    public static bool Holds(Value value) =>
        value is Elements || (value is Choice choice && StackGuard.Run(() => Holds(choice.WhenTrue) || Holds(choice.WhenFalse)));

    public Value New(DataType type, IReadOnlyList<Value> sizes, IEnumerable<Value>? given)
    {
        int[] lengths = [.. sizes.Select(size => cursor.RequireKnown(size, "the length")).OfType<int>()];
        if (lengths.Length < sizes.Count || lengths.Any(length => length < 0))
        {
            return lengths.Length < sizes.Count ? Value.Unknown : cursor.Throws("the length is negative");
        }

        var count = lengths.Aggregate(1.0, (product, length) => product * length);
        cursor.RequireLength(count);
        var cells = memory.Allocate(given ?? Enumerable.Repeat(memory.Default(type.Arguments[0]), (int)count));
        return new Elements(type, cells, lengths.Length > 1 ? lengths : null);
    }

    /// <param name="array">What is indexed.</param>
    /// <param name="indices">An index for each dimension, or one range.</param>
    /// <param name="copiesRange">Whether a range gives a copy, as an array's does, or a view, as a span's does.</param>
    public Variable Element(Value array, IReadOnlyList<Value> indices, bool copiesRange) => array switch
    {
        Choice choice => StackGuard.Run(() => Element(choice, indices, copiesRange)),
        Elements elements when indices[0] is Stretch range => new Cell(memory.Era, Slice(elements, range, copiesRange)),
        Elements elements => Element(elements, indices, dimension: 0, offset: 0),
        _ => new Cell(memory.Era, array is Unusable ? Value.Unknown : cursor.Throws("the array is null")),
    };

    public Value Slice(Elements array, Stretch range, bool copies)
    {
        var (start, end) = (Position(range.Start, array.Cells.Count), Position(range.End, array.Cells.Count));
        if (cursor.RequireKnown(start, "the start") is not { } from || cursor.RequireKnown(end, "the length") is not { } to)
        {
            return Value.Unknown;
        }

        if (from < 0 || to < from || to > array.Cells.Count)
        {
            return cursor.Throws($"{from}..{to} is not within a length of {array.Cells.Count}");
        }

        cursor.Spend(to - from);
        var cells = array.Cells.GetRange(from, to - from);
        return new Elements(array.Type, copies ? memory.Allocate(cells.Select(memory.Peek)) : cells);
    }

    public IEnumerable<Value> Items(Value collection) => Variables(collection).Select(memory.Read);

    /// <summary>What a foreach visits.</summary>
    public IEnumerable<Variable> Variables(Value collection)
    {
        switch (collection)
        {
            case Elements array:
                return array.Cells.ToList();
            case Query query:
                return query.Items.Select(item => new Cell(memory.Era, item));
            case Choice when Holds(collection):
                var length = flow.ForEachCase(
                    collection, each => each is Elements array ? Integer(array.Cells.Count) : cursor.Throws("the array is null"));
                return Enumerable.Range(0, cursor.RequireKnown(length, "the length") ?? 0)
                    .Select(index => Element(collection, [Integer(index)], false));
            case not Unusable:
                cursor.Refuse(
                    Rules.Unsupported,
                    $"'{cursor.Text}' goes through something that is not an array. Use an array, or a for loop.");
                break;
        }

        return [Accessors.Nowhere];
    }

    Variable Element(Choice choice, IReadOnlyList<Value> indices, bool copiesRange)
    {
        if (choice.WhenTrue is Text || choice.WhenFalse is Text)
        {
            flow.DropThrow("the array is null", unless: choice.WhenTrue is Text ? graph.Not(choice.Condition) : choice.Condition);
            return Element(choice.WhenTrue is Text ? choice.WhenFalse : choice.WhenTrue, indices, copiesRange);
        }

        return new OneOf(
            choice.Condition, [Element(choice.WhenFalse, indices, copiesRange), Element(choice.WhenTrue, indices, copiesRange)]);
    }

    Variable Element(Elements array, IReadOnlyList<Value> indices, int dimension, int offset)
    {
        cursor.Spend(1);
        if (dimension == indices.Count)
        {
            return array.Cells[offset];
        }

        var length = array.Lengths[dimension];
        Variable At(int index) => Element(array, indices, dimension + 1, offset * length + index);
        switch (Position(indices[dimension], length))
        {
            case { Known: { } index } when index >= 0 && index < length:
                return At((int)index);
            case Scalar { Node: var index } when index.Op != Op.Constant && length > 0:
                IReadOnlyList<Variable> options = indices.Count == 1 ? array.Cells.ToArray() : [.. Enumerable.Range(0, length).Select(At)];
                return new OneOf(graph.Subscript(index, length), options);
            case Scalar index:
                cursor.Throws(
                    $"the index {(index.Known is { } known ? Spelling.Number(known) + " " : "")}is outside a length of {length}");
                break;
        }

        return Accessors.Nowhere;
    }

    Value Position(Value index, int length) => index switch
    {
        FromEnd { Offset: Scalar offset } => graph.Subtract(graph.Constant(length, Kind.Integer), offset.Node),
        FromEnd => Value.Unknown,
        _ => index,
    };
}
