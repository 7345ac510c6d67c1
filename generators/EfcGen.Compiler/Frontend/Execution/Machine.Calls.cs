using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    readonly List<Frame> calls = [];

    Value Invoke(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (sources.IsOmitted(method, call.Syntax.SyntaxTree))
        {
            return Value.Null;
        }

        var receiver = method.MethodKind == MethodKind.LocalFunction ? null : Receiver(call.Instance);
        return Call(method, receiver, Arguments(call.Arguments), TypeOf(call.ConstrainedToType), call.IsVirtual);
    }

    /// <summary>Evaluated in the order that they are written, and returned in the order of the parameters.</summary>
    Value[] Arguments(IReadOnlyList<IArgumentOperation> arguments)
    {
        var values = new Value[arguments.Count];
        foreach (var argument in arguments)
        {
            values[argument.Parameter?.Ordinal ?? 0] = argument.Parameter is { RefKind: not RefKind.None }
                ? new Alias(LocateVariable(argument.Value))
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
    Value Call(
        IMethodSymbol method,
        Variable? receiver,
        IReadOnlyList<Value> arguments,
        DataType? constraint = null,
        bool isVirtual = true,
        Frame? scope = null)
    {
        scope ??= frame;
        var (definition, owner) = (sources.Definition(method), types.Of(method.ContainingType, scope.Bindings));
        Value CallOn(Variable? self, DataType? actual)
        {
            var target = actual is not null && isVirtual && IsOverridable(method)
                ? types.Implementation(actual, owner, definition)
                : definition;
            var declaring = actual?.Declaring(target) ?? owner;
            if (!sources.HasSource(target))
            {
                return CallFramework(
                    target, self is null ? null : memory.Read(self), arguments, types.Of(method.ReturnType, scope.Bindings));
            }

            var isLocal = method.MethodKind == MethodKind.LocalFunction;
            var bindings = isLocal ? scope.Bindings : declaring.Bindings;
            if (method.IsGenericMethod)
            {
                var all = bindings.ToDictionary(pair => pair.Key, pair => pair.Value, SymbolEqualityComparer.Default);
                target.TypeParameters.ToList()
                    .ForEach(each => all[each] = types.Of(method.TypeArguments[each.Ordinal], scope.Bindings));
                bindings = all;
            }

            return Run(new(target, isLocal ? scope.This : self, bindings) { Outer = isLocal ? scope : null }, declaring, arguments);
        }

        if (!flow.IsReached || receiver is null)
        {
            return flow.IsReached ? CallOn(null, method.IsStatic && IsOverridable(method) ? constraint : null) : Value.Unknown;
        }

        var value = memory.Read(receiver);
        return flow.ForEachCase(value is Choice ? Present(value) : value, each => each switch
        {
            Function function when method.MethodKind == MethodKind.DelegateInvoke => function.Call(arguments),
            Compound compound => CallOn(receiver, compound.Type),
            Box box => CallOn(box.Cells[0], box.Type),
            _ when each == Value.Null => cursor.Throws("the object is null"),
            _ => CallOn(Temporary(each), (each as Instance)?.Type),
        });
    }

    Value CallFramework(IMethodSymbol method, Value? self, IReadOnlyList<Value> arguments, DataType result)
    {
        Value[] values = [.. arguments.Select(Dereference)];
        return (method.Name, self) switch
        {
            (".ctor", _) when method.ContainingType.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType =>
                Value.Null,
            ("get_HasValue", Compound nullable) => IsPresent(nullable),
            ("get_Value", Compound nullable) =>
                flow.Branch(IsPresent(nullable), () => Content(nullable), () => Absent(nullable, result)),
            ("GetValueOrDefault", Compound nullable) =>
                flow.Branch(IsPresent(nullable), () => Content(nullable), () => values.FirstOrDefault() ?? memory.Default(result)),
            (nameof(Equals), Scalar or Compound) when values[0] is not Box => AreEqual(self, values[0]),
            (nameof(ReferenceEquals), null) => AreEqual(values[0], values[1], byIdentity: true),
            ("ThrowIfNull", null) => Guard(flow.Not(IsPresent(values[0])), method),
            _ when framework.Fails(method, values) is { } fails => Guard(fails, method),
            _ => framework.Call(method, self, values, result),
        };
    }

    Value Guard(Value fails, IMethodSymbol check)
    {
        flow.If(fails is Scalar ? fails : graph.Boolean(false), () => RefuseThrow(check.ContainingType.Name));
        return Value.Null;
    }

    /// <summary>Inlines a call.</summary>
    /// <param name="callee">Its new frame.</param>
    /// <param name="owner">The type that declares the method.</param>
    /// <param name="arguments">By parameter.</param>
    /// <param name="lambda">Its body, if it is a lambda.</param>
    Value Run(Frame callee, DataType owner, IReadOnlyList<Value> arguments, IOperation? lambda = null)
    {
        var method = callee.Method ?? throw new ArgumentException("Only a method can be called.", nameof(callee));
        if (owner.IsAngle && method.Name == "Wrap")
        {
            return arguments[0] is Scalar radians ? graph.Wrap(radians.Node) : Value.Unknown;
        }

        if (IsRecursive(callee, arguments))
        {
            return cursor.Refuse(
                Rules.Recursion,
                $"'{Spelling.NameOf(method)}' calls itself, and firmware has no recursion. "
                + "Write it as a loop with a constant count.");
        }

        return Within(callee, owner, () =>
        {
            foreach (var (parameter, argument) in method.Parameters.Zip(arguments, (parameter, argument) => (parameter, argument)))
            {
                callee.Bind(parameter, VariableOf(argument));
            }

            var mark = flow.Mark;
            RunBody(method, owner, lambda ?? sources.Body(method), arguments);
            flow.Arrive(callee, mark);
            return flow.IsReached ? callee.Result.Content ?? (method.ReturnsVoid ? Value.Null : Value.Unknown) : Value.Unknown;
        });
    }

    void RunBody(IMethodSymbol method, DataType owner, IOperation? body, IReadOnlyList<Value> arguments)
    {
        if (method.MethodKind == MethodKind.Constructor)
        {
            RunConstructor(method, owner, body);
        }
        else if (body is null)
        {
            memory.Write(frame.Result, RunSupplied(method, owner, arguments));
        }
        else if (method.IsAsync || method.IsExtern)
        {
            cursor.Unsupported("Call a plain method.");
        }
        else
        {
            Execute(body switch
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
                return memory.Read(FieldOf(frame.This, owner, property));
            case { MethodKind: MethodKind.PropertySet, AssociatedSymbol: { } property }:
                memory.Write(FieldOf(frame.This, owner, property), arguments[0]);
                return Value.Null;
            case { Name: "Deconstruct" }:
                foreach (var parameter in method.Parameters)
                {
                    var member = owner.Lineage.SelectMany(type => type.Symbol.GetMembers(parameter.Name)).First();
                    var part = member is IPropertySymbol { GetMethod: { } getter }
                        ? Call(getter, frame.This, [])
                        : memory.Read(FieldOf(frame.This, owner, member));
                    memory.Write(VariableOf(arguments[parameter.Ordinal]), part);
                }

                return Value.Null;
            case { Name: nameof(Equals) } when frame.This is { } self:
                return AreEqual(memory.Read(self), Content(arguments[0]));
            default:
                return framework.NoSource(method);
        }
    }

    /// <summary>
    /// Recursion is allowed only where it is over before the design runs: on constants, or down a chain of objects.
    /// </summary>
    bool IsRecursive(Frame callee, IReadOnlyList<Value> arguments)
    {
        object? Self(Frame call) => call.This is null ? null : memory.Peek(call.This) switch
        {
            Compound compound => compound.Type,
            var other => other,
        };

        static bool IsKnown(Value value) =>
            value is Compound compound ? compound.Fields.All(IsKnown) : value is not (Scalar or Unusable) || value.Known is not null;

        var earlier = calls.FindLast(call =>
            SymbolEqualityComparer.Default.Equals(call.Method, callee.Method) && Equals(Self(call), Self(callee)));
        bool IsOnConstants() => earlier.Entry == (flow.Depth, flow.Mark) && arguments.Select(Dereference).All(IsKnown);
        return earlier is not null && (calls.Count >= Limits.CallDepth || !IsOnConstants());
    }

    Value Within(Frame callee, DataType owner, Func<Value> run)
    {
        if (calls.Count >= Limits.CallDepth)
        {
            throw cursor.Stop(Rules.TooDeep, $"Calls are nested more than {Limits.CallDepth} deep at '{cursor.Text}'. Use a loop.");
        }

        var (caller, usersCall, use) = (frame, cursor.UsersCall, cursor.Operator);
        var isShipped = sources.IsShipped(owner.Symbol);
        cursor.UsersCall = isShipped ? usersCall ?? cursor.At : null;
        cursor.Operator = isShipped && owner.Symbol.ContainingNamespace.Name == Library.AssemblyName ? use ?? cursor.At : null;
        callee.Entry = (flow.Depth, flow.Mark);
        calls.Add(frame = callee);
        var result = run();
        callee.End();
        calls.RemoveAt(calls.Count - 1);
        (frame, cursor.UsersCall, cursor.Operator) = (caller, usersCall, use);
        return result;
    }

    Value NewDelegate(IOperation target)
    {
        var scope = frame.Capture();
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
                var receiver = first.Length == 0 || method.IsStatic ? null : new Cell(memory.Era, first[0]);
                return new Function(
                    arguments => Call(
                        method, receiver, method.IsStatic ? [.. first, .. arguments] : arguments, null, group.IsVirtual, scope));
            default:
                return Evaluate(target);
        }
    }

    static bool IsOverridable(ISymbol member) => member.IsVirtual || member.IsAbstract || member.IsOverride;
}
