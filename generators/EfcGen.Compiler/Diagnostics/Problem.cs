namespace EfcGen.Compiler.Diagnostics;

/// <summary>A stretch of a source file. Lines and columns count from 0, as Roslyn's do.</summary>
internal sealed record Place(string Path, int Start, int Length, int Line, int Column, int EndLine, int EndColumn);

internal enum Severity
{
    /// <summary>The design gets no C. Nothing silences it.</summary>
    Error,

    /// <summary>The C is written, but may not follow the C#.</summary>
    Warning,

    /// <summary>The C is right, and could be better.</summary>
    Info,
}

/// <summary>A kind of problem. Each has a section in docs/diagnostics.md.</summary>
internal sealed record Rule(string Id, string Title, Severity Severity = Severity.Error)
{
    /// <summary>Its section, relative to the root of the repository or of the package.</summary>
    public string HelpLink => $"docs/diagnostics.md#{Id.ToLowerInvariant()}";
}

/// <summary>Something that the author of a design is told. The message gives the cause, then the remedy.</summary>
internal sealed record Problem(Rule Rule, Place? Place, string Message)
{
    public Fix? Fix { get; init; }
}

/// <summary>A range that the editor offers to insert.</summary>
/// <param name="Declaration">The name of a state's field or property, or of an output's method.</param>
/// <param name="Output">The output's name; null for a state.</param>
/// <param name="Min">The lower end.</param>
/// <param name="Max">The upper end.</param>
internal sealed record Fix(Place Declaration, string? Output, double Min, double Max);

/// <summary>Ends the compilation of one design, with every problem that the stage found.</summary>
internal sealed class RefusalException(IReadOnlyList<Problem> problems) : Exception(problems[0].Message)
{
    public RefusalException(Rule rule, Place? place, string message) : this([new Problem(rule, place, message)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
