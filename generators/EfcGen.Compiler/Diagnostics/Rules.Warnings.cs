namespace EfcGen.Compiler.Diagnostics;

/// <summary>EFC05xx: what does not stop a build.</summary>
internal static partial class Rules
{
}
