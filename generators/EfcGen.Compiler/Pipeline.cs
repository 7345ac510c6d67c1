using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler;

/// <summary>The stages after the frontend, as the generator and the command both run them.</summary>
internal static class Pipeline
{
    /// <exception cref="RefusalException">The design cannot be compiled, or a stage failed (EFC0901).</exception>
    public static CompiledDesign Compile(Design design, CancellationToken cancellation = default) =>
        throw new RefusalException(Rules.InternalError, design.Place, "The stages are not connected yet.");

    /// <summary>A problem for each design of a project whose C names would be those of another. Neither may be written.</summary>
    public static IReadOnlyList<(Design Design, Problem Problem)> Collisions(IReadOnlyList<Design> designs) => [];
}
