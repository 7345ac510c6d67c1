using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>One call in progress.</summary>
/// <param name="method">The definition being run, or null for the initializers of static fields.</param>
/// <param name="self">Where <c>this</c> is.</param>
/// <param name="bindings">What the type parameters in scope stand for.</param>
internal sealed class Frame(IMethodSymbol? method, Variable? self, IReadOnlyDictionary<ISymbol, DataType> bindings)
{
    readonly List<Cell> cells = [];
    Dictionary<ISymbol, Variable> variables = new(SymbolEqualityComparer.Default);
    bool isCaptured;

    public IMethodSymbol? Method { get; } = method;

    public Variable? This { get; } = self;

    public IReadOnlyDictionary<ISymbol, DataType> Bindings { get; } = bindings;

    /// <summary>For a lambda or a local function, the frame whose variables it sees.</summary>
    public Frame? Outer { get; init; }

    /// <summary><see cref="Flow.Depth"/> and <see cref="Flow.Mark"/> as the call began.</summary>
    public (int Depth, int Mark) Entry { get; set; }

    public Cell Result { get; } = new(Era.Step);

    /// <summary>What an initializer, a property pattern or a <c>?.</c> is about.</summary>
    public Variable? Subject { get; set; }

    public Variable? Find(ISymbol symbol) => variables.TryGetValue(symbol, out var variable) ? variable : Outer?.Find(symbol);

    public void Bind(ISymbol symbol, Variable variable) => variables[symbol] = variable;

    /// <summary>Each turn of a loop declares its locals anew, and the last turn's then die.</summary>
    public Cell Declare(ISymbol symbol, Cell cell)
    {
        if (!isCaptured && symbol is ILocalSymbol { IsRef: false } && variables.TryGetValue(symbol, out var last) && last is Cell old)
        {
            old.IsDead = true;
        }

        variables[symbol] = Own(cell);
        return cell;
    }

    public Cell Own(Cell cell)
    {
        if (cell.Era == Era.Step)
        {
            cells.Add(cell);
        }

        return cell;
    }

    /// <summary>The variables now in scope, for a delegate that may outlive them.</summary>
    public Frame Capture()
    {
        isCaptured = true;
        return new(Method, This, Bindings) { Outer = Outer?.Capture(), variables = new(variables, SymbolEqualityComparer.Default) };
    }

    public void End()
    {
        Result.IsDead = true;
        cells.ForEach(cell => cell.IsDead |= !isCaptured);
    }
}
