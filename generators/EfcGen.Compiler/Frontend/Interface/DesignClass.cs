using System.Globalization;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Execution;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>What the declaration of a design says, before any of its code is read.</summary>
internal sealed record DesignClass(
    INamedTypeSymbol Symbol, IMethodSymbol Constructor, IMethodSymbol Step, double? SampleRate, IReadOnlyList<NumberFormat> Formats)
{
    public IReadOnlyList<IMethodSymbol> Entries { get; init; } = [];

    public bool FavoursSpeed { get; init; }

    public int Block { get; init; }

    /// <summary>Null after a refusal that leaves nothing to read.</summary>
    public static DesignClass? Read(INamedTypeSymbol symbol, DataType type, Cursor cursor)
    {
        Annotations.RequireValidSettings(symbol, cursor);
        var attribute = symbol.GetAttributes().Named("FixedPoint").FirstOrDefault();
        var (rate, formats) = (attribute.Setting("SampleRate") as double?, attribute.Setting("Formats") as int? ?? 3);
        if (attribute is not null && rate is not (null or (> 0 and < double.PositiveInfinity)))
        {
            cursor.Refuse(
                Rules.BadSetting,
                Spelling.PlaceOf(attribute),
                $"SampleRate is {Spelling.Number(rate ?? 0)}. Give a positive rate in Hz, or none.");
        }

        if (attribute is not null && formats is < 1 or > 7)
        {
            cursor.Refuse(
                Rules.BadSetting,
                Spelling.PlaceOf(attribute),
                "Formats names no format. Combine Format.Q15, Format.Q31 and Format.Float32 with |.");
        }

        var (optimize, block) = (attribute.Setting("Optimize") as int? ?? 0, attribute.Setting("Block") as int? ?? 0);
        if (attribute is not null && optimize is not (0 or 1))
        {
            cursor.Refuse(Rules.BadSetting, Spelling.PlaceOf(attribute), "Optimize must be Optimize.Accuracy or Optimize.Speed.");
        }

        if (attribute is not null && block is < 0 or > Limits.PortLength)
        {
            cursor.Refuse(
                Rules.BadSetting, Spelling.PlaceOf(attribute), $"Block is {block}. Give 1 to {Limits.PortLength} steps, or none.");
        }

        var constructor = Objects.Parameterless(type);
        var fault = Fault(symbol, constructor);
        if (fault is not null)
        {
            cursor.Refuse(Rules.BadClass, Spelling.PlaceOf(symbol), $"'{symbol.Name}' cannot be a design: {fault}.");
        }

        // The flags of EfcGen.Format are in the order of NumberFormat.
        var chosen = Enum.GetValues(typeof(NumberFormat)).Cast<NumberFormat>().Where(format => (formats >> (int)format & 1) != 0);
        var entries = FindEntries(symbol, cursor);
        return FindStep(symbol, cursor) is { } step && constructor is not null
            && !Types.Nest(symbol).Any(each => each.IsGenericType) && !symbol.IsAbstract
            ? new(symbol, constructor, step, rate, [.. chosen]) { FavoursSpeed = optimize == 1, Block = block, Entries = entries }
            : null;
    }

    public Surface Surface(IMethodSymbol method, InputPorts inputs, OutputPorts outputs, IReadOnlyList<TunableSurface> tunables) => new(
        Symbol.ContainingNamespace.IsGlobalNamespace ? null : Symbol.ContainingNamespace.ToDisplayString(),
        [.. Types.Nest(Symbol).Select(type => $"partial {Keyword(type)} {Spelling.Identifier(type.Name)}")],
        Spelling.FullNameOf(Symbol),
        method.ReturnsVoid ? "void" : Spelling.FullNameOf(method.ReturnType),
        string.Join(", ", method.Parameters.Select(Declaration)),
        inputs.Expressions,
        outputs.Result,
        inputs.ArgumentList,
        outputs.Expressions,
        tunables)
    {
        IsStatic = method.IsStatic,
    };

    static string? Fault(INamedTypeSymbol symbol, IMethodSymbol? constructor) =>
        Types.Nest(symbol).FirstOrDefault(type => !IsPartial(type)) is { } closed
            ? $"its twins are added to it, so declare '{closed.Name}' partial"
        : Types.Nest(symbol).Any(type => type.IsGenericType)
            ? "it is generic, or inside a generic type. Let a plain class hold it and call it"
        : Types.Nest(symbol).Any(type => type.IsFileLocal) ? "it is local to its file, and its twins are in another. Remove 'file'"
        : symbol.IsStatic || symbol.IsAbstract
            ? $"it is {(symbol.IsStatic ? "static" : "abstract")}, so it has no instances. Remove that modifier"
        : symbol.MemberNames.Append(symbol.Name)
            .Concat(symbol.GetTypeMembers().Select(type => type.Name)).Any(name => name is "Q15" or "Q31")
            ? "Q15 and Q31 are the names of its twins. Rename the class or member that has one of them"
        : constructor is null
            ? "every constructor needs arguments, which the firmware's init cannot give. Add one with none, or use [Tunable]"
        : symbol.GetMembers().Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true })
            ? "it has a required member, which the firmware's init cannot give. Give that an initial value instead"
        : null;

    static IMethodSymbol? FindStep(INamedTypeSymbol symbol, Cursor cursor)
    {
        var steps = new List<IMethodSymbol>();
        for (var type = symbol; type is not null && steps.Count == 0; type = type.BaseType)
        {
            steps.AddRange(
                type.GetMembers("Step").OfType<IMethodSymbol>().Where(each => each.DeclaredAccessibility == Accessibility.Public));
        }

        var step = steps.LastOrDefault();
        var fault = step is null ? "has no public method named Step. Add one that takes the inputs and returns the outputs"
            : steps.Count > 1 ? "has more than one public Step. Rename the others, or make them private"
            : step.ReturnsVoid ? "has a Step that returns nothing, so it has no output. Return a value, a tuple or a record"
            : step.IsGenericMethod || step.IsAsync || step.RefKind != RefKind.None
                ? "has a Step that is generic, async or returns by reference. Make it a plain method"
            : step.Parameters.FirstOrDefault(each => each.RefKind is RefKind.Ref or RefKind.Out) is { } parameter
                ? $"has a Step that writes to its parameter '{parameter.Name}'. Return a tuple instead, and keep state in fields"
            : null;
        if (fault is not null)
        {
            cursor.Refuse(
                Rules.BadStep,
                (step is null ? null : Spelling.PlaceOf(step)) ?? Spelling.PlaceOf(symbol),
                $"'{symbol.Name}' {fault}.");
        }

        return fault is null ? step : null;
    }

    /// <summary>In the order of the source, a base class's first.</summary>
    static List<IMethodSymbol> FindEntries(INamedTypeSymbol? symbol, Cursor cursor)
    {
        var entries = symbol?.BaseType is { } parent ? FindEntries(parent, cursor) : [];
        foreach (var method in symbol?.GetMembers().OfType<IMethodSymbol>() ?? [])
        {
            var overridden = entries.FindIndex(entry => SymbolEqualityComparer.Default.Equals(entry, method.OverriddenMethod));
            if (overridden >= 0)
            {
                entries[overridden] = method;
            }
            else if (method.GetAttributes().Named("Entry").Any())
            {
                if (EntryFault(method, entries) is { } fault)
                {
                    cursor.Refuse(Rules.BadEntry, Spelling.PlaceOf(method), $"'{method.Name}' cannot be an entry: {fault}.");
                }
                else
                {
                    entries.Add(method);
                }
            }
        }

        return entries;
    }

    static string? EntryFault(IMethodSymbol method, List<IMethodSymbol> earlier) => method switch
    {
        { Name: "Step" } => "Step is one already. Remove [Entry]",
        { DeclaredAccessibility: not Accessibility.Public } => "it is not public. Make it so",
        { MethodKind: not MethodKind.Ordinary } or { IsGenericMethod: true } or { IsAsync: true } or { RefKind: not RefKind.None } =>
            "it is an accessor or an operator, generic or async, or returns by reference. Make it a plain method",
        _ when method.Parameters.Any(each => each.RefKind is RefKind.Ref or RefKind.Out) =>
            "it writes to a parameter. Return a tuple instead",
        _ when earlier.Exists(other => other.Name == method.Name) => "another entry has that name, and C has no overloads. Rename one",
        _ => null,
    };

    static bool IsPartial(INamedTypeSymbol type) => type.DeclaringSyntaxReferences
        .Any(
            reference =>
                reference.GetSyntax() is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));

    static string Keyword(INamedTypeSymbol type) => (type.IsRecord, type.TypeKind) switch
    {
        (true, TypeKind.Struct) => "record struct",
        (true, _) => "record",
        (_, TypeKind.Struct) => "struct",
        (_, TypeKind.Interface) => "interface",
        _ => "class",
    };

    static string Declaration(IParameterSymbol parameter)
    {
        var type = Spelling.FullNameOf(parameter.Type);
        var fallback = !parameter.HasExplicitDefaultValue ? "" : parameter.ExplicitDefaultValue switch
        {
            null => " = default",
            bool truth => truth ? " = true" : " = false",
            var number => FormattableString.Invariant($" = ({type})({Convert.ToDouble(number, CultureInfo.InvariantCulture):R})"),
        };
        return $"{(parameter.RefKind == RefKind.None ? "" : "in ")}{type} {Spelling.Identifier(parameter.Name)}{fallback}";
    }
}
