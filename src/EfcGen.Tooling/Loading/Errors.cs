using System.Globalization;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EfcGen.Tooling.Loading;

/// <summary>Errors in the form that the C# compiler prints, which editors and CI know how to follow.</summary>
internal static class Errors
{
    public static List<string> Of(IEnumerable<Diagnostic> diagnostics, IEnumerable<Problem> problems) =>
    [
        .. diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error)
            .Select(each => CSharpDiagnosticFormatter.Instance.Format(each, CultureInfo.InvariantCulture))
            .Union(problems.Select(each => $"{Where(each.Place)}error {each.Rule.Id}: {each.Message}")),
    ];

    public static void ThrowAny(IEnumerable<Diagnostic> diagnostics)
    {
        if (Of(diagnostics, []) is [_, ..] errors)
        {
            throw new DesignException(errors);
        }
    }

    static string Where(Place? place) => place is null ? "" : $"{place.Path}({place.Line + 1},{place.Column + 1}): ";
}
