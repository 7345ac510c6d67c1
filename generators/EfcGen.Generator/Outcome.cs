using EfcGen.Compiler;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit;

namespace EfcGen.Generator;

/// <summary>What the costly stages made of a shape.</summary>
internal sealed record Outcome(Shape Shape, GeneratedFile? Twins, IReadOnlyList<GeneratedFile> Files, IReadOnlyList<Problem> Problems)
{
    public static Outcome Of(Shape shape, CancellationToken cancellation)
    {
        try
        {
            var compiled = shape.Design is null ? null : Pipeline.Compile(shape.Design, cancellation);
            return new(shape, compiled?.Twins ?? shape.Placeholders, compiled?.Files ?? [], compiled?.Warnings ?? []);
        }
        catch (RefusalException refusal)
        {
            return new(shape, shape.Placeholders, [], refusal.Problems);
        }
    }

    /// <summary>The problems at their places in an equal shape: the source may have moved since this was cached.</summary>
    public IEnumerable<Problem> ProblemsIn(Shape current) => Problems.Select(problem =>
        Shape.Places.ToList().IndexOf(problem.Place) is >= 0 and var index ? problem with { Place = current.Places[index] } : problem);
}
