using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    readonly Dictionary<DataType, List<Cell>> statics = [];

    Value New(IObjectCreationOperation creation) => creation.Constructor is { } constructor
        ? Initialize(New(TypeOf(creation), constructor, Arguments(creation.Arguments)), creation.Initializer)
        : Invalid();

    Value New(DataType type) => Parameterless(type) is { } constructor ? Create(type, constructor) : memory.Default(type);

    Value New(DataType type, IMethodSymbol constructor, Value[] arguments)
    {
        if (!type.HasSource || type.Kind is not null)
        {
            return arguments.Length == 0 && (type.IsCompound || type.Kind is not null) ? memory.Default(type)
                : type.IsCompound ? new Compound(type, type.IsNullable ? [graph.Boolean(true), arguments[0]] : arguments)
                : framework.Call(constructor, null, arguments, type);
        }

        var fields = type.Fields.Select(field => memory.Default(field.Type));
        var self = Temporary(type.IsCompound ? new Compound(type, [.. fields]) : new Instance(type, memory.Allocate(fields)));
        if (!(type.IsCompound && constructor.IsImplicitlyDeclared))
        {
            Run(new(sources.Definition(constructor), self, type.Bindings), type, arguments);
        }

        return memory.Read(self);
    }

    void RunConstructor(IMethodSymbol constructor, DataType type, IOperation? body)
    {
        var self = frame.This ?? Accessors.Nowhere;
        var first = body is IConstructorBodyOperation whole ? whole.Initializer : body;
        first = (first as IExpressionStatementOperation)?.Operation ?? first;
        var chained = (first as IInvocationOperation)?.TargetMethod;

        // A struct's ': this()' only zeroes it, unless it declares such a constructor.
        var onlyZeroes = type.IsCompound && chained is { IsImplicitlyDeclared: true };
        var callsSibling = chained is not null && !onlyZeroes && TypeOf(chained.ContainingType) == type;
        if (!callsSibling && !IsCopier(constructor))
        {
            InitializeFields(constructor, type, self);
        }

        if (first is not null && !onlyZeroes)
        {
            Evaluate(first);
        }
        else if (!type.IsCompound && type.Base is { } parent && Parameterless(parent) is { } inherited)
        {
            _ = parent.HasSource
                ? Run(new(inherited, self, parent.Bindings), parent, DefaultArguments(inherited))
                : Call(inherited, self, []);
        }

        Execute(body is IConstructorBodyOperation bodies ? bodies.BlockBody ?? bodies.ExpressionBody : null);
    }

    void InitializeFields(IMethodSymbol constructor, DataType type, Variable self)
    {
        var own = type.Fields.Skip(type.Base?.Fields.Count ?? 0).ToList();
        foreach (var parameter in own.Select(field => field.Symbol).OfType<IParameterSymbol>())
        {
            var kept = FieldOf(self, type, parameter);
            memory.Write(kept, frame.Find(parameter) is { } given ? memory.Read(given) : memory.Peek(kept));
            frame.Bind(parameter, kept);
        }

        foreach (var field in own.Where(field => field.Symbol is not IParameterSymbol))
        {
            var positional = sources.Declaration(field.Symbol) is ParameterSyntax
                ? constructor.Parameters.Where(parameter => parameter.Name == field.Name).Select(frame.Find).FirstOrDefault()
                : null;
            if ((positional is null ? InitialValue(field) : memory.Read(positional)) is { } value)
            {
                memory.Write(FieldOf(self, type, field.Symbol), value);
            }
        }
    }

    Value? InitialValue(Field field)
    {
        if (sources.Initializer(field.Symbol) is not { } initializer)
        {
            return null;
        }

        var value = Value.Unknown;
        return Deferring(() => value = Evaluate(initializer)) ?? value;
    }

    /// <summary>
    /// Holds back the problems of a field's set-up, so that a field which the equations never read may hold anything.
    /// </summary>
    Unusable? Deferring(Action setUp)
    {
        var earlier = cursor.Problems.ToList();
        cursor.Problems.Clear();
        setUp();
        var held = cursor.Problems.Count > 0 && flow.IsReached ? new Unusable([.. cursor.Problems]) : null;
        if (held is not null)
        {
            cursor.Problems.Clear();
        }

        cursor.Problems.InsertRange(0, earlier);
        return held;
    }

    /// <summary>The static fields of a type, which are set up on first use.</summary>
    List<Cell> Statics(DataType type)
    {
        if (statics.TryGetValue(type, out var cells))
        {
            return cells;
        }

        var era = memory.Era;
        memory.Era = Era.Static;
        statics[type] = cells = memory.Allocate(type.Statics.Select(field => memory.Default(field.Type)));
        Within(new(null, null, type.Bindings), type, () =>
        {
            foreach (var (field, cell) in type.Statics.Zip(cells, (field, cell) => (field, cell)))
            {
                memory.Write(cell, InitialValue(field) ?? memory.Peek(cell));
            }

            var constructor = ((INamedTypeSymbol)type.Symbol).StaticConstructors.FirstOrDefault(each => !each.IsImplicitlyDeclared);
            if (constructor is not null && Deferring(() => Run(new(constructor, null, type.Bindings), type, [])) is { } failure)
            {
                cells.ForEach(cell => memory.Write(cell, failure));
            }

            return Value.Null;
        });
        memory.Era = era;
        return cells;
    }

    Value Initialize(Value value, IObjectOrCollectionInitializerOperation? initializer)
    {
        if (initializer is null || value is Unusable)
        {
            return value;
        }

        var self = Temporary(value);
        Initialize(self, initializer);
        return memory.Read(self);
    }

    void Initialize(Variable self, IObjectOrCollectionInitializerOperation initializer) => About(self, () =>
    {
        foreach (var entry in initializer.Initializers)
        {
            if (entry is IMemberInitializerOperation member)
            {
                Initialize(Locate(member.InitializedMember), member.Initializer);
            }
            else
            {
                Evaluate(entry);
            }
        }

        return Value.Null;
    });

    Value Clone(Value value)
    {
        if (value is not Instance original)
        {
            return value;
        }

        var copiers = original.Type.Lineage.SelectMany(type => ((INamedTypeSymbol)type.Symbol).InstanceConstructors).Where(IsCopier);
        return copiers.All(copier => copier.IsImplicitlyDeclared)
            ? new Instance(original.Type, memory.Allocate(original.Cells.Select(memory.Peek)))
            : cursor.Unsupported($"{original.Type} has a copy constructor of its own: call that.");
    }

    static bool IsCopier(IMethodSymbol constructor) =>
        constructor is { ContainingType: { IsRecord: true, IsValueType: false }, Parameters.Length: 1 }
        && SymbolEqualityComparer.Default.Equals(constructor.Parameters[0].Type, constructor.ContainingType);

    /// <summary>The constructor that <c>new T()</c> calls.</summary>
    public static IMethodSymbol? Parameterless(DataType type) => (type.Symbol as INamedTypeSymbol)?.InstanceConstructors
        .Where(constructor => constructor.Parameters.All(parameter => parameter.IsOptional))
        .OrderBy(constructor => constructor.Parameters.Length)
        .FirstOrDefault();

    Value[] DefaultArguments(IMethodSymbol method) => [.. method.Parameters.Select(parameter =>
    {
        var (type, given) = (TypeOf(parameter.Type), parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null);
        return given is null ? memory.Default(type) : Convert(Constant(given, Plain(type).Symbol), Plain(type), type);
    })];
}
