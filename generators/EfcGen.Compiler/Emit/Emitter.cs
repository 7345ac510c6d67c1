using EfcGen.Compiler.Emit.C;
using EfcGen.Compiler.Emit.CSharp;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit;

/// <summary>The last stage: programs as text.</summary>
internal static class Emitter
{
    /// <summary>The header, the source and the manifest.</summary>
    public static IReadOnlyList<GeneratedFile> PrintC(MachineProgram program) =>
        CFiles.Print(IntegerC.Print(program, Interface.Of(program.Fixed)));

    public static GeneratedFile PrintTwins(Design design, IReadOnlyList<IntegerProgram> programs) =>
        TwinSource.Print(design, programs);

    /// <summary>Empty twins for a refused design, so that a field or parameter of their type adds no error of its own.</summary>
    public static GeneratedFile PrintPlaceholders(string typeName, string? space, IReadOnlyList<string> containers) =>
        TwinSource.Placeholders(typeName, space, containers);
}
