using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Tooling.Fitting;

/// <summary>A range for a field or an output.</summary>
/// <param name="Name">As the source spells it.</param>
/// <param name="Site">The variable or property that gets a <c>[Limit]</c>; or the <c>[Output]</c> to add to, or else <c>Step</c>.</param>
/// <param name="IsOutput">Whether it is an output's range.</param>
/// <param name="Seen">What it took on the stimulus.</param>
/// <param name="Min">The lower end.</param>
/// <param name="Max">The upper end.</param>
/// <param name="WastedBits">How many bits its present range leaves unused beside this one; infinite where it has no bound.</param>
internal sealed record Proposal(string Name, SyntaxNode Site, bool IsOutput, Interval Seen, Bound Min, Bound Max, double WastedBits)
{
    /// <summary>Whether it had not stopped growing when a run ended.</summary>
    public bool IsGrowing { get; init; }

    public bool IsNeeded => double.IsInfinity(WastedBits);
}
