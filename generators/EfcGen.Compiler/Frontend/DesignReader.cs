using System.Globalization;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Execution;
using EfcGen.Compiler.Frontend.Interface;
using EfcGen.Compiler.Frontend.States;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend;

/// <summary>The frontend: from a class marked [FixedPoint] to the graph of one step.</summary>
internal sealed class DesignReader
{
    readonly INamedTypeSymbol symbol;
    readonly Func<string, bool> isTapped;
    readonly Types types;
    readonly Cursor cursor;
    readonly GraphBuilder graph;
    readonly Memory memory;

    DesignReader(Compilation compilation, INamedTypeSymbol symbol, Func<string, bool> isTapped, CancellationToken cancellation)
    {
        (this.symbol, this.isTapped) = (symbol, isTapped);
        types = new(compilation, new(compilation, cancellation));
        cursor = new(symbol.DeclaringSyntaxReferences[0].GetSyntax(cancellation), cancellation)
        {
            ChecksOverflow = compilation.Options.CheckOverflow,
        };
        graph = new(() => cursor.Origin);
        memory = new(graph, cursor);
    }

    /// <exception cref="RefusalException">The design is not in the language.</exception>
    public static Design Read(Compilation compilation, INamedTypeSymbol type, CancellationToken cancellation)
    {
        foreach (var part in type.DeclaringSyntaxReferences.Select(part => part.GetSyntax(cancellation)))
        {
            if (Brackets.TooDeep(part.DescendantTokens(), part.SyntaxTree.GetText(cancellation), part.SyntaxTree.FilePath) is { } problem)
            {
                throw new RefusalException([problem]);
            }
        }

        // Messages must read the same everywhere.
        var (thread, culture) = (Thread.CurrentThread, Thread.CurrentThread.CurrentCulture);
        thread.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return RingReadings.Read(isTapped => new DesignReader(compilation, type, isTapped, cancellation).ReadOrBlameSource());
        }
        finally
        {
            thread.CurrentCulture = culture;
        }
    }

    Design ReadOrBlameSource()
    {
        try
        {
            return Read();
        }
        catch (InsufficientExecutionStackException)
        {
            throw new RefusalException(
                Rules.TooDeep, Spelling.PlaceOf(symbol),
                "The design's code nests more deeply than the C# compiler can follow. Flatten it.");
        }
        catch (Exception error)
            when (error is not (RefusalException or OperationCanceledException) && types.Sources.FirstError() is { } cause)
        {
            // The reader relies on what C# guarantees, and code with errors does not keep to that.
            throw Invalid(cause);
        }
    }

    Design Read()
    {
        var type = types.Of(symbol, Types.Unbound);
        var declared = DesignClass.Read(symbol, type, cursor) ?? throw Refusal();
        var shapes = new PortShapes(types.Sources, symbol, cursor);
        IMethodSymbol[] methods = [declared.Step, .. declared.Entries];
        var selector = new Input(new("entry", Kind.Integer, false, null, declared.Entries.Select(Spelling.PlaceOf).FirstOrDefault()),
            new(0, declared.Entries.Count));
        var (inputs, allInputs) = (new List<InputPorts>(), new List<Input>());
        foreach (var method in methods)
        {
            allInputs.AddRange(inputs.Count == 1 ? [selector] : []);
            inputs.Add(new(method, allInputs.Count, types, shapes, graph, memory, cursor));
            allInputs.AddRange(inputs[inputs.Count - 1].Inputs);
        }

        var machine = new Machine(types, graph, cursor, memory);
        var instance = machine.Objects.Create(type, declared.Constructor) as Reference ?? throw Refusal();
        var survey = new Survey(instance, types.Sources, memory);
        var tunables = Tunables.Find(type, survey, cursor);
        var search = new StateSearch(survey, tunables, graph, memory, cursor);
        memory.Picker.IsTapped = first => isTapped(search.NameOf(first));

        // Only the last reading knows the states, so only its problems are real.
        var certain = cursor.Problems.Count;
        memory.Era = Era.Step;
        var outputs = new List<OutputPorts>();
        do
        {
            cursor.Problems.RemoveRange(certain, cursor.Problems.Count - certain);
            graph.Restart();
            machine.Restart();
            outputs.Clear();
            foreach (var (method, ports) in methods.Zip(inputs, (method, ports) => (method, ports)))
            {
                search.Begin(outputs.Count);
                var result = machine.Step(instance, method, ports.NewArguments()) ?? throw Refusal();
                search.End();
                outputs.Add(new(method, types.Of(method.ReturnType, Types.Unbound), result, shapes, graph, memory, cursor));
            }
        }
        while (search.Revise());

        if (cursor.Problems.Count > 0 || outputs[0].Outputs.Count == 0)
        {
            throw Refusal();
        }

        var surfaces = methods
            .Select((method, k) => declared.Surface(method, inputs[k], outputs[k], tunables.ConvertAll(each => each.Surface))).ToList();
        var draft = new Design(
            symbol.Name,
            Spelling.PlaceOf(symbol),
            declared.SampleRate,
            declared.Formats,
            allInputs,
            tunables.ConvertAll(each => each.Tunable),
            search.States(() => graph.Input(inputs[0].Inputs.Count, selector)),
            [.. outputs.SelectMany(ports => ports.Outputs)],
            search.Nodes,
            [.. machine.Journal.Equations.Distinct()],
            surfaces[0])
        {
            FavoursSpeed = declared.FavoursSpeed,
            Block = declared.Block,
            Entries = [.. Enumerable.Range(1, declared.Entries.Count).Select(k => new Entry(
                methods[k].Name, Spelling.PlaceOf(methods[k]), inputs[k].First, outputs.Take(k).Sum(ports => ports.Outputs.Count),
                surfaces[k]))],
        };
        var design = GraphBuilder.Finish(draft);
        Check(design);
        return cursor.Problems.Count == 0
            ? design with { Warnings = ThrowSearch.Warnings(draft, machine.Flow.Dropped, graph) }
            : throw Refusal();
    }

    /// <summary>What is a fault only if it reaches an output.</summary>
    void Check(Design design)
    {
        var constants = design.Nodes.SelectMany(node => node.Table.Append(node.Value), (node, value) => (node.Origin, Value: value))
            .Concat(design.States.Select(state => (Origin: new Origin(state.Signal.Place, state.Signal.Name), Value: state.Initial)));
        foreach (var (origin, value) in constants.Where(each => double.IsNaN(each.Value) || double.IsInfinity(each.Value)))
        {
            cursor.Refuse(
                Rules.NotFinite,
                origin.Place,
                $"'{origin.Text}' gives {Spelling.Number(value)}, which no fixed-point number can hold. "
                + "Look for a division by 0, or a root or logarithm of a negative number, in the constants that lead to it.");
        }

        if (design.Nodes.Count > Limits.Operations)
        {
            cursor.Refuse(Rules.TooLarge, design.Place, Limits.TooManyOperations);
        }
    }

    Exception Refusal() => cursor.Problems.Count > 0 ? new RefusalException(cursor.Problems)
        : types.Sources.FirstError() is { } cause ? Invalid(cause)
        : new InvalidOperationException("The step gave no result, and no reason.");

    static RefusalException Invalid(Diagnostic cause) => new(
        Rules.InvalidSource,
        Spelling.PlaceOf(cause.Location),
        $"The design has the C# error {cause.Id}: {cause.GetMessage(CultureInfo.InvariantCulture)}. Mend that first.");
}
