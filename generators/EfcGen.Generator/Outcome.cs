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
    public IEnumerable<Problem> ProblemsIn(Shape current)
    {
        var (before, now) = (Shape.Places.ToList(), current.Places);
        Place? Moved(Place? place) => before.IndexOf(place) is >= 0 and var index ? now[index] : place;
        return Problems.Select(problem => problem with
        {
            Place = Moved(problem.Place),
            Fix = problem.Fix is { } fix ? fix with { Declaration = Moved(fix.Declaration)! } : null,
        });
    }
}
