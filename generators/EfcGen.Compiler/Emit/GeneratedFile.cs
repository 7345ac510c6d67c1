namespace EfcGen.Compiler.Emit;

/// <summary>A file's name, without a folder, and its text, whose lines end in LF.</summary>
internal sealed record GeneratedFile(string Name, string Text);
