using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Inlines calls: of methods, accessors, local functions and delegates.</summary>
internal sealed class Calls(Machine machine) : MachinePart(machine)
{
    public Value Invoke(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (Sources.IsOmitted(method, call.Syntax.SyntaxTree))
        {
            return Value.Null;
        }

        var receiver = method.MethodKind == MethodKind.LocalFunction ? null : Variables.Receiver(call.Instance);
        return Call(method, receiver, Arguments(call.Arguments), TypeOf(call.ConstrainedToType), call.IsVirtual);
    }

    /// <summary>Evaluated in the order that they are written, and returned in the order of the parameters.</summary>
    public Value[] Arguments(IReadOnlyList<IArgumentOperation> arguments)
    {
        var values = new Value[arguments.Count];
        foreach (var argument in arguments)
        {
            values[argument.Parameter?.Ordinal ?? 0] = argument.Parameter is { RefKind: not RefKind.None }
                ? new Alias(Variables.LocateVariable(argument.Value))
                : Evaluate(argument.Value);
        }

        return values;
    }

    /// <param name="method">The method as the caller names it.</param>
    /// <param name="receiver">Its <c>this</c>.</param>
    /// <param name="arguments">By parameter.</param>
    /// <param name="constraint">The type that supplies a static member of an interface.</param>
    /// <param name="isVirtual">False for a call through <c>base</c>.</param>
    /// <param name="scope">The frame that named the method, if that is not the current one.</param>
    public Value Call(
        IMethodSymbol method,
        Variable? receiver,
        IReadOnlyList<Value> arguments,
        DataType? constraint = null,
        bool isVirtual = true,
        Frame? scope = null)
    {
        scope ??= Frame;
        var (definition, owner) = (Sources.Definition(method), Types.Of(method.ContainingType, scope.Bindings));
        Value CallOn(Variable? self, DataType? actual, Box? box = null)
        {
            var target = actual is not null && isVirtual && IsOverridable(method)
                ? Types.Implementation(actual, owner, definition)
                : definition;
            var declaring = actual?.Declaring(target) ?? owner;
            if (!Sources.HasSource(target))
            {
                return CallFramework(
                    target, self is null ? null : Memory.Read(self), arguments, Types.Of(method.ReturnType, scope.Bindings));
            }

            // An interface's own body runs on a boxed copy of a struct.
            if (self is not null && target.ContainingType.TypeKind == TypeKind.Interface && actual is { IsCompound: true })
            {
                self = Temporary(box ?? new Box(actual, Memory.Allocate([Memory.Read(self)])));
            }

            var isLocal = method.MethodKind == MethodKind.LocalFunction;
            var bindings = isLocal ? scope.Bindings : declaring.Bindings;
            if (method.IsGenericMethod)
            {
                var all = bindings.ToDictionary(pair => pair.Key, pair => pair.Value, SymbolEqualityComparer.Default);
                target.TypeParameters.ToList()
                    .ForEach(each => all[each] = Types.Of(method.TypeArguments[each.Ordinal], scope.Bindings));
                bindings = all;
            }

            return Run(new(target, isLocal ? scope.This : self, bindings) { Outer = isLocal ? scope : null }, declaring, arguments);
        }

        if (!Flow.IsReached || receiver is null)
        {
            return Flow.IsReached ? CallOn(null, method.IsStatic && IsOverridable(method) ? constraint : null) : Value.Unknown;
        }

        var value = Memory.Read(receiver);
        return Flow.ForEachCase(value is Choice ? Nulls.Dereferenced(value) : value, each => each switch
        {
            Function function when method.MethodKind == MethodKind.DelegateInvoke => function.Call(arguments),
            Compound compound => CallOn(receiver, compound.Type),
            Box box => CallOn(box.Cells[0], box.Type, box),
            _ when each == Value.Null => Cursor.Throws("the object is null"),
            _ => CallOn(Temporary(each), (each as Instance)?.Type),
        });
    }

    /// <summary>Inlines a call.</summary>
    /// <param name="callee">Its new frame.</param>
    /// <param name="owner">The type that declares the method.</param>
    /// <param name="arguments">By parameter.</param>
    /// <param name="lambda">Its body, if it is a lambda.</param>
    public Value Run(Frame callee, DataType owner, IReadOnlyList<Value> arguments, IOperation? lambda = null)
    {
        var method = callee.Method ?? throw new ArgumentException("Only a method can be called.", nameof(callee));
        if (owner.IsAngle && method.Name == "Wrap")
        {
            return arguments[0] is Scalar radians ? Graph.Wrap(radians.Node) : Value.Unknown;
        }

        if (IsRecursive(callee, arguments))
        {
            return Cursor.Refuse(
                Rules.Recursion,
                $"'{Spelling.NameOf(method)}' calls itself, and firmware has no recursion. "
                + "Write it as a loop with a constant count.");
        }

        return Machine.Within(callee, owner, () =>
        {
            foreach (var (parameter, argument) in method.Parameters.Zip(arguments, (parameter, argument) => (parameter, argument)))
            {
                callee.Bind(parameter, VariableOf(argument));
            }

            var mark = Flow.Mark;
            RunBody(method, owner, lambda ?? Sources.Body(method), arguments);
            Flow.Arrive(callee, mark);
            return Flow.IsReached ? callee.Result.Content ?? (method.ReturnsVoid ? Value.Null : Value.Unknown) : Value.Unknown;
        });
    }

