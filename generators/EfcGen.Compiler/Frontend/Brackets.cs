using EfcGen.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Compiler.Frontend;

/// <summary>Refuses brackets nested so deeply that Roslyn would take minutes over them, or overflow its stack.</summary>
internal static class Brackets
{
    /// <param name="tokens">They need not have been parsed.</param>
    /// <param name="text">The file that they are in.</param>
    /// <param name="path">Its path.</param>
    public static Problem? TooDeep(IEnumerable<SyntaxToken> tokens, SourceText text, string path)
    {
        var depth = 0;
        foreach (var token in tokens.Where(MayHoldBrackets))
        {
            foreach (var character in token.Text)
            {
                depth += character switch { '(' or '[' or '{' => 1, ')' or ']' or '}' when depth > 0 => -1, _ => 0 };
                if (depth > Limits.Brackets)
                {
                    var at = text.Lines.GetLinePosition(token.SpanStart);
                    return new(
                        Rules.TooDeep,
                        new(path, token.SpanStart, 1, at.Line, at.Character, at.Line, at.Character + 1),
                        $"Brackets are nested more than {Limits.Brackets} deep. Split the expression into several statements.");
                }
            }
        }

        return null;
    }

    // Until it is parsed, an interpolated string is one token, with its expressions inside it.
    static bool MayHoldBrackets(SyntaxToken token) =>
        SyntaxFacts.IsPunctuation(token.Kind()) || token.IsKind(SyntaxKind.InterpolatedStringToken);
}
