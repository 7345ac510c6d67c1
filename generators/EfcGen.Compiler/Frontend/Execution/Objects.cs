using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Constructs objects and structs, and sets up static fields.</summary>
internal sealed class Objects(Machine machine) : MachinePart(machine)
{
    readonly Dictionary<DataType, List<Cell>> statics = [];

    public Value New(IObjectCreationOperation creation) => creation.Constructor is { } constructor
        ? Initialize(New(TypeOf(creation), constructor, Calls.Arguments(creation.Arguments)), creation.Initializer)
        : Invalid();

    public Value New(DataType type) => Parameterless(type) is { } constructor ? Create(type, constructor) : Memory.Default(type);

    public Value New(DataType type, IMethodSymbol constructor, Value[] arguments)
    {
        if (!type.HasSource || type.Kind is not null)
        {
            return arguments.Length == 0 && (type.IsCompound || type.Kind is not null) ? Memory.Default(type)
                : type.IsCompound ? new Compound(type, type.IsNullable ? [Graph.Boolean(true), arguments[0]] : arguments)
                : Framework.Call(constructor, null, arguments, type);
        }

        var fields = type.Fields.Select(field => Memory.Default(field.Type));
        var self = Temporary(type.IsCompound ? new Compound(type, [.. fields]) : new Instance(type, Memory.Allocate(fields)));
        if (!(type.IsCompound && constructor.IsImplicitlyDeclared))
        {
            Calls.Run(new(Sources.Definition(constructor), self, type.Bindings), type, arguments);
        }

        return Memory.Read(self);
    }

    public void RunConstructor(IMethodSymbol constructor, DataType type, IOperation? body)
    {
        var self = Frame.This ?? Accessors.Nowhere;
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
        else if (!type.IsCompound && type.Base is { } parent)
        {
            _ = Parameterless(parent, from: type) switch
            {
                null => Invalid(),
                var inherited when parent.HasSource =>
                    Calls.Run(new(inherited, self, parent.Bindings), parent, DefaultArguments(inherited)),
                var inherited => Calls.Call(inherited, self, []),
            };
        }

        Statements.Execute(body is IConstructorBodyOperation bodies ? bodies.BlockBody ?? bodies.ExpressionBody : null);
    }

    /// <summary>The static fields of a type, which are set up on first use.</summary>
    public List<Cell> Statics(DataType type)
    {
        if (statics.TryGetValue(type, out var cells))
        {
            return cells;
        }

        var era = Memory.Era;
        Memory.Era = Era.Static;
        statics[type] = cells = Memory.Allocate(type.Statics.Select(field => Memory.Default(field.Type)));
        Machine.Within(new(null, null, type.Bindings), type, () =>
        {
            foreach (var (field, cell) in type.Statics.Zip(cells, (field, cell) => (field, cell)))
            {
                Memory.Write(cell, InitialValue(field) ?? Memory.Peek(cell));
            }

            var constructor = ((INamedTypeSymbol)type.Symbol).StaticConstructors.FirstOrDefault(each => !each.IsImplicitlyDeclared);
            if (constructor is not null && Deferring(() => Calls.Run(new(constructor, null, type.Bindings), type, [])) is { } failure)
            {
                cells.ForEach(cell => Memory.Write(cell, failure));
            }

            return Value.Null;
        });
        Memory.Era = era;
        return cells;
    }

    public Value Initialize(Value value, IObjectOrCollectionInitializerOperation? initializer)
    {
        if (initializer is null || value is Unusable)
        {
            return value;
        }

        var self = Temporary(value);
        Initialize(self, initializer);
        return Memory.Read(self);
    }

    public void Initialize(Variable self, IObjectOrCollectionInitializerOperation initializer) => Variables.About(self, () =>
    {
        foreach (var entry in initializer.Initializers)
        {
            if (entry is IMemberInitializerOperation member)
            {
                Initialize(Variables.Locate(member.InitializedMember), member.Initializer);
            }
            else
            {
                Evaluate(entry);
            }
        }

        return Value.Null;
    });

    public Value Clone(Value value)
    {
        if (value is not Instance original)
        {
            return value;
        }

        var copiers = original.Type.Lineage.SelectMany(type => ((INamedTypeSymbol)type.Symbol).InstanceConstructors).Where(IsCopier);
        return copiers.All(copier => copier.IsImplicitlyDeclared)
            ? new Instance(original.Type, Memory.Allocate(original.Cells.Select(Memory.Peek)))
            : Cursor.Unsupported($"{original.Type} has a copy constructor of its own: call that.");
    }

    /// <summary>The constructor that <c>new T()</c> calls, or that a class derived <paramref name="from"/> it does.</summary>
    public static IMethodSymbol? Parameterless(DataType type,
        DataType? from = null) => (type.Symbol as INamedTypeSymbol)?.InstanceConstructors
        .Where(constructor => constructor.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams))
        .Where(constructor => from is null || constructor.DeclaredAccessibility != Accessibility.Private
            || Types.Nest(from.Symbol).Contains(type.Symbol, SymbolEqualityComparer.Default))
        .OrderBy(constructor => constructor.Parameters.Any(parameter => parameter.IsParams))
        .ThenBy(constructor => constructor.Parameters.Length)
        .FirstOrDefault();

    /// <summary>Runs a constructor that needs no arguments.</summary>
    public Value Create(DataType type, IMethodSymbol constructor) => New(type, constructor, DefaultArguments(constructor));

    void InitializeFields(IMethodSymbol constructor, DataType type, Variable self)
    {
        var own = type.Fields.Skip(type.Base?.Fields.Count ?? 0).ToList();
        foreach (var parameter in own.Select(field => field.Symbol).OfType<IParameterSymbol>())
        {
            var kept = Variables.FieldOf(self, type, parameter);
            Memory.Write(kept, Frame.Find(parameter) is { } given ? Memory.Read(given) : Memory.Peek(kept));
            Frame.Bind(parameter, kept);
        }

        foreach (var field in own.Where(field => field.Symbol is not IParameterSymbol))
        {
            var positional = Sources.Declaration(field.Symbol) is ParameterSyntax
                ? constructor.Parameters.Where(parameter => parameter.Name == field.Name).Select(Frame.Find).FirstOrDefault()
                : null;
            if ((positional is null ? InitialValue(field) : Memory.Read(positional)) is { } value)
            {
                Memory.Write(Variables.FieldOf(self, type, field.Symbol), value);
            }
        }
    }

    Value? InitialValue(DataMember field)
    {
        if (Sources.Initializer(field.Symbol) is not { } initializer)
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
        var earlier = Cursor.Problems.ToList();
        Cursor.Problems.Clear();
        setUp();
        var held = Cursor.Problems.Count > 0 && Flow.IsReached ? new Unusable([.. Cursor.Problems]) : null;
        if (held is not null)
        {
            Cursor.Problems.Clear();
        }

        Cursor.Problems.InsertRange(0, earlier);
        return held;
    }

    static bool IsCopier(IMethodSymbol constructor) =>
        constructor is { ContainingType: { IsRecord: true, IsValueType: false }, Parameters.Length: 1 }
        && SymbolEqualityComparer.Default.Equals(constructor.Parameters[0].Type, constructor.ContainingType);

    Value[] DefaultArguments(IMethodSymbol method) => [.. method.Parameters.Select(parameter =>
    {
        var (type, given) = (TypeOf(parameter.Type), parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null);
        if (parameter.IsParams)
        {
            return new Elements(type, []);
        }

        return given is null ? Memory.Default(type) : Conversions.Convert(Expressions.Constant(given, type.Plain.Symbol), type.Plain, type);
    })];
}
