using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Assignments of every kind, and deconstruction.</summary>
internal sealed class Assignments(Machine machine) : MachinePart(machine)
{
    public Value Assign(ISimpleAssignmentOperation assignment) => assignment.IsRef
        ? Cursor.Unsupported("Declare a new ref local, and do not point one elsewhere.")
        : Store(assignment.Target, Variables.Locate(assignment.Target), Evaluate(assignment.Value));

    public Value Assign(ICompoundAssignmentOperation assignment)
    {
        var (target, type) = (Variables.Locate(assignment.Target), TypeOf(assignment.Target));
        var method = assignment.OperatorMethod;
        if (method is { IsStatic: false })
        {
            return Calls.Call(method, target, [Evaluate(assignment.Value)]);
        }

        // C# has already converted the right side to the type that the operator works in, except for a shift's count.
        var isShift = assignment.OperatorKind is BinaryOperatorKind.LeftShift or BinaryOperatorKind.RightShift
            or BinaryOperatorKind.UnsignedRightShift;
        var operand = method is not null && !assignment.IsLifted ? TypeOf(method.Parameters[0].Type)
            : isShift || method is not null ? type
            : TypeOf(assignment.Value);
        var result = method is null || assignment.IsLifted ? operand : TypeOf(method.ReturnType);
        var left = Conversions.Convert(Memory.Read(target), type, operand, assignment.InConversion.MethodSymbol);
        var applied = new Operators.Operator(assignment.OperatorKind, method, assignment.ConstrainedToType, operand.Plain);
        var value = Operators.Apply(applied, left, Evaluate(assignment.Value), result);
        return Store(assignment.Target, target, Conversions.Convert(value, result, type, assignment.OutConversion.MethodSymbol));
    }

    public Value Assign(ICoalesceAssignmentOperation assignment)
    {
        var target = Variables.Locate(assignment.Target);
        var old = Memory.Read(target);
        var type = TypeOf(assignment.Target);
        var value = Flow.Branch(
            Nulls.IsPresent(old),
            () => old,
            () => Store(assignment.Target, target, Conversions.Convert(Evaluate(assignment.Value), TypeOf(assignment.Value), type)));
        return TypeOf(assignment) == type ? value : Nulls.Content(value);
    }

    public Value Count(IIncrementOrDecrementOperation count)
    {
        var (target, type) = (Variables.Locate(count.Target), TypeOf(count.Target));
        if (count.OperatorMethod is { IsStatic: false } inPlace)
        {
            Calls.Call(inPlace, target, []);
            return Memory.Read(target);
        }

        var old = Memory.Read(target);
        var kind = count.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var value = count.OperatorMethod is { } method && old is not Scalar
            ? Calls.Call(method, null, [old], TypeOf(count.ConstrainedToType))
            : Operators.Apply(new(kind, null, null, type.Plain), old, Graph.Constant(1, type.Plain.Kind ?? Kind.Real), type);
        Store(count.Target, target, value);
        return count.IsPostfix ? old : value;
    }

    public Value Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        var targets = Targets(assignment.Target);
        var value = Evaluate(assignment.Value);
        Unpack(targets, value, assignment.SemanticModel.GetDeconstructionInfo((AssignmentExpressionSyntax)assignment.Syntax));
        return value;
    }

    public Target Targets(IOperation target) => target switch
    {
        IDeclarationExpressionOperation declaration => Targets(declaration.Expression),
        ITupleOperation tuple => new(target, Accessors.Nowhere, [.. tuple.Elements.Select(Targets)]),
        _ => new(target, Variables.Locate(target), null),
    };

    public void Unpack(Target target, Value value, DeconstructionInfo how)
    {
        if (target.Parts is null)
        {
            var (type, method) = (TypeOf(target.Operation), how.Conversion?.MethodSymbol);
            var from = method is not null ? TypeOf(method.Parameters[0].Type) : (value as Compound)?.Type ?? type.Plain;
            Store(
                target.Operation,
                target.Variable,
                how.Conversion is { IsIdentity: false } ? Conversions.Convert(value, from, type, method) : value);
            return;
        }

        var parts = Parts(value, how.Method, target.Parts.Count);
        for (var index = 0; index < parts.Count; index++)
        {
            Unpack(target.Parts[index], parts[index], how.Nested.ElementAtOrDefault(index));
        }
    }

    /// <summary>The elements of a tuple, or what a Deconstruct method gives.</summary>
    public List<Value> Parts(Value value, IMethodSymbol? deconstruct, int count)
    {
        if (deconstruct is null)
        {
            var whole = count == 0 || value is Compound or Unusable ? value : Cursor.Unsupported("Cast it to its tuple type first.");
            return [.. Enumerable.Range(0, count).Select(index => (whole as Compound)?.Fields[index] ?? Value.Unknown)];
        }

        var parts = Enumerable.Range(0, count).Select(_ => Temporary(Value.Unknown)).ToList();
        var arguments = parts.Select(part => new Alias(part));
        Calls.Call(
            deconstruct,
            deconstruct.IsStatic ? null : Temporary(value),
            deconstruct.IsStatic ? [value, .. arguments] : [.. arguments]);
        return parts.ConvertAll(Memory.Read);
    }

    Value Store(IOperation target, Variable variable, Value value)
    {
        if (Flow.IsReached)
        {
            Memory.Write(variable, value);
            if (Memory.Era == Era.Step && Journal.NameOf(target, variable) is { } name)
            {
                Journal.Record(name, TypeOf(target), value);
            }
        }

        return value;
    }

    /// <summary>The left side of a deconstruction, whose variables C# finds before it evaluates the right side.</summary>
    public sealed record Target(IOperation Operation, Variable Variable, IReadOnlyList<Target>? Parts);
}
