using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Builtins;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Finds the variable that an expression refers to, and makes a copy where C# does.</summary>
internal sealed class Variables(Machine machine) : MachinePart(machine)
{
    /// <summary>What an expression refers to. One that refers to nothing is put in a temporary.</summary>
    public Variable Locate(IOperation operation)
    {
        if (!Flow.IsReached)
        {
            return Accessors.Nowhere;
        }

        var outer = Machine.Enter(operation);
        var variable = StackGuard.Run(() => operation switch
        {
            ILocalReferenceOperation { Local: var local } reference =>
                (reference.IsDeclaration ? null : Frame.Find(local))
                    ?? Frame.Declare(local, new(Memory.Era, Memory.Default(TypeOf(local.Type)))),
            IParameterReferenceOperation { Parameter: var parameter } => Frame.Find(parameter) ?? Captured(parameter),
            IFieldReferenceOperation { Field.IsConst: false } field =>
                FieldOf(field.Instance is null ? null : Locate(field.Instance), TypeOf(field.Field.ContainingType), field.Field),
            IPropertyReferenceOperation property => PropertyOf(property),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
                Frame.This ?? Accessors.Nowhere,
            IInstanceReferenceOperation or IConditionalAccessInstanceOperation => Frame.Subject ?? Accessors.Nowhere,
            IArrayElementReferenceOperation element =>
                Arrays.Element(Evaluate(element.ArrayReference), [.. element.Indices.Select(Evaluate)], copiesRange: true),
            IImplicitIndexerReferenceOperation element => ElementOf(element),
            IDeclarationExpressionOperation declaration => Locate(declaration.Expression),
            IDiscardOperation => Temporary(Memory.Default(TypeOf(operation))),
            IConditionalOperation { IsRef: true, WhenFalse: { } otherwise } choice => VariableOf(Flow.Branch(
                Evaluate(choice.Condition), () => new Alias(Locate(choice.WhenTrue)), () => new Alias(Locate(otherwise)))),
            IInvocationOperation call => VariableOf(Calls.Invoke(call)),
            _ => Temporary(Evaluate(operation)),
        });
        Machine.Exit(outer);
        return variable;
    }

    /// <summary>As <see cref="Locate"/>, but a property is read now, and gives a copy.</summary>
    public Variable LocateVariable(IOperation operation) => IsCopy(operation) ? Temporary(Evaluate(operation)) : Locate(operation);

    /// <summary>The <c>this</c> of a call. A struct is changed in place only where C# would allow an assignment to it.</summary>
    public Variable? Receiver(IOperation? instance) =>
        instance is null ? null
        : TypeOf(instance).Symbol.IsValueType && IsAssignable(instance) ? Locate(instance)
        : Temporary(Evaluate(instance));

    /// <summary>The storage of a member that <paramref name="owner"/> declares.</summary>
    public Variable FieldOf(Variable? instance, DataType owner, ISymbol member)
    {
        var index = owner.IndexOf(member);
        if (index < 0)
        {
            return VariableOf(Framework.NoSource(member));
        }

        if (member is IFieldSymbol { RefKind: not RefKind.None } or IFieldSymbol { IsFixedSizeBuffer: true }
            || (instance is not null && owner.HasOverlaps))
        {
            return VariableOf(Cursor.Unsupported($"Give '{member.Name}' memory of its own, and take a word apart with shifts and masks."));
        }

        if (instance is null)
        {
            return StaticField(owner, index);
        }

        return owner.Symbol.IsValueType ? new Part(instance, index) : CellOf(Nulls.Dereferenced(Memory.Read(instance)), index);
    }

    /// <summary>Evaluates an initializer, a property pattern or the right of a <c>?.</c>.</summary>
    public Value About(Variable subject, Func<Value> evaluate)
    {
        var outer = Frame.Subject;
        Frame.Subject = subject;
        var value = evaluate();
        Frame.Subject = outer;
        return value;
    }

    static bool IsCopy(IOperation operation) => operation switch
    {
        IPropertyReferenceOperation property => property.Property.RefKind == RefKind.None,
        IImplicitIndexerReferenceOperation element => element.IndexerSymbol is not IPropertySymbol { RefKind: not RefKind.None },
        IFieldReferenceOperation { Instance: { Type.IsValueType: true } whole } => IsCopy(whole),
        _ => false,
    };

