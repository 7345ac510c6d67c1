using System.Globalization;
using System.Text;
using EfcGen.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Compiler.Frontend.Symbols;

/// <summary>Turns Roslyn's syntax and symbols into the plain text and places that later stages use.</summary>
internal static class Spelling
{
    const int LongestText = 200;

    public static Place? PlaceOf(ISymbol symbol) => PlaceOf(symbol.Locations.FirstOrDefault());

    public static Place? PlaceOf(AttributeData attribute) => PlaceOf(attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation());

    public static Place? PlaceOf(Location? location)
    {
        if (location is not { IsInSource: true })
        {
            return null;
        }

        var (span, lines) = (location.SourceSpan, location.GetLineSpan());
        var (start, end) = (lines.StartLinePosition, lines.EndLinePosition);
        return new(lines.Path, span.Start, span.Length, start.Line, start.Character, end.Line, end.Character);
    }

    /// <summary>The code on one line, without comments or a leading <c>var</c>. Of a branch or a loop, only the head.</summary>
    public static string TextOf(SyntaxNode syntax)
    {
        var last = syntax switch
        {
            IfStatementSyntax branch => branch.CloseParenToken,
            SwitchStatementSyntax branch => branch.CloseParenToken,
            ForStatementSyntax loop => loop.CloseParenToken,
            CommonForEachStatementSyntax loop => loop.CloseParenToken,
            WhileStatementSyntax loop => loop.CloseParenToken,
            _ => default,
        };
        var text = new StringBuilder();
        var isSpaced = false;
        foreach (var token in syntax.DescendantTokens().SkipWhile(token => token.Text == "var"))
        {
            text.Append(text.Length > 0 && (isSpaced || token.HasLeadingTrivia) ? " " : "").Append(token.Text);
            isSpaced = token.HasTrailingTrivia;
            if (token == last)
            {
                break;
            }

            if (text.Length > LongestText)
            {
                text.Append(" ...");
                break;
            }
        }

        return text.Replace('\r', ' ').Replace('\n', ' ').ToString().TrimEnd(';');
    }

    /// <summary>A member as a message names it: <c>DateTime.Now</c>.</summary>
    public static string NameOf(ISymbol member) => member switch
    {
        IMethodSymbol { AssociatedSymbol: { } property } => NameOf(property),
        IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {member.ContainingType.Name}",
        IMethodSymbol { MethodKind: MethodKind.LocalFunction } => member.Name,
        ITypeSymbol type => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat),
        _ => $"{member.ContainingType?.Name}.{member.Name}",
    };

    public static string FullNameOf(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string Number(double value) => value.ToString("G9", CultureInfo.InvariantCulture);

    /// <summary>The name of a part of <paramref name="whole"/>; either may be empty.</summary>
    public static string Join(string whole, string part) => whole.Length == 0 || part.Length == 0 ? whole + part : $"{whole}.{part}";
}
