using System.Collections.Immutable;
using EfcGen.Compiler;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Generator;

/// <summary>
/// Adds the twins to every <c>[FixedPoint]</c> class, and hands its C to the build step. A design may call any source
/// in the project, so every edit reads it again; the costly stages run only when what was read has changed.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class DesignGenerator : IIncrementalGenerator
{
    /// <summary>The name under which the costly stages are tracked.</summary>
    internal const string CompileStep = "Compile";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var readings = context.SyntaxProvider.ForAttributeWithMetadataName(
            "EfcGen.FixedPointAttribute",
            (node, _) => node is TypeDeclarationSyntax,
            Reading.Of);
        var outcomes = readings
            .Select((reading, _) => reading.Shape)
            .Select(Outcome.Of)
            .WithTrackingName(CompileStep);
        context.RegisterSourceOutput(outcomes.Select((outcome, _) => outcome.Twins), Add);

        var project = readings.Collect().Combine(outcomes.Collect()).Select((both, _) => Project.Of(both.Left, both.Right));
        context.RegisterSourceOutput(
            project.SelectMany((each, _) => each.Problems).Combine(context.CompilationProvider),
            (output, each) => output.ReportDiagnostic(RoslynDiagnostics.Describe(each.Left, each.Right)));
        context.RegisterImplementationSourceOutput(project.Select((each, _) => each.Parcel), Add);
    }

    static void Add(SourceProductionContext output, GeneratedFile? file)
    {
        if (file is not null)
        {
            output.AddSource(file.Name, file.Text);
        }
    }

    /// <summary>Every design's problems, and the C of those that have no error.</summary>
    sealed record Project(ImmutableArray<Problem> Problems, GeneratedFile Parcel)
    {
        public static Project Of(ImmutableArray<Reading> readings, ImmutableArray<Outcome> outcomes)
        {
            var collisions = Pipeline.Collisions([.. readings.Select(reading => reading.Shape.Design).OfType<Design>()]);
            bool Collides(Reading reading) => collisions.Any(each => ReferenceEquals(each.Design, reading.Shape.Design));

            var problems = readings.Zip(outcomes, (reading, outcome) => reading.Problems.Concat(outcome.ProblemsIn(reading.Shape)));
            var files = readings.Zip(outcomes, (reading, outcome) => Collides(reading) ? [] : outcome.Files).SelectMany(each => each);
            var parcel = new Build.Parcel(
                [.. readings.Select(reading => Identifiers.Snake(reading.Name))], [.. files.Select(file => (file.Name, file.Text))]);
            return new(
                problems.SelectMany(each => each).Concat(collisions.Select(each => each.Problem)).Distinct().ToImmutableArray(),
                new(Build.Parcel.FileName, parcel.Wrap()));
        }
    }
}
