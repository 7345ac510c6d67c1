using System.Globalization;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Evaluates expressions. <see cref="Dispatch"/> is their allow-list: what it does not name is refused.</summary>
internal sealed class Expressions(Machine machine) : MachinePart(machine)
{
    // Roslyn 4.8, which this is built against, has no name for it.
    const OperationKind CollectionExpression = (OperationKind)0x7f;

    public new Value Evaluate(IOperation operation)
    {
        if (!Flow.IsReached)
        {
            return Value.Unknown;
        }

        var outer = Machine.Enter(operation);
        var value = operation.ConstantValue is { HasValue: true } constant
            ? Constant(constant.Value, operation.Type)
            : StackGuard.Run(() => Dispatch(operation));
        Machine.Exit(outer);
        return value;
    }

    public Value Dispatch(IOperation operation) => operation switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation
            or IArrayElementReferenceOperation or IInstanceReferenceOperation or IImplicitIndexerReferenceOperation
            or IConditionalAccessInstanceOperation => Memory.Read(Variables.Locate(operation)),
        IBinaryOperation binary => Operators.Binary(binary),
        IConversionOperation conversion => Conversions.Convert(conversion),
        IInvocationOperation call => Dereference(Calls.Invoke(call)),
        ISimpleAssignmentOperation assignment => Assignments.Assign(assignment),
        ICompoundAssignmentOperation assignment => Assignments.Assign(assignment),
        IIncrementOrDecrementOperation count => Assignments.Count(count),
        IUnaryOperation unary => Operators.Unary(unary),
        IConditionalOperation { WhenFalse: { } otherwise } choice =>
            Flow.Branch(Evaluate(choice.Condition), () => Evaluate(choice.WhenTrue), () => Evaluate(otherwise)),
        IObjectCreationOperation creation => Objects.New(creation),
        ITypeParameterObjectCreationOperation creation => Objects.Initialize(Objects.New(TypeOf(creation)), creation.Initializer),
        IWithOperation with => Objects.Initialize(Flow.ForEachCase(Evaluate(with.Operand), Objects.Clone), with.Initializer),
        ITupleOperation tuple => new Compound(TypeOf(tuple), [.. tuple.Elements.Select(Evaluate)]),
        ITupleBinaryOperation test => Operators.CompareTuples(test),
        IDeconstructionAssignmentOperation assignment => Assignments.Deconstruct(assignment),
        IDefaultValueOperation => Memory.Default(TypeOf(operation)),
        IParenthesizedOperation parenthesized => Evaluate(parenthesized.Operand),
        IIsPatternOperation test => Patterns.Match(Evaluate(test.Value), test.Pattern),
        IIsTypeOperation test => Patterns.HasType(Evaluate(test.ValueOperand), TypeOf(test.ValueOperand), TypeOf(test.TypeOperand)),
        ISwitchExpressionOperation choice => Switches.Switch(choice),
        ICoalesceOperation coalesce => Nulls.Coalesce(coalesce),
        ICoalesceAssignmentOperation assignment => Assignments.Assign(assignment),
        IConditionalAccessOperation access => Nulls.AccessIfPresent(access),
        IArrayCreationOperation creation => Collections.NewArray(creation),
        IRangeOperation range => new Stretch(
            range.LeftOperand is { } start ? Evaluate(start) : Arrays.Integer(0),
            range.RightOperand is { } end ? Evaluate(end) : new FromEnd(Arrays.Integer(0))),
        IDelegateCreationOperation creation => Calls.NewDelegate(creation.Target),
        IThrowOperation thrown => Statements.Throw(thrown),
        IInvalidOperation => Invalid(),
        { Kind: CollectionExpression } or { Syntax: CollectionExpressionSyntax } => Collections.NewCollection(operation),
        { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
            Collections.NewOnStack(operation),
        _ => Cursor.Unsupported(),
    };

    public Value Constant(object? constant, ITypeSymbol? type) => constant switch
    {
        null => Memory.Default(TypeOf(type)),
        string text => new Text(text),
        bool truth => Graph.Boolean(truth),
        double real => Graph.Constant(real),
        int whole => Arrays.Integer(whole),
        char letter => Arrays.Integer(letter),
        _ when TypeOf(type).Kind == Kind.Integer =>
            Arithmetic.Whole(new(System.Convert.ToDecimal(constant, CultureInfo.InvariantCulture))),
        _ => Graph.Constant(System.Convert.ToDouble(constant, CultureInfo.InvariantCulture)),
    };
}
