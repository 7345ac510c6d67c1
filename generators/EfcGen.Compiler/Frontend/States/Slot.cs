using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.States;

/// <summary>The way from the design to something that it holds.</summary>
/// <param name="Name">As a signal is named: <c>stages.0.Gain</c>.</param>
/// <param name="Code">As C#: <c>stages[0].Gain</c>. Null if the design cannot reach it.</param>
/// <param name="CanSet">Whether that C# can be assigned to.</param>
/// <param name="Place">The last declaration on the way that is the user's.</param>
/// <param name="Tunable">The [Tunable] on the last member.</param>
internal sealed record Route(string Name, string? Code, bool CanSet, Place? Place, AttributeData? Tunable);

/// <summary>A scalar or a reference that outlives a step.</summary>
internal sealed class Slot(Route route, DataType type, Cell cell, IReadOnlyList<int> path, Value initial)
{
    public Route Route { get; } = route;

    public DataType Type { get; } = type;

    public Cell Cell { get; } = cell;

    /// <summary>What the constructor left in it.</summary>
    public Value Initial { get; } = initial;

    public Variable Variable => path.Aggregate((Variable)Cell, (whole, index) => new Part(whole, index));

    /// <summary>This slot's part of something that its cell could hold.</summary>
    public Value Within(Value content) =>
        path.Aggregate(content, (whole, index) => whole is Compound compound ? compound.Fields[index] : whole);
}
