using EfcGen.Compiler.Frontend.Interface;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.States;

/// <summary>Walks a design that has just been constructed, and lists all that it holds, in declaration order.</summary>
internal sealed class Survey
{
    readonly Sources sources;
    readonly Memory memory;
    readonly INamedTypeSymbol design;
    readonly HashSet<Reference> seen = [];
    readonly HashSet<Reference> shared = [];

    public Survey(Reference root, Sources sources, Memory memory)
    {
        (this.sources, this.memory, design) = (sources, memory, (INamedTypeSymbol)root.Type.Symbol);
        seen.Add(root);
        Enter(root, root.Type, new("", "", false, Spelling.PlaceOf(design), null));
    }

    /// <summary>A reference comes before the slots of what it refers to.</summary>
    public List<Holder> Slots { get; } = [];

    /// <summary>Whether only one slot refers to it.</summary>
    public bool IsExclusive(Reference reference) => seen.Contains(reference) && !shared.Contains(reference);

    void Enter(Reference reference, DataType declared, Route route)
    {
        for (var index = 0; index < reference.Cells.Count; index++)
        {
            var (inner, type) = reference switch
            {
                Elements array => (Element(route, array, index), array.Type.Arguments[0]),
                Box => (route with { Code = null }, reference.Type),
                _ => (Member(route, reference.Type.Fields[index], canSetWhole: true), reference.Type.Fields[index].Type),
            };

            // What only a derived class has is out of reach without a cast.
            inner = reference is Instance && index >= declared.Fields.Count ? inner with { Code = null } : inner;
            var cell = reference.Cells[index];
            cell.Name = inner.Name;
            Visit(cell, [], memory.Peek(cell), type, inner);
        }
    }

    void Visit(Cell cell, int[] path, Value value, DataType type, Route route)
    {
        if (value is Compound compound && !type.IsAngle && route.Tunable is null)
        {
            for (var index = 0; index < type.Fields.Count; index++)
            {
                var field = type.Fields[index];
                Visit(cell, [.. path, index], compound.Fields[index], field.Type, Member(route, field, route.CanSet));
            }

            return;
        }

        // Two fields that start as one record, such as a static Zero, may go separate ways. So each gets its own.
        if (value is Instance { Type.IsImmutableRecord: true } record && (IsStatic(record) || seen.Contains(record)))
        {
            value = new Instance(record.Type, memory.Allocate(record.Cells.Select(memory.Peek)));
            memory.Write(new Holder(route, type, cell, path, value).Variable, value);
        }

        var reference = value as Reference;
        Slots.Add(new(reference is Elements ? route with { Tunable = null } : route, type, cell, path, value));
        if (reference is null || IsStatic(reference))
        {
            return;
        }

        if (seen.Add(reference))
        {
            StackGuard.Run(() => Enter(reference, type, route));
        }
        else
        {
            shared.Add(reference);
        }
    }

    Route Member(Route whole, DataMember field, bool canSetWhole)
    {
        var symbol = field.Symbol;
        var isUsers = sources.IsUsers(symbol) && !symbol.ContainingType.IsTupleType;
        var isVisible = whole.Code is not null && symbol is IFieldSymbol or IPropertySymbol && sources.CanAccess(symbol, design);
        var canSet = symbol is IPropertySymbol property
            ? property.SetMethod is { IsInitOnly: false } setter && sources.CanAccess(setter, design) && !sources.HasBody(setter)
                && field.Type.IsScalar()
            : !field.IsReadOnly;
        var attributes = symbol is IFieldSymbol or IPropertySymbol ? Annotations.On(field).ToList() : [];
        return new(
            Spelling.Join(whole.Name, field.Name),
            isVisible ? Spelling.Join(whole.Code ?? "", Spelling.Identifier(field.Name)) : null,
            canSet && canSetWhole,
            (isUsers ? Spelling.PlaceOf(symbol) : null) ?? whole.Place,
            attributes.Named("Tunable").FirstOrDefault())
        {
            Limit = attributes.Named("Limit").FirstOrDefault() ?? whole.Limit,
            Watch = attributes.Named("Watch").FirstOrDefault() ?? whole.Watch,
        };
    }

    static Route Element(Route whole, Elements array, int index)
    {
        var indices = new Stack<int>();
        foreach (var length in array.Lengths.Reverse())
        {
            indices.Push(index % length);
            index /= length;
        }

        var code = whole.Code is null ? null : $"{whole.Code}[{string.Join(", ", indices)}]";
        var name = $"{whole.Name}.{string.Join(".", indices)}";
        return whole with { Name = name, Code = code, CanSet = array.Type.Symbol is IArrayTypeSymbol };
    }

    static bool IsStatic(Reference reference) => reference.Cells.Count > 0 && reference.Cells[0].Era == Era.Static;
}