    bool IsAssignable(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local: var local } => local.RefKind != RefKind.RefReadOnly,
        IParameterReferenceOperation { Parameter: var parameter } => parameter.RefKind is RefKind.None or RefKind.Ref or RefKind.Out
            && (Frame.Find(parameter) is not null || Frame.Method is not { IsReadOnly: true, IsInitOnly: false }),
        IFieldReferenceOperation field => (!field.Field.IsReadOnly || IsConstructing(field))
            && (field.Instance is not { Type.IsValueType: true } whole || IsAssignable(whole)),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
            Frame.Method is not { IsReadOnly: true, IsInitOnly: false },
        IPropertyReferenceOperation property => property.Property.ReturnsByRef || property.Parent is IMemberInitializerOperation,
        IInvocationOperation call => call.TargetMethod.ReturnsByRef,
        IImplicitIndexerReferenceOperation element => element.IndexerSymbol is IPropertySymbol { ReturnsByRef: true },
        IConditionalOperation { IsRef: true, WhenFalse: { } otherwise } choice => IsAssignable(choice.WhenTrue) && IsAssignable(otherwise),
        _ => operation is IArrayElementReferenceOperation or IInstanceReferenceOperation or IConditionalAccessInstanceOperation,
    };

    bool IsConstructing(IFieldReferenceOperation field) => field.Instance is null
        ? Memory.Era == Era.Static
        : field.Instance is IInstanceReferenceOperation
            && Frame.Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };

    Variable Captured(IParameterSymbol parameter) => FieldOf(Frame.This, TypeOf(parameter.ContainingType), parameter);

    Variable CellOf(Value instance, int index)
    {
        Cursor.Spend(1);
        return instance switch
        {
            Instance target => target.Cells[index],
            Choice choice =>
                StackGuard.Run(() => new OneOf(choice.Condition, [CellOf(choice.WhenFalse, index), CellOf(choice.WhenTrue, index)])),
            Unusable => Accessors.Nowhere,
            _ => VariableOf(Cursor.Throws("the object is null")),
        };
    }

    Variable StaticField(DataType owner, int index)
    {
        var field = owner.Statics[index];
        return field.IsReadOnly || Memory.Era == Era.Static
            ? Objects.Statics(owner)[index]
            : VariableOf(Cursor.Refuse(
                Rules.MutableStatic,
                $"'{field.Name}' is static and can be changed, so all instances would share it. "
                + "Make it const or readonly, or not static."));
    }

    Variable PropertyOf(IPropertyReferenceOperation reference)
    {
        var (property, owner) = (reference.Property, TypeOf(reference.Property.ContainingType));
        var isVirtual = Calls.IsOverridable(property) && reference.Instance?.Syntax is not BaseExpressionSyntax;
        var (getter, setter) = (Inherited(property, each => each.GetMethod), Inherited(property, each => each.SetMethod));
        var receiver = Receiver(reference.Instance);
        var hasField = owner.IndexOf(property) >= 0;
        if (hasField && !isVirtual && !Sources.HasBody(getter) && !Sources.HasBody(setter))
        {
            return FieldOf(receiver, owner, property);
        }

        var arguments = Calls.Arguments(reference.Arguments);
        if (property.IsIndexer && !owner.HasSource && receiver is not null && Arrays.Holds(Memory.Read(receiver)))
        {
            return Arrays.Element(Memory.Read(receiver), arguments, copiesRange: false);
        }

        Value Access(IMethodSymbol? accessor, Value[] values) =>
            accessor is null ? Invalid() : Calls.Call(accessor, receiver, values, TypeOf(reference.ConstrainedToType), isVirtual);

        return property.RefKind != RefKind.None
            ? VariableOf(Access(getter, arguments))
            : new Accessors(() => Access(getter, arguments), Set);

        void Set(Value value)
        {
            // With no setter, a constructor assigns to the field behind the property.
            if (setter is null && hasField)
            {
                Memory.Write(FieldOf(receiver, owner, property), value);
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
        var (whole, index) = (Memory.Read(receiver), Evaluate(element.Argument));
        if (Arrays.Holds(whole))
        {
            return Arrays.Element(whole, [index], copiesRange: TypeOf(element).Symbol.IsReferenceType);
        }

        if (element is not { IndexerSymbol: IPropertySymbol indexer, LengthSymbol: IPropertySymbol { GetMethod: { } length } })
        {
            return VariableOf(Cursor.Unsupported("Call Slice."));
        }

        index = index is FromEnd end
            ? Arithmetic.Binary(BinaryOperatorKind.Subtract, Calls.Call(length, receiver, []), end.Offset, Types.Int32)
            : index;
        Value Access(IMethodSymbol? accessor, Value[] values) => accessor is null ? Invalid() : Calls.Call(accessor, receiver, values);
        return indexer.RefKind != RefKind.None
            ? VariableOf(Access(indexer.GetMethod, [index]))
            : new Accessors(() => Access(indexer.GetMethod, [index]), value => Access(indexer.SetMethod, [index, value]));
    }

    static IMethodSymbol? Inherited(IPropertySymbol? property, Func<IPropertySymbol, IMethodSymbol?> accessor) =>
        property is null ? null : accessor(property) ?? Inherited(property.OverriddenProperty, accessor);
}
