using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>Flattens the parameters of <c>Step</c> into inputs.</summary>
internal sealed class InputPorts
{
    readonly GraphBuilder graph;
    readonly Memory memory;
    readonly Cursor cursor;
    readonly PortShapes shapes;
    readonly List<Argument> arguments;

    public InputPorts(IMethodSymbol step, Types types, PortShapes shapes, GraphBuilder graph, Memory memory, Cursor cursor)
    {
        (this.graph, this.memory, this.cursor, this.shapes) = (graph, memory, cursor, shapes);
        arguments = [.. step.Parameters.Select(parameter => Flatten(
            types.Of(parameter.Type, Types.Unbound),
            parameter.Name,
            Spelling.Identifier(parameter.Name),
            parameter.GetAttributes().Named("Input").FirstOrDefault(),
            Spelling.PlaceOf(parameter)))];
    }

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
            var signal = Scalars.Signal(name, type, attribute, place);
            var (input, index) = (new Input(signal, Range(type, signal, attribute)), Inputs.Count);
            Inputs.Add(input);
            Expressions.Add(Scalars.ToDouble(code, type));
            return new(Scalars.FromDouble($"${index}$", type), () => Scalars.ValueOf(graph.Input(index, input), type));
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
