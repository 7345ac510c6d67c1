using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>Flattens the parameters of <c>Step</c>, or of an entry, into inputs.</summary>
internal sealed class InputPorts
{
    readonly GraphBuilder graph;
    readonly Memory memory;
    readonly Cursor cursor;
    readonly PortShapes shapes;
    readonly List<Argument> arguments;

    public InputPorts(IMethodSymbol step, int first, Types types, PortShapes shapes, GraphBuilder graph, Memory memory, Cursor cursor)
    {
        First = first;
        (this.graph, this.memory, this.cursor, this.shapes) = (graph, memory, cursor, shapes);
        arguments = [.. step.Parameters.Select(parameter => Flatten(
            types.Of(parameter.Type, Types.Unbound),
            parameter.Name,
            Spelling.Identifier(parameter.Name),
            parameter.GetAttributes().Named("Input").FirstOrDefault(),
            Spelling.PlaceOf(parameter)))];
    }

    /// <summary>Where its inputs start among the design's.</summary>
    public int First { get; }

    public List<Input> Inputs { get; } = [];

    /// <summary>See <see cref="Surface.InputValues"/>.</summary>
    public List<string> Expressions { get; } = [];

    /// <summary>See <see cref="Surface.Arguments"/>.</summary>
    public string ArgumentList => string.Join(", ", arguments.Select(argument => argument.Code));

    /// <summary>The arguments for one reading of the step.</summary>
    public IReadOnlyList<Value> NewArguments() => [.. arguments.Select(argument => argument.Make())];

    Argument Flatten(DataType type, string name, string code, AttributeData? attribute, Place? place)
    {
        if (type.IsScalar())
        {
            if (attribute.Setting("Length") is not null && !name.Contains('.'))
            {
                cursor.Refuse(
                    Rules.BadSetting, place, $"'{name}' is not an array, so it has no Length. Remove that, or declare it {type}[].");
            }

            var signal = Scalars.Signal(name, type, attribute, place);
            var (input, index) = (InputOf(type, signal, attribute), Inputs.Count);
            Inputs.Add(input);
            Expressions.Add(Scalars.ToDouble(code, type));
            return new(Scalars.FromDouble($"${index}$", type), () => Scalars.ValueOf(graph.Input(First + index, input), type));
        }

        if (type.Symbol is IArrayTypeSymbol { Rank: 1 } || type.Symbol is { IsRefLikeType: true, Name: "Span" or "ReadOnlySpan" })
        {
            return FlattenArray(type, name, code, attribute, place);
        }

        if (shapes.Members(type, name, place) is not { } members)
        {
            return new("", () => Value.Unknown);
        }

        var parts = members.ToDictionary(member => member, member => Flatten(
            member.Type,
            Spelling.Join(name, member.Name),
            $"{code}.{Spelling.Identifier(member.Name)}",
            Annotations.On(member).Named("Input").FirstOrDefault() ?? attribute,
            place));
        var hidden = new Unusable(
            [new(Rules.BadPort, place, $"'{name}' keeps a value that is not one of its members. Make {type} a record.")]);
        IEnumerable<Value> Fields() => type.Fields.Select(field => parts.TryGetValue(field, out var part) ? part.Make() : hidden);
        return new(
            shapes.Construct(type, members, [.. members.Select(member => parts[member].Code)]),
            () => type.IsCompound ? new Compound(type, [.. Fields()]) : new Instance(type, memory.Allocate(Fields())));
    }

    Argument FlattenArray(DataType type, string name, string code, AttributeData? attribute, Place? place)
    {
        var (element, length) = (type.Arguments[0], attribute.Setting("Length") as int? ?? 0);
        if (length is < 1 or > Limits.PortLength || element.Symbol is IArrayTypeSymbol)
        {
            var remedy = length is < 1 or > Limits.PortLength
                ? $"needs a length from 1 to {Limits.PortLength}. Give one, as in [Input(1, Length = 8)]"
                : "holds arrays. Use one flat array";
            cursor.Refuse(Rules.BadPort, place, $"The array '{name}' {remedy}.");
            return new("", () => Value.Unknown);
        }

        cursor.Spend(length * 100);
        var parts = Enumerable.Range(0, length)
            .Select(index => Flatten(element, $"{name}.{index}", $"{code}[{index}]", attribute, place)).ToList();
        return new(
            $"new {PortShapes.FullName(element)}[] {{ {string.Join(", ", parts.Select(part => part.Code))} }}",
            () => new Elements(type, memory.Allocate(parts.Select(part => part.Make()))));
    }

    Input InputOf(DataType type, Signal signal, AttributeData? attribute)
    {
        var (before, range) = (cursor.Problems.Count, Range(type, signal, attribute));
        if (attribute is null || !Annotations.HasCounts(attribute) || signal.Kind == Kind.Boolean || cursor.Problems.Count > before)
        {
            return new(signal, range);
        }

        // An encoder's counts may stand for any stretch of angles, such as 0 to 2π, and the value is wrapped all the same.
        var counted = type.IsAngle ? Annotations.Range(attribute, signal, cursor) : range;
        return new(signal, range) { Counts = Annotations.Counts(attribute, counted, signal, cursor) };
    }

    Interval Range(DataType type, Signal signal, AttributeData? attribute)
    {
        if (Scalars.Range(type) is { } own)
        {
            return own;
        }

        if (attribute is not null)
        {
            return Annotations.Range(attribute, signal, cursor);
        }

        // A clock or a word of bits takes every value.
        if (type.Primitive == SpecialType.System_UInt32)
        {
            return WholeType.UInt.Range;
        }

        var parameter = signal.Name.Split('.')[0];
        cursor.Refuse(
            Rules.NoRange,
            signal.Place,
            $"The input '{parameter}' has no range, so it has no scale. Put [Input(max)] or [Input(min, max)] on it"
            + (parameter == signal.Name ? "." : ", or on each of its members."));
        return new(-1, 1);
    }

    sealed record Argument(string Code, Func<Value> Make);
}
