using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    Value Assign(ISimpleAssignmentOperation assignment) => assignment.IsRef
        ? cursor.Unsupported("Declare a new ref local, and do not point one elsewhere.")
        : Store(assignment.Target, Locate(assignment.Target), Evaluate(assignment.Value));

    Value Assign(ICompoundAssignmentOperation assignment)
    {
        var (target, type) = (Locate(assignment.Target), TypeOf(assignment.Target));
        var method = assignment.OperatorMethod;
        if (method is { IsStatic: false })
        {
            return Call(method, target, [Evaluate(assignment.Value)]);
        }

        // C# has already converted the right side to the type that the operator works in, except for a shift's count.
        var isShift = assignment.OperatorKind is BinaryOperatorKind.LeftShift or BinaryOperatorKind.RightShift
            or BinaryOperatorKind.UnsignedRightShift;
        var operand = method is not null && !assignment.IsLifted ? TypeOf(method.Parameters[0].Type)
            : isShift || method is not null ? type
            : TypeOf(assignment.Value);
        var result = method is null || assignment.IsLifted ? operand : TypeOf(method.ReturnType);
        var left = Convert(memory.Read(target), type, operand, assignment.InConversion.MethodSymbol);
        var applied = new Operator(assignment.OperatorKind, method, assignment.ConstrainedToType, Plain(operand));
        var value = Apply(applied, left, Evaluate(assignment.Value), result);
        return Store(assignment.Target, target, Convert(value, result, type, assignment.OutConversion.MethodSymbol));
    }

    Value Assign(ICoalesceAssignmentOperation assignment)
    {
        var target = Locate(assignment.Target);
        var old = memory.Read(target);
        var type = TypeOf(assignment.Target);
        var value = flow.Branch(
            IsPresent(old),
            () => old,
            () => Store(assignment.Target, target, Convert(Evaluate(assignment.Value), TypeOf(assignment.Value), type)));
        return TypeOf(assignment) == type ? value : Content(value);
    }

    Value Count(IIncrementOrDecrementOperation count)
    {
        var (target, type) = (Locate(count.Target), TypeOf(count.Target));
        var old = memory.Read(target);
        var kind = count.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var value = count.OperatorMethod is { } method && old is not Scalar
            ? Call(method, null, [old], TypeOf(count.ConstrainedToType))
            : Apply(new(kind, null, null, Plain(type)), old, graph.Constant(1, Plain(type).Kind ?? Kind.Real), type);
        Store(count.Target, target, value);
        return count.IsPostfix ? old : value;
    }

    Value Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        var targets = Targets(assignment.Target);
        var value = Evaluate(assignment.Value);
        Unpack(targets, value, assignment.SemanticModel.GetDeconstructionInfo((AssignmentExpressionSyntax)assignment.Syntax));
        return value;
    }

    Target Targets(IOperation target) => target switch
    {
        IDeclarationExpressionOperation declaration => Targets(declaration.Expression),
        ITupleOperation tuple => new(target, Accessors.Nowhere, [.. tuple.Elements.Select(Targets)]),
        _ => new(target, Locate(target), null),
    };

    void Unpack(Target target, Value value, DeconstructionInfo how)
    {
        if (target.Parts is null)
        {
            var (type, method) = (TypeOf(target.Operation), how.Conversion?.MethodSymbol);
            var from = method is not null ? TypeOf(method.Parameters[0].Type) : (value as Compound)?.Type ?? Plain(type);
            Store(
                target.Operation,
                target.Variable,
                how.Conversion is { IsIdentity: false } ? Convert(value, from, type, method) : value);
            return;
        }

        var parts = Parts(value, how.Method, target.Parts.Count);
        for (var index = 0; index < parts.Count; index++)
        {
            Unpack(target.Parts[index], parts[index], how.Nested.ElementAtOrDefault(index));
        }
    }

    /// <summary>The elements of a tuple, or what a Deconstruct method gives.</summary>
    List<Value> Parts(Value value, IMethodSymbol? deconstruct, int count)
    {
        if (deconstruct is null)
        {
            return [.. Enumerable.Range(0, count).Select(index => (value as Compound)?.Fields[index] ?? Value.Unknown)];
        }

        var parts = Enumerable.Range(0, count).Select(_ => Temporary(Value.Unknown)).ToList();
        var arguments = parts.Select(part => new Alias(part));
        Call(
            deconstruct,
            deconstruct.IsStatic ? null : Temporary(value),
            deconstruct.IsStatic ? [value, .. arguments] : [.. arguments]);
        return parts.ConvertAll(memory.Read);
    }

    Value Store(IOperation target, Variable variable, Value value)
    {
        if (flow.IsReached)
        {
            memory.Write(variable, value);
            if (memory.Era == Era.Step && NameOf(target, variable) is { } name)
            {
                Record(name, TypeOf(target), value);
            }
        }

        return value;
    }

    static string? NameOf(IOperation? target, Variable variable) => (target, variable) switch
    {
        (_, Cell { Name: { } path }) => path,
        (ILocalReferenceOperation local, _) => local.Local.Name,
        (IParameterReferenceOperation parameter, _) => parameter.Parameter.Name,
        (IMemberReferenceOperation member, Part part) => Spelling.Join(NameOf(member.Instance, part.Whole) ?? "", member.Member.Name),
        (IMemberReferenceOperation member, Cell) when member.Member is not IPropertySymbol { IsIndexer: true } => member.Member.Name,
        (IArrayElementReferenceOperation element, _) => NameOf(element.ArrayReference, new Cell(Era.Step)),
        _ => null,
    };

    /// <summary>The path of the innermost object of the design whose method is running.</summary>
    string Owner()
    {
        for (var depth = calls.Count - 1; depth >= 0; depth--)
        {
            var self = calls[depth].This as Cell;
            if (self?.Content is Instance { Cells.Count: > 0 } instance && instance.Cells[0].Name is { } member)
            {
                return member.Substring(0, Math.Max(0, member.LastIndexOf('.')));
            }

            if (self?.Name is { } name)
            {
                return name;
            }
        }

        return "";
    }

    /// <summary>Notes the assignment being read, so that the generated code can show it and keep its names.</summary>
    void Record(string name, DataType type, Value value)
    {
        if (value is Scalar { Node.Op: not Op.Constant } scalar && cursor.Operator is null)
        {
            Equations.Add(new(name, cursor.Text, scalar.Node) { Owner = Owner() });
        }
        else if (value is Compound compound && memory.Era == Era.Step)
        {
            foreach (var (field, part) in type.Fields.Zip(compound.Fields, (field, part) => (field, part)))
            {
                Record(type.IsAngle ? name : Spelling.Join(name, field.Name), field.Type, part);
            }
        }
    }

    /// <summary>The left side of a deconstruction, whose variables C# finds before it evaluates the right side.</summary>
    sealed record Target(IOperation Operation, Variable Variable, IReadOnlyList<Target>? Parts);
}
