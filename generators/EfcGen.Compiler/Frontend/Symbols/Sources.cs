using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Symbols;

/// <summary>Finds the source of a symbol, in the user's project or in the shipped library.</summary>
internal sealed class Sources(Compilation compilation, CancellationToken cancellation)
{
    readonly Library library = Library.For(compilation);
    readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    readonly Dictionary<ISymbol, ISymbol> definitions = new(SymbolEqualityComparer.Default);
    readonly Dictionary<SyntaxNode, IOperation?> operations = [];

    /// <summary>
    /// The one symbol that stands for all uses of <paramref name="symbol"/>: not substituted, and in source if it has any.
    /// </summary>
    public T Definition<T>(T symbol) where T : class, ISymbol
    {
        if (!definitions.TryGetValue(symbol, out var definition))
        {
            definition = symbol.OriginalDefinition;
            if (definition.ContainingAssembly?.Name == Library.AssemblyName && !HasSource(definition))
            {
                definition = library.Find(definition) ?? definition;
            }

            definitions[symbol] = definition = (definition as IMethodSymbol)?.PartialImplementationPart ?? definition;
        }

        return (T)definition;
    }

    // An editor has the source of referenced projects and a build has not, so that source must not count.
    public bool HasSource(ISymbol definition) => IsUsers(definition) || IsShipped(definition);

    public bool IsUsers(ISymbol definition) =>
        SymbolEqualityComparer.Default.Equals(definition.ContainingAssembly, compilation.Assembly);

    public bool IsShipped(ISymbol definition) =>
        (definition.ContainingType ?? definition).Locations.FirstOrDefault()?.SourceTree is { } tree
            && library.ModelOf(tree) is not null;

    /// <summary>
    /// Whether a call is left out: one to a partial method with no body, or to a conditional one such as Debug.Assert.
    /// </summary>
    public bool IsOmitted(IMethodSymbol method, SyntaxTree caller)
    {
        if (!method.ReturnsVoid || method is { IsPartialDefinition: true, PartialImplementationPart: null })
        {
            return method.ReturnsVoid;
        }

        var conditions = method.GetAttributes()
            .Where(attribute => attribute.AttributeClass?.Name == "ConditionalAttribute")
            .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value)
            .ToList();

        // The framework's own only assert and log, and must not make a Debug build's firmware differ.
        return conditions.Count > 0 && !(IsUsers(method) && DefinedIn(caller).Any(conditions.Contains));
    }

    HashSet<string> DefinedIn(SyntaxTree tree)
    {
        HashSet<string> defined = [.. tree.Options.PreprocessorSymbolNames];
        foreach (var trivia in tree.GetRoot(cancellation).GetLeadingTrivia())
        {
            _ = trivia.GetStructure() switch
            {
                DefineDirectiveTriviaSyntax { IsActive: true } define => defined.Add(define.Name.ValueText),
                UndefDirectiveTriviaSyntax { IsActive: true } undefine => defined.Remove(undefine.Name.ValueText),
                _ => false,
            };
        }

        return defined;
    }

    /// <summary>What a method, accessor or constructor runs, or null where the C# compiler supplies that.</summary>
    public IOperation? Body(IMethodSymbol definition) => definition.IsImplicitlyDeclared ? null : Declaration(definition) switch
    {
        null or ParameterSyntax => null,
        TypeDeclarationSyntax type =>
            type.BaseList?.Types.FirstOrDefault() is PrimaryConstructorBaseTypeSyntax call ? Operation(call) : null,
        AccessorDeclarationSyntax { Body: null, ExpressionBody: null } => null,
        var syntax => Operation(syntax),
    };

    /// <summary>Whether an accessor has code of its own.</summary>
    public bool HasBody(IMethodSymbol? accessor) => accessor is not null
        && Declaration(Definition(accessor))
            is not (null or ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null });

    /// <summary>The expression after the = of a field or a property.</summary>
    public IOperation? Initializer(ISymbol definition)
    {
        var clause = Declaration(definition) switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            _ => null,
        };
        return clause is null ? null : (Operation(clause) as ISymbolInitializerOperation)?.Value;
    }

    public SyntaxNode? Declaration(ISymbol definition) =>
        definition.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);

    /// <summary>The first C# error in the user's code that has been read so far.</summary>
    public Diagnostic? FirstError() => operations.Keys
        .Where(syntax => models.ContainsKey(syntax.SyntaxTree))
        .SelectMany(syntax => models[syntax.SyntaxTree].GetDiagnostics(syntax.Span, cancellation))
        .FirstOrDefault(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error);

    public bool CanAccess(ISymbol member, INamedTypeSymbol from) => IsUsers(member)
        ? compilation.IsSymbolAccessibleWithin(member, from)
        : member.DeclaredAccessibility == Accessibility.Public;

    IOperation? Operation(SyntaxNode syntax)
    {
        if (!operations.TryGetValue(syntax, out var operation))
        {
            operations[syntax] = operation = Bind(syntax);
        }

        return operation;
    }

    /// <summary>Roslyn gives up when the stack runs low, which deep in a reading need not be the method's fault.</summary>
    IOperation? Bind(SyntaxNode syntax)
    {
        IOperation? Run() => ModelOf(syntax.SyntaxTree).GetOperation(syntax, cancellation);
        try
        {
            return Run();
        }
        catch (InsufficientExecutionStackException)
        {
            return StackGuard.OnFreshStack(Run);
        }
    }

    SemanticModel ModelOf(SyntaxTree tree) =>
        library.ModelOf(tree)
            ?? (models.TryGetValue(tree, out var model) ? model : models[tree] = compilation.GetSemanticModel(tree));
}
