namespace EfcGen.Compiler.Diagnostics;

/// <summary>A stretch of a source file. Lines and columns count from 0, as Roslyn's do.</summary>
internal sealed record Place(string Path, int Start, int Length, int Line, int Column, int EndLine, int EndColumn);

/// <summary>A kind of refusal. Each has a section in docs/diagnostics.md.</summary>
internal sealed record Rule(string Id, string Title)
{
    /// <summary>Its section, relative to the root of the repository or of the package.</summary>
    public string HelpLink => $"docs/diagnostics.md#{Id.ToLowerInvariant()}";
}

/// <summary>Why a design cannot be compiled. The message gives the cause, then the remedy.</summary>
internal sealed record Problem(Rule Rule, Place? Place, string Message);

/// <summary>Ends the compilation of one design, with every problem that the stage found.</summary>
internal sealed class RefusalException(IReadOnlyList<Problem> problems) : Exception(problems[0].Message)
{
    public RefusalException(Rule rule, Place? place, string message) : this([new Problem(rule, place, message)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
