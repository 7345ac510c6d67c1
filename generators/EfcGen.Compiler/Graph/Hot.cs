using System.Runtime.CompilerServices;

namespace EfcGen.Compiler.Graph;

/// <summary>For the few methods that a build runs millions of times.</summary>
internal static class Hot
{
    /// <summary>
    /// AggressiveOptimization, which .NET Standard has no name for and .NET Framework ignores. The runtime puts off optimising while it is
    /// still meeting new methods, which in a compiler is most of a build.
    /// </summary>
    public const MethodImplOptions Loop = (MethodImplOptions)512;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
