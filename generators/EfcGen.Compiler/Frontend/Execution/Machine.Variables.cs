using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Builtins;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    /// <summary>What an expression refers to. One that refers to nothing is put in a temporary.</summary>
    Variable Locate(IOperation operation)
    {
        if (!flow.IsReached)
        {
            return Accessors.Nowhere;
        }

        var outer = Enter(operation);
        var variable = operation switch
        {
            ILocalReferenceOperation { Local: var local } reference =>
                (reference.IsDeclaration ? null : frame.Find(local))
                    ?? frame.Declare(local, new(memory.Era, memory.Default(TypeOf(local.Type)))),
            IParameterReferenceOperation { Parameter: var parameter } => frame.Find(parameter) ?? Captured(parameter),
            IFieldReferenceOperation { Field.IsConst: false } field =>
                FieldOf(field.Instance is null ? null : Locate(field.Instance), TypeOf(field.Field.ContainingType), field.Field),
            IPropertyReferenceOperation property => PropertyOf(property),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
                frame.This ?? Accessors.Nowhere,
            IInstanceReferenceOperation or IConditionalAccessInstanceOperation => frame.Subject ?? Accessors.Nowhere,
            IArrayElementReferenceOperation element =>
                arrays.Element(Evaluate(element.ArrayReference), [.. element.Indices.Select(Evaluate)], copiesRange: true),
            IImplicitIndexerReferenceOperation element => ElementOf(element),
            IDeclarationExpressionOperation declaration => Locate(declaration.Expression),
            IDiscardOperation => Temporary(memory.Default(TypeOf(operation))),
            IConditionalOperation { IsRef: true, WhenFalse: { } otherwise } choice => VariableOf(flow.Branch(
                Evaluate(choice.Condition), () => new Alias(Locate(choice.WhenTrue)), () => new Alias(Locate(otherwise)))),
            IInvocationOperation call => VariableOf(Invoke(call)),
            _ => Temporary(Evaluate(operation)),
        };
        Exit(outer);
        return variable;
    }

    /// <summary>As <see cref="Locate"/>, but a property is read now, and gives a copy.</summary>
    Variable LocateVariable(IOperation operation) =>
        operation is IPropertyReferenceOperation { Property.RefKind: RefKind.None }
            ? Temporary(Evaluate(operation))
            : Locate(operation);

    /// <summary>The <c>this</c> of a call. A struct is changed in place only where C# would allow an assignment to it.</summary>
    Variable? Receiver(IOperation? instance) =>
        instance is null ? null
        : TypeOf(instance).Symbol.IsValueType && IsAssignable(instance) ? Locate(instance)
        : Temporary(Evaluate(instance));

    bool IsAssignable(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local: var local } => local.RefKind != RefKind.RefReadOnly,
        IParameterReferenceOperation { Parameter: var parameter } => parameter.RefKind is RefKind.None or RefKind.Ref or RefKind.Out,
        IFieldReferenceOperation field => (!field.Field.IsReadOnly || IsConstructing(field))
            && (field.Instance is not { Type.IsValueType: true } whole || IsAssignable(whole)),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
            frame.Method is not { IsReadOnly: true, IsInitOnly: false },
        IPropertyReferenceOperation property => property.Property.ReturnsByRef || property.Parent is IMemberInitializerOperation,
        IInvocationOperation call => call.TargetMethod.ReturnsByRef,
        _ => true,
    };

    bool IsConstructing(IFieldReferenceOperation field) => field.Instance is null
        ? memory.Era == Era.Static
        : field.Instance is IInstanceReferenceOperation
            && frame.Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };

    Variable Captured(IParameterSymbol parameter) => FieldOf(frame.This, TypeOf(parameter.ContainingType), parameter);

    /// <summary>The storage of a member that <paramref name="owner"/> declares.</summary>
    Variable FieldOf(Variable? instance, DataType owner, ISymbol member)
    {
        var index = owner.IndexOf(member);
        return index < 0 ? VariableOf(framework.NoSource(member))
            : instance is null ? StaticField(owner, index)
            : owner.Symbol.IsValueType ? new Part(instance, index)
            : CellOf(Present(memory.Read(instance)), index);
    }

    Variable CellOf(Value instance, int index)
    {
        cursor.Spend(1);
        return instance switch
        {
            Instance target => target.Cells[index],
            Choice choice => new OneOf(choice.Condition, [CellOf(choice.WhenFalse, index), CellOf(choice.WhenTrue, index)]),
            Unusable => Accessors.Nowhere,
            _ => VariableOf(cursor.Throws("the object is null")),
        };
    }

    Variable StaticField(DataType owner, int index)
    {
        var field = owner.Statics[index];
        return field.IsReadOnly || memory.Era == Era.Static
            ? Statics(owner)[index]
            : VariableOf(cursor.Refuse(
                Rules.MutableStatic,
                $"'{field.Name}' is static and can be changed, so all instances would share it. "
                + "Make it const or readonly, or not static."));
    }

    Variable PropertyOf(IPropertyReferenceOperation reference)
    {
        var (property, owner) = (reference.Property, TypeOf(reference.Property.ContainingType));
        var isVirtual = IsOverridable(property) && reference.Instance?.Syntax is not BaseExpressionSyntax;
        var (getter, setter) = (Inherited(property, each => each.GetMethod), Inherited(property, each => each.SetMethod));
        var receiver = Receiver(reference.Instance);
        var hasField = owner.IndexOf(property) >= 0;
        if (hasField && !isVirtual && !sources.HasBody(getter) && !sources.HasBody(setter))
        {
            return FieldOf(receiver, owner, property);
        }

        var arguments = Arguments(reference.Arguments);
        if (property.IsIndexer && !owner.HasSource && receiver is not null && Arrays.Holds(memory.Read(receiver)))
        {
            return arrays.Element(memory.Read(receiver), arguments, copiesRange: false);
        }

        Value Access(IMethodSymbol? accessor, Value[] values) =>
            accessor is null ? Invalid() : Call(accessor, receiver, values, TypeOf(reference.ConstrainedToType), isVirtual);

        return property.RefKind != RefKind.None
            ? VariableOf(Access(getter, arguments))
            : new Accessors(() => Access(getter, arguments), Set);

        void Set(Value value)
        {
            // With no setter, a constructor assigns to the field behind the property.
            if (setter is null && hasField)
            {
                memory.Write(FieldOf(receiver, owner, property), value);
            }
            else
            {
                Access(setter, [.. arguments, value]);
            }
        }
    }

    /// <summary><c>x[^1]</c> or <c>x[1..]</c> on something that is not an array.</summary>
    Variable ElementOf(IImplicitIndexerReferenceOperation element)
    {
        var receiver = Receiver(element.Instance) ?? Accessors.Nowhere;
        var (whole, index) = (memory.Read(receiver), Evaluate(element.Argument));
        if (Arrays.Holds(whole))
        {
            return arrays.Element(whole, [index], copiesRange: TypeOf(element).Symbol.IsReferenceType);
        }

        if (element is not { IndexerSymbol: IPropertySymbol indexer, LengthSymbol: IPropertySymbol { GetMethod: { } length } })
        {
            return VariableOf(cursor.Unsupported("Call Slice."));
        }

        index = index is FromEnd end
            ? arithmetic.Binary(BinaryOperatorKind.Subtract, Call(length, receiver, []), end.Offset, types.Int32)
            : index;
        Value Access(IMethodSymbol? accessor, Value[] values) => accessor is null ? Invalid() : Call(accessor, receiver, values);
        return indexer.RefKind != RefKind.None
            ? VariableOf(Access(indexer.GetMethod, [index]))
            : new Accessors(() => Access(indexer.GetMethod, [index]), value => Access(indexer.SetMethod, [index, value]));
    }

    static IMethodSymbol? Inherited(IPropertySymbol? property, Func<IPropertySymbol, IMethodSymbol?> accessor) =>
        property is null ? null : accessor(property) ?? Inherited(property.OverriddenProperty, accessor);

    /// <summary>Evaluates an initializer, a property pattern or the right of a <c>?.</c>.</summary>
    Value About(Variable subject, Func<Value> evaluate)
    {
        var outer = frame.Subject;
        frame.Subject = subject;
        var value = evaluate();
        frame.Subject = outer;
        return value;
    }

    Cell Temporary(Value value) => frame.Own(new(memory.Era, value));

    Variable VariableOf(Value value) => value is Alias alias ? alias.Target : Temporary(value);

    Value Dereference(Value value) => value is Alias alias ? memory.Read(alias.Target) : value;
}
