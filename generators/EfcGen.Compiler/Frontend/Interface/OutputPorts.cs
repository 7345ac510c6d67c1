using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>Flattens what <c>Step</c>, or an entry, returned into outputs.</summary>
internal sealed class OutputPorts
{
    readonly GraphBuilder graph;
    readonly Memory memory;
    readonly Cursor cursor;
    readonly PortShapes shapes;
    readonly Place? place;
    readonly List<AttributeData> unmatched;

    public OutputPorts(
        IMethodSymbol step, DataType type, Value result, PortShapes shapes, GraphBuilder graph, Memory memory, Cursor cursor)
    {
        (this.graph, this.memory, this.cursor, this.shapes, place) = (graph, memory, cursor, shapes, Spelling.PlaceOf(step));
        var attributes = step.GetReturnTypeAttributes().Named("Output").ToList();
        unmatched = attributes.FindAll(attribute => NameIn(attribute) is not null);

        // A lone name that is no member's names the whole result.
        var whole = unmatched.Count == 1 && !type.Fields.Any(field => !type.IsAngle && Names(unmatched[0], field.Name))
            && NameIn(unmatched[0])?.IndexOf('.') < 0 ? unmatched[0] : null;
        var name = NameIn(whole) ?? (type.IsScalar() || type.Symbol is IArrayTypeSymbol ? "result" : "");
        Result = step.ReturnsVoid ? "" : Flatten(type, result, name, "$0$", attributes.FindAll(attribute => NameIn(attribute) is null));
        foreach (var attribute in unmatched.Where(_ => result is not Unusable))
        {
            cursor.Refuse(
                Rules.BadSetting,
                Spelling.PlaceOf(attribute),
                $"[Output] names '{NameIn(attribute)}', which is not an output. "
                + $"Use one of {string.Join(", ", Outputs.Select(output => output.Signal.Name))}.");
        }
    }

    public List<Output> Outputs { get; } = [];

    /// <summary>See <see cref="Surface.OutputValues"/>.</summary>
    public List<string> Expressions { get; } = [];

    /// <summary>See <see cref="Surface.Result"/>.</summary>
    public string Result { get; }

    /// <param name="type">The declared type of a part of the result.</param>
    /// <param name="value">Its value.</param>
    /// <param name="name">Its name.</param>
    /// <param name="code">C# that reads it.</param>
    /// <param name="attributes">The attributes that cover it, nearest first.</param>
    string Flatten(DataType type, Value value, string name, string code, List<AttributeData> attributes)
    {
        attributes = [.. unmatched.Where(attribute => Names(attribute, name)), .. attributes];
        unmatched.RemoveAll(attribute => Names(attribute, name));
        if (value is Unusable unusable)
        {
            cursor.Refuse(unusable.Problems);
            return "";
        }

        if (type.IsScalar() && Scalars.NodeOf(value) is { } node)
        {
            var signal = Scalars.Signal(name, type, attributes.Find(attribute => attribute.Setting("Unit") is not null), place);
            var tolerance = Tolerance(attributes.Find(attribute => attribute.Setting("Tolerance") is not null));
            var range = Range(signal, attributes.Find(attribute => (attribute.Setting("Min") ?? attribute.Setting("Max")) is not null));
            Outputs.Add(new(signal, range is { } ends ? graph.Clamp(node, ends, signal.Kind) : node, tolerance)
            {
                Range = range,
                Counts = Counts(signal, range, attributes.Find(Annotations.HasCounts)),
            });
            Expressions.Add(Scalars.ToDouble(code, type));
            return Scalars.FromDouble($"${Outputs.Count - 1}$", type);
        }

        if (type.Symbol is IArrayTypeSymbol { Rank: 1 } && Count(value) is > 0 and var count)
        {
            var elements = Enumerable.Range(0, count)
                .Select(index => Flatten(type.Arguments[0], PartOf(value, index), $"{name}.{index}", $"{code}[{index}]", attributes));
            return $"new {PortShapes.FullName(type)} {{ {string.Join(", ", elements)} }}";
        }

        if (type.IsScalar() || shapes.Members(type, name, place) is not { } members)
        {
            return "";
        }

        if (value is not Compound && Count(value) != type.Fields.Count)
        {
            cursor.Refuse(
                Rules.BadPort, place, $"Step can return null, or something other than a plain {type}. Return one on every path.");
            return "";
        }

        return shapes.Construct(type, members, [.. members.Select(member =>
        {
            var own = Annotations.On(member).Named("Output").ToList();
            var part = Spelling.Join(name, own.Select(NameIn).FirstOrDefault(each => each is not null) ?? member.Name);
            return Flatten(
                member.Type,
                PartOf(value, type.IndexOf(member.Symbol)),
                part,
                $"{code}.{Spelling.Identifier(member.Name)}",
                [.. own, .. attributes]);
        })]);
    }

    /// <summary>How many cells a reference has, or −1 if that is not the same on every path.</summary>
    static int Count(Value value) => value switch
    {
        Reference reference => reference.Cells.Count,
        Choice choice => StackGuard.Run(() => Count(choice.WhenTrue) is var count && count == Count(choice.WhenFalse) ? count : -1),
        _ => -1,
    };

    Value PartOf(Value value, int index) => value is Compound compound ? compound.Fields[index] : memory.CellAt(value, index);

    /// <summary>An angle and a flag have ranges of their own, so one that is given to a whole result passes them by.</summary>
    Interval? Range(Signal signal, AttributeData? attribute)
    {
        if (attribute is null || signal.IsAngle || signal.Kind == Kind.Boolean)
        {
            return null;
        }

        if (attribute.Setting("Min") is double min && attribute.Setting("Max") is double max)
        {
            return Annotations.Range(new(min, max), attribute, signal, cursor);
        }

        cursor.Refuse(
            Rules.BadRange, Spelling.PlaceOf(attribute), $"The range of '{signal.Name}' has only one end. Give both Min and Max.");
        return null;
    }

    Counts? Counts(Signal signal, Interval? range, AttributeData? attribute)
    {
        if (attribute is not null && signal.IsAngle)
        {
            cursor.Refuse(
                Rules.BadSetting,
                Spelling.PlaceOf(attribute),
                $"'{signal.Name}' is an Angle, which cannot be an output in counts. Return its Radians as a double.");
        }

        return signal.IsAngle || signal.Kind == Kind.Boolean ? null : Annotations.Counts(attribute, range, signal, cursor);
    }

    double? Tolerance(AttributeData? attribute)
    {
        var tolerance = attribute.Setting("Tolerance") as double?;
        if (attribute is not null && !(tolerance >= 0))
        {
            cursor.Refuse(
                Rules.BadSetting,
                Spelling.PlaceOf(attribute),
                "Tolerance is negative or not a number. Give the largest error to accept.");
        }

        return tolerance is double.PositiveInfinity ? null : tolerance;
    }

    public static string? NameIn(AttributeData? attribute) =>
        attribute?.ConstructorArguments.FirstOrDefault().Value is string name && !string.IsNullOrWhiteSpace(name) ? name : null;

    static bool Names(AttributeData attribute, string name) =>
        string.Equals(NameIn(attribute), name, StringComparison.OrdinalIgnoreCase);
}
