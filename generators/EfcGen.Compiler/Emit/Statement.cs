namespace EfcGen.Compiler.Emit;

/// <summary>One line of code, as a template receives it, under the lines of its comment. With no code it is the comment alone.</summary>
internal sealed record Statement(IReadOnlyList<string> Comments, string Code)
{
    /// <summary>Beyond that of the function's body.</summary>
    public string Indent { get; init; } = "";

    public string Ending { get; init; } = ";";

    /// <summary>Whether an empty line stands above it.</summary>
    public bool IsApart { get; init; } = Comments.Count > 0;
}
