namespace EfcGen.Compiler.Emit;

/// <summary>One line of code, as a template receives it, under the lines of its comment.</summary>
internal sealed record Statement(IReadOnlyList<string> Comments, string Code);
