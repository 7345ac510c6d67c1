using System.Globalization;
using EfcGen.Compiler;
using EfcGen.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace EfcGen.Tooling.Loading;

/// <summary>Warnings and messages as the build would print them, without those that a pragma or <c>NoWarn</c> silences.</summary>
internal static class Warnings
{
    public static List<string> Of(IEnumerable<Problem> problems, Severity severity, Compilation compilation)
    {
        var all = problems.Where(each => each.Rule.Severity == severity).Select(each => RoslynDiagnostics.Describe(each, compilation));
        return
        [
            .. CompilationWithAnalyzers.GetEffectiveDiagnostics(all, compilation)
                .Where(each => !each.IsSuppressed)
                .Select(each => CSharpDiagnosticFormatter.Instance.Format(each, CultureInfo.InvariantCulture)),
        ];
    }

    /// <summary>The options with the rules of MSBuild's <c>NoWarn</c> switched off.</summary>
    public static CSharpCompilationOptions Silence(CSharpCompilationOptions options, string noWarn) =>
        options.WithSpecificDiagnosticOptions(noWarn
            .Split([';', ',', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Distinct()
            .ToDictionary(id => id, _ => ReportDiagnostic.Suppress));
}
