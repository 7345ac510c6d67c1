using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Interface;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.States;

/// <summary>The way from the design to something that it holds.</summary>
/// <param name="Name">As a signal is named: <c>stages.0.Gain</c>.</param>
/// <param name="Code">As C#: <c>stages[0].Gain</c>. Null if the design cannot reach it.</param>
/// <param name="CanSet">Whether that C# can be assigned to.</param>
/// <param name="Place">The last declaration on the way that is the user's.</param>
/// <param name="Tunable">The [Tunable] on the last member.</param>
internal sealed record Route(string Name, string? Code, bool CanSet, Place? Place, AttributeData? Tunable)
{
    /// <summary>The nearest [Limit] on the way.</summary>
    public AttributeData? Limit { get; init; }

    /// <summary>The nearest [Watch] on the way.</summary>
    public AttributeData? Watch { get; init; }
}

/// <summary>A scalar or a reference that outlives a step.</summary>
internal sealed class Holder(Route route, DataType type, Cell cell, IReadOnlyList<int> path, Value initial)
{
    public Route Route { get; } = route;

    public DataType Type { get; } = type;

    public Cell Cell { get; } = cell;

    /// <summary>What the constructor left in it.</summary>
    public Value Initial { get; } = initial;

    public Signal Signal => Scalars.Signal(
        Route.Name, Type, Route.Watch.Setting("Unit") is null ? Route.Limit : Route.Watch, Route.Place);

    public Variable Variable => path.Aggregate((Variable)Cell, (whole, index) => new Part(whole, index));

    /// <summary>This slot's part of something that its cell could hold.</summary>
    public Value Within(Value content) =>
        path.Aggregate(content, (whole, index) => whole is Compound compound ? compound.Fields[index] : whole);

    /// <summary>The same content with another value as this slot's part.</summary>
    public Value Replace(Value content, Value part) => Replace(content, part, 0);

    Value Replace(Value whole, Value part, int depth) => depth < path.Count && whole is Compound compound
        ? compound.With(path[depth], Replace(compound.Fields[path[depth]], part, depth + 1))
        : part;
}