    public Value NewDelegate(IOperation target)
    {
        var scope = Frame.Capture();
        switch (target)
        {
            case IAnonymousFunctionOperation lambda:
                var owner = TypeOf(lambda.Symbol.ContainingType);
                return new Function(
                    arguments =>
                        Run(new(lambda.Symbol, scope.This, scope.Bindings) { Outer = scope }, owner, arguments, lambda.Body));
            case IMethodReferenceOperation { Method: var method } group:
                Value[] first = group.Instance is null || method.MethodKind == MethodKind.LocalFunction
                    ? []
                    : [Evaluate(group.Instance)];
                var receiver = first.Length == 0 || method.IsStatic ? null : new Cell(Memory.Era, first[0]);
                return new Function(
                    arguments => Call(
                        method, receiver, method.IsStatic ? [.. first, .. arguments] : arguments, null, group.IsVirtual, scope));
            default:
                return Evaluate(target);
        }
    }

    public static bool IsOverridable(ISymbol member) => member.IsVirtual || member.IsAbstract || member.IsOverride;

    Value CallFramework(IMethodSymbol method, Value? self, IReadOnlyList<Value> arguments, DataType result)
    {
        Value[] values = [.. arguments.Select(Dereference)];
        return (method.Name, self) switch
        {
            (".ctor", _) when method.ContainingType.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType =>
                Value.Null,
            ("get_HasValue", Compound nullable) => Nulls.IsPresent(nullable),
            ("get_Value", Compound nullable) =>
                Flow.Branch(Nulls.IsPresent(nullable), () => Nulls.Content(nullable), () => Nulls.Absent(nullable, result)),
            ("GetValueOrDefault", Compound nullable) =>
                Flow.Branch(
                    Nulls.IsPresent(nullable), () => Nulls.Content(nullable), () => values.FirstOrDefault() ?? Memory.Default(result)),
            (nameof(Equals), Scalar or Compound) when values[0] is not Box => Operators.AreEqual(self, values[0]),
            (nameof(ReferenceEquals), null) => Operators.AreEqual(values[0], values[1], byIdentity: true),
            ("ThrowIfNull", null) => Guard(Flow.Not(Nulls.IsPresent(values[0])), method),
            _ when Framework.Fails(method, values) is { } fails => Guard(fails, method),
            _ => Framework.Call(method, self, values, result),
        };
    }

    Value Guard(Value fails, IMethodSymbol check)
    {
        Flow.If(fails is Scalar ? fails : Graph.Boolean(false), () => Statements.RefuseThrow(check.ContainingType.Name));
        return Value.Null;
    }

    void RunBody(IMethodSymbol method, DataType owner, IOperation? body, IReadOnlyList<Value> arguments)
    {
        if (method.MethodKind == MethodKind.Constructor)
        {
            Objects.RunConstructor(method, owner, body);
        }
        else if (body is null)
        {
            Memory.Write(Frame.Result, RunSupplied(method, owner, arguments));
        }
        else if (method.IsAsync || method.IsExtern)
        {
            Cursor.Unsupported("Call a plain method.");
        }
        else
        {
            Statements.Execute(body switch
            {
                IMethodBodyBaseOperation bodies => bodies.BlockBody ?? bodies.ExpressionBody,
                ILocalFunctionOperation local => local.Body,
                _ => body,
            });
        }
    }

    /// <summary>The methods that the C# compiler writes: automatic accessors, and the members of a record.</summary>
    Value RunSupplied(IMethodSymbol method, DataType owner, IReadOnlyList<Value> arguments)
    {
        switch (method)
        {
            case { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: { } property }:
                return Memory.Read(Variables.FieldOf(Frame.This, owner, property));
            case { MethodKind: MethodKind.PropertySet, AssociatedSymbol: { } property }:
                Memory.Write(Variables.FieldOf(Frame.This, owner, property), arguments[0]);
                return Value.Null;
            case { Name: "Deconstruct" }:
                foreach (var parameter in method.Parameters)
                {
                    var member = owner.Lineage.SelectMany(type => type.Symbol.GetMembers(parameter.Name)).First();
                    var part = member is IPropertySymbol { GetMethod: { } getter }
                        ? Call(getter, Frame.This, [])
                        : Memory.Read(Variables.FieldOf(Frame.This, owner, member));
                    Memory.Write(VariableOf(arguments[parameter.Ordinal]), part);
                }

                return Value.Null;
            case { Name: nameof(Equals) } when Frame.This is { } self:
                return Operators.AreEqual(Memory.Read(self), Nulls.Content(arguments[0]));
            default:
                return Framework.NoSource(method);
        }
    }

    /// <summary>
    /// Recursion is allowed only where it is over before the design runs: on constants, or down a chain of objects.
    /// </summary>
    bool IsRecursive(Frame callee, IReadOnlyList<Value> arguments)
    {
        object? Self(Frame call) => call.This is null ? null : Memory.Peek(call.This) switch
        {
            Compound compound => compound.Type,
            var other => other,
        };

        static bool IsKnown(Value value) =>
            value is Compound compound ? compound.Fields.All(IsKnown) : value is not (Scalar or Unusable) || value.Known is not null;

        var earlier = Machine.Frames.LastOrDefault(call =>
            SymbolEqualityComparer.Default.Equals(call.Method, callee.Method) && Equals(Self(call), Self(callee)));
        bool IsOnConstants() => earlier.Entry == (Flow.Depth, Flow.Mark) && arguments.Select(Dereference).All(IsKnown);
        return earlier is not null && (Machine.Frames.Count >= Limits.CallDepth || !IsOnConstants());
    }
}
