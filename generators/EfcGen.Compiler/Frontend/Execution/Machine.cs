using System.Globalization;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Builtins;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>
/// The partial evaluator. It runs C# as far as constants allow, and leaves the rest behind as nodes of the graph.
/// <see cref="Dispatch"/> and <see cref="Perform"/> are the allow-list: what they do not name is refused.
/// </summary>
internal sealed partial class Machine
{
    // Roslyn 4.8, which this is built against, has no name for it.
    const OperationKind CollectionExpression = (OperationKind)0x7f;

    readonly Types types;
    readonly Sources sources;
    readonly GraphBuilder graph;
    readonly Cursor cursor;
    readonly Memory memory;
    readonly Flow flow;
    readonly Arithmetic arithmetic;
    readonly Arrays arrays;
    readonly Framework framework;
    Frame frame = new(null, null, Types.Unbound);
    int nesting;

    public Machine(Types types, GraphBuilder graph, Cursor cursor, Memory memory)
    {
        (this.types, sources, this.graph, this.cursor, this.memory) = (types, types.Sources, graph, cursor, memory);
        flow = new(graph, memory);
        arithmetic = new(graph, cursor);
        arrays = new(graph, cursor, memory, flow);
        framework = new(graph, cursor, memory, flow, arrays);
    }

    /// <summary>The assignments that have been read.</summary>
    public List<Equation> Equations { get; } = [];

    /// <summary>Runs a constructor that needs no arguments.</summary>
    public Value Create(DataType type, IMethodSymbol constructor) => New(type, constructor, DefaultArguments(constructor));

    /// <summary>Reads one step. Gives null if every path throws.</summary>
    public Value? Step(Reference design, IMethodSymbol step, IReadOnlyList<Value> arguments)
    {
        var definition = sources.Definition(step);
        var owner = design.Type.Declaring(definition) ?? design.Type;
        var result = Run(new(definition, Temporary(design), owner.Bindings), owner, arguments);
        return flow.IsReached ? result : null;
    }

    Value Evaluate(IOperation operation)
    {
        if (!flow.IsReached)
        {
            return Value.Unknown;
        }

        var outer = Enter(operation);
        var value = operation.ConstantValue is { HasValue: true } constant
            ? Constant(constant.Value, operation.Type)
            : Dispatch(operation);
        Exit(outer);
        return value;
    }

    Value Dispatch(IOperation operation) => operation switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation
            or IArrayElementReferenceOperation or IInstanceReferenceOperation or IImplicitIndexerReferenceOperation
            or IConditionalAccessInstanceOperation => memory.Read(Locate(operation)),
        IBinaryOperation binary => Binary(binary),
        IConversionOperation conversion => Convert(conversion),
        IInvocationOperation call => Dereference(Invoke(call)),
        ISimpleAssignmentOperation assignment => Assign(assignment),
        ICompoundAssignmentOperation assignment => Assign(assignment),
        IIncrementOrDecrementOperation count => Count(count),
        IUnaryOperation unary => Unary(unary),
        IConditionalOperation { WhenFalse: { } otherwise } choice =>
            flow.Branch(Evaluate(choice.Condition), () => Evaluate(choice.WhenTrue), () => Evaluate(otherwise)),
        IObjectCreationOperation creation => New(creation),
        ITypeParameterObjectCreationOperation creation => Initialize(New(TypeOf(creation)), creation.Initializer),
        IWithOperation with => Initialize(flow.ForEachCase(Evaluate(with.Operand), Clone), with.Initializer),
        ITupleOperation tuple => new Compound(TypeOf(tuple), [.. tuple.Elements.Select(Evaluate)]),
        ITupleBinaryOperation test => Equality(test.OperatorKind, Evaluate(test.LeftOperand), Evaluate(test.RightOperand)),
        IDeconstructionAssignmentOperation assignment => Deconstruct(assignment),
        IDefaultValueOperation => memory.Default(TypeOf(operation)),
        IParenthesizedOperation parenthesized => Evaluate(parenthesized.Operand),
        IIsPatternOperation test => Match(Evaluate(test.Value), test.Pattern),
        IIsTypeOperation test => HasType(Evaluate(test.ValueOperand), TypeOf(test.ValueOperand), TypeOf(test.TypeOperand)),
        ISwitchExpressionOperation choice => Switch(choice),
        ICoalesceOperation coalesce => Coalesce(coalesce),
        ICoalesceAssignmentOperation assignment => Assign(assignment),
        IConditionalAccessOperation access => AccessIfPresent(access),
        IArrayCreationOperation creation => NewArray(creation),
        IRangeOperation range => new Stretch(
            range.LeftOperand is { } start ? Evaluate(start) : arrays.Integer(0),
            range.RightOperand is { } end ? Evaluate(end) : new FromEnd(arrays.Integer(0))),
        IDelegateCreationOperation creation => NewDelegate(creation.Target),
        IThrowOperation thrown => Throw(thrown),
        IInvalidOperation => Invalid(),
        { Kind: CollectionExpression } or { Syntax: CollectionExpressionSyntax } => NewCollection(operation),
        { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
            NewOnStack(operation),
        _ => cursor.Unsupported(),
    };

    Value Constant(object? constant, ITypeSymbol? type) => constant switch
    {
        null => memory.Default(TypeOf(type)),
        string text => new Text(text),
        bool truth => graph.Boolean(truth),
        double real => graph.Constant(real),
        int whole => arrays.Integer(whole),
        char letter => arrays.Integer(letter),
        _ when TypeOf(type).Kind == Kind.Integer =>
            arithmetic.Whole(new(System.Convert.ToDecimal(constant, CultureInfo.InvariantCulture))),
        _ => graph.Constant(System.Convert.ToDouble(constant, CultureInfo.InvariantCulture)),
    };

    Value Invalid() =>
        cursor.Refuse(Rules.InvalidSource, $"'{cursor.Text}' is not valid C#, or uses generated code. Mend that first.");

    DataType TypeOf(IOperation operation) => TypeOf(operation.Type);

    DataType TypeOf(ITypeSymbol? type) => types.Of(type, frame.Bindings);

    SyntaxNode Enter(IOperation operation)
    {
        var outer = cursor.At;
        cursor.At = operation.Syntax;
        cursor.Spend(1);
        if (++nesting > Limits.Nesting)
        {
            throw cursor.Stop(
                Rules.TooDeep, $"This code is nested more than {Limits.Nesting} deep. Split it into several statements.");
        }

        return outer;
    }

    void Exit(SyntaxNode outer)
    {
        if (graph.Operations > Limits.DraftOperations)
        {
            throw cursor.Stop(Rules.TooLarge, Limits.TooManyOperations);
        }

        nesting--;
        cursor.At = outer;
    }
}
