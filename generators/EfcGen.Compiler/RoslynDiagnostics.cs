using System.Collections.Immutable;
using System.Globalization;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Compiler;

/// <summary>Turns a problem into a diagnostic of the C# compiler, which then applies <c>#pragma warning</c> and <c>NoWarn</c>.</summary>
internal static class RoslynDiagnostics
{
    /// <summary>A fix reaches the code fix provider as one more location and as properties.</summary>
    public static Diagnostic Describe(Problem problem, Compilation compilation) => Diagnostic.Create(
        DescriptorOf(problem.Rule),
        Locate(problem.Place, compilation),
        problem.Fix is null ? null : [Locate(problem.Fix.Declaration, compilation)],
        problem.Fix is null ? null : PropertiesOf(problem.Fix),
        problem.Message);

    public static Fix? FixIn(Diagnostic diagnostic)
    {
        if (diagnostic.AdditionalLocations.Count == 0 || !diagnostic.Properties.TryGetValue(nameof(Fix.Output), out var output))
        {
            return null;
        }

        double Number(string name) => double.Parse(diagnostic.Properties[name], CultureInfo.InvariantCulture);
        return new(Spelling.PlaceOf(diagnostic.AdditionalLocations[0])!, output, Number(nameof(Fix.Min)), Number(nameof(Fix.Max)));
    }

    static ImmutableDictionary<string, string?> PropertiesOf(Fix fix) => ImmutableDictionary<string, string?>.Empty
        .Add(nameof(Fix.Output), fix.Output)
        .Add(nameof(Fix.Min), fix.Min.ToString("R", CultureInfo.InvariantCulture))
        .Add(nameof(Fix.Max), fix.Max.ToString("R", CultureInfo.InvariantCulture));

    static DiagnosticDescriptor DescriptorOf(Rule rule)
    {
        var severity = rule.Severity switch
        {
            Severity.Error => DiagnosticSeverity.Error,
            Severity.Warning => DiagnosticSeverity.Warning,
            _ => DiagnosticSeverity.Info,
        };
        return new(
            rule.Id, rule.Title, "{0}", "EfcGen", severity, isEnabledByDefault: true, helpLinkUri: rule.HelpLink,
            customTags: rule.Severity == Severity.Error ? [WellKnownDiagnosticTags.NotConfigurable] : []);
    }

    // Pragmas and code fixes reach only a location that has its syntax tree.
    static Location Locate(Place? place, Compilation compilation)
    {
        if (place is null)
        {
            return Location.None;
        }

        var span = new TextSpan(place.Start, place.Length);
        var tree = compilation.SyntaxTrees.FirstOrDefault(each => each.FilePath == place.Path && span.End <= each.Length);
        return tree?.GetLocation(span)
            ?? Location.Create(place.Path, span, new(new(place.Line, place.Column), new(place.EndLine, place.EndColumn)));
    }
}
