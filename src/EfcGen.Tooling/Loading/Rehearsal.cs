using EfcGen.Compiler.Emit.Text;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Loading;

/// <summary>
/// Most of a command's first seconds go to .NET compiling Roslyn and Scriban, a method at a time. Running the later
/// stages on a scrap of C# meanwhile has another core do part of that.
/// </summary>
internal static class Rehearsal
{
    const string Scrap = """
        using EfcGen;
        public sealed class Scrap(int size) : IComparable<int>
        {
            static readonly int[] Table = { 1, 2, 3 };
            struct Pair { public long A; }
            Pair pair;
            public string Text => "a" + "b";
            public (Angle Theta, double Size) Step(ReadOnlySpan<double> inputs, out int raw)
            {
                raw = unchecked((short)Math.Clamp(Table[size >> 1] * pair.A, -1, 1));
                return (new AlphaBeta(inputs[0], raw < 0 ? 1 : 0).Angle, pair.A += size);
            }
            public int CompareTo(int other)
            {
                switch (other) { case 0: return 1; default: throw new ArgumentOutOfRangeException(nameof(other)); }
            }
        }
        """;

    static readonly Lazy<Task> Once = new(() => Task.Run(Run));

    public static void Begin() => _ = Environment.ProcessorCount > 1 ? Once.Value : null;

    /// <summary>Returns whether it got to the end, as it must to be of use.</summary>
    public static bool Run()
    {
        Templates.Render("csharp/placeholders.cs", new object());
        var sources = DesignSources.FromText(SourceText.From(Scrap), "Scrap.cs");
        return Libraries.Compile(sources, sources.Trees, []).Emit(Stream.Null).Success;
    }
}
