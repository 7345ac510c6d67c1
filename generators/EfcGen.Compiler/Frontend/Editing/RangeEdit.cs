using System.Globalization;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Compiler.Frontend.Editing;

/// <summary>A range to write into a design's source, for <c>efcgen fit</c> and for the editor. Every other character is kept.</summary>
internal sealed record RangeEdit(RangeSite Site, Interval Range)
{
    string Settings => $"Min = {Literal(Range.Lo)}, Max = {Literal(Range.Hi)}";

    /// <summary>A number as one would type it in C#.</summary>
    public static string Literal(double value) => Math.Abs(value) switch
    {
        0 => "0",
        < 1e-3 or >= 1e10 => value.ToString("0.#########e0", CultureInfo.InvariantCulture),
        >= 1e4 => value.ToString("#,0.#####", CultureInfo.InvariantCulture).Replace(',', '_'),
        _ => value.ToString("G10", CultureInfo.InvariantCulture),
    };

    /// <summary>The changes to a file, in order, for edits whose sites are all in it.</summary>
    public static IEnumerable<TextChange> Changes(IEnumerable<RangeEdit> edits, SemanticModel file) => edits
        .GroupBy(edit => edit.Site.Node.Parent?.Parent as FieldDeclarationSyntax ?? edit.Site.Node)
        .SelectMany(site => ChangesAt(site.Key, [.. site], file))
        .OrderBy(change => change.Span.Start);

    static TextChange Insert(int position, string text) => new(new(position, 0), text);

    static IEnumerable<TextChange> ChangesAt(SyntaxNode node, List<RangeEdit> edits, SemanticModel file) => node switch
    {
        FieldDeclarationSyntax field => Split(field, edits, file),
        ParameterSyntax => [Insert(node.SpanStart, $"[property: {edits[0].Limit(file)}] ")],
        PropertyDeclarationSyntax => [Insert(node.SpanStart, $"[{edits[0].Limit(file)}] ")],
        AttributeSyntax { ArgumentList: null } => [Insert(node.Span.End, $"({edits[0].Settings})")],
        AttributeSyntax { ArgumentList: { Arguments.Count: 0 } list } => [Insert(list.OpenParenToken.Span.End, edits[0].Settings)],
        AttributeSyntax { ArgumentList: { } list } => [Insert(list.Arguments.Span.End, $", {edits[0].Settings}")],
        _ => [Insert(node.SpanStart, string.Concat(edits.Select(edit => $"[return: {edit.Output(file)}]{BreakAt(node)}")))],
    };

    /// <summary>
    /// An attribute covers its whole declaration, so "double x, speed;" becomes two. The order of the initialisers is kept.
    /// </summary>
    static IEnumerable<TextChange> Split(FieldDeclarationSyntax field, List<RangeEdit> edits, SemanticModel file)
    {
        var variables = field.Declaration.Variables;
        var marks = variables.Select(variable => edits.Find(edit => edit.Site.Node == variable) is { } own ? $"[{own.Limit(file)}] " : "")
            .ToList();
        var start = string.Join(
            " ", [.. field.AttributeLists, .. field.Modifiers.Select(word => word.Text), (object)field.Declaration.Type]);
        yield return Insert(field.SpanStart, marks[0]);
        for (var k = 1; k < variables.Count; k++)
        {
            if (marks[k] != marks[k - 1])
            {
                var gap = TextSpan.FromBounds(variables.GetSeparator(k - 1).SpanStart, variables[k].SpanStart);
                var comments = field.SyntaxTree.GetText().ToString(gap).Substring(1).TrimEnd();
                yield return new(gap, $";{comments}{BreakAt(field)}{marks[k]}{start} ");
            }
        }
    }

    /// <summary>What starts a line below a node's: that line's ending and indentation. On a last line without an ending, a blank.</summary>
    static string BreakAt(SyntaxNode node)
    {
        var text = node.SyntaxTree.GetText();
        var line = text.Lines.GetLineFromPosition(node.SpanStart);
        var ending = text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
        return ending.Length == 0 ? " " : ending + string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));
    }

    string Limit(SemanticModel file) => $"{Spelt("Limit", file)}({Literal(Range.Lo)}, {Literal(Range.Hi)})";

    string Output(SemanticModel file) => $"{Spelt("Output", file)}({(Site.Name.Length == 0 ? "" : $"\"{Site.Name}\", ")}{Settings})";

    /// <summary>An attribute's name, with its namespace in a file that does not import that.</summary>
    string Spelt(string attribute, SemanticModel file)
    {
        var found = file.LookupNamespacesAndTypes(Site.Node.SpanStart, name: $"{attribute}Attribute");
        return found.Length == 1 && found[0].ContainingNamespace.ToDisplayString() == nameof(EfcGen)
            ? attribute
            : $"{nameof(EfcGen)}.{attribute}";
    }
}
