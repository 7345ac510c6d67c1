using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Builtins;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>
/// An online partial evaluator (Jones, Gomard and Sestoft 1993). It runs C# as far as constants allow, and leaves the rest
/// behind as nodes of the graph. This class keeps the call stack, and each kind of construct has a <see cref="MachinePart"/>.
/// </summary>
internal sealed class Machine
{
    readonly List<Frame> frames = [];
    int nesting;

    public Machine(Types types, GraphBuilder graph, Cursor cursor, Memory memory)
    {
        (Types, Graph, Cursor, Memory) = (types, graph, cursor, memory);
        Flow = new(graph, memory, cursor);
        Arithmetic = new(graph, cursor);
        Arrays = new(graph, cursor, memory, Flow);
        Framework = new(graph, cursor, memory, Flow, Arrays);
        Expressions = new(this);
        Statements = new(this);
        Loops = new(this);
        Switches = new(this);
        Patterns = new(this);
        Assignments = new(this);
        Journal = new(this);
        Variables = new(this);
        Calls = new(this);
        Objects = new(this);
        Collections = new(this);
        Operators = new(this);
        Conversions = new(this);
        Nulls = new(this);
    }

    public Types Types { get; }

    public GraphBuilder Graph { get; }

    public Cursor Cursor { get; }

    public Memory Memory { get; }

    public Flow Flow { get; }

    public Arithmetic Arithmetic { get; }

    public Arrays Arrays { get; }

    public Framework Framework { get; }

    public Expressions Expressions { get; }

    public Statements Statements { get; }

    public Loops Loops { get; }

    public Switches Switches { get; }

    public Patterns Patterns { get; }

    public Assignments Assignments { get; }

    public Journal Journal { get; }

    public Variables Variables { get; }

    public Calls Calls { get; }

    public Objects Objects { get; }

    public Collections Collections { get; }

    public Operators Operators { get; }

    public Conversions Conversions { get; }

    public Nulls Nulls { get; }

    /// <summary>The call that is being read.</summary>
    public Frame Frame { get; private set; } = new(null, null, Types.Unbound);

    /// <summary>The calls in progress, the outermost first.</summary>
    public IReadOnlyList<Frame> Frames => frames;

    /// <summary>Forgets what the last reading noted.</summary>
    public void Restart()
    {
        Journal.Equations.Clear();
        Flow.Dropped.Clear();
    }

    /// <summary>Reads <c>Step</c> or an entry. Gives null if every path throws.</summary>
    public Value? Step(Reference design, IMethodSymbol step, IReadOnlyList<Value> arguments)
    {
        var definition = Types.Sources.Definition(step);
        var owner = design.Type.Declaring(definition) ?? design.Type;
        var result = Calls.Run(new(definition, new Cell(Memory.Era, design), owner.Bindings), owner, arguments);
        return Flow.IsReached ? result : null;
    }

    /// <summary>Runs something as a call, in a frame of its own.</summary>
    public Value Within(Frame callee, DataType owner, Func<Value> run)
    {
        if (frames.Count >= Limits.CallDepth)
        {
            throw Cursor.Stop(Rules.TooDeep, $"Calls are nested more than {Limits.CallDepth} deep at '{Cursor.Text}'. Use a loop.");
        }

        var (caller, usersCall, use) = (Frame, Cursor.UsersCall, Cursor.Operator);
        var isShipped = Types.Sources.IsShipped(owner.Symbol);
        Cursor.UsersCall = isShipped ? usersCall ?? Cursor.At : null;
        Cursor.Operator = isShipped && owner.Symbol.ContainingNamespace.Name == Library.AssemblyName ? use ?? Cursor.At : null;
        callee.Entry = (Flow.Depth, Flow.Mark);
        frames.Add(Frame = callee);
        var result = run();
        callee.End();
        frames.RemoveAt(frames.Count - 1);
        (Frame, Cursor.UsersCall, Cursor.Operator) = (caller, usersCall, use);
        return result;
    }

    /// <summary>Moves the cursor into an operation. Give the result to <see cref="Exit"/>.</summary>
    public SyntaxNode Enter(IOperation operation)
    {
        var outer = Cursor.At;
        Cursor.At = operation.Syntax;
        Cursor.Spend(1);
        if (++nesting > Limits.Nesting)
        {
            throw Cursor.Stop(Rules.TooDeep, $"This code is nested more than {Limits.Nesting} deep. Split it into several statements.");
        }

        return outer;
    }

    public void Exit(SyntaxNode outer)
    {
        if (Graph.Operations > Limits.DraftOperations)
        {
            throw Cursor.Stop(Rules.TooLarge, Limits.TooManyOperations);
        }

        nesting--;
        Cursor.At = outer;
    }
}
