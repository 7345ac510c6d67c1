using EfcGen.Compiler.Frontend.Editing;
using EfcGen.Compiler.Graph;

namespace EfcGen.Tooling.Fitting;

/// <summary>A range for a field or an output.</summary>
/// <param name="Site">Where it goes.</param>
/// <param name="Seen">What it took on the stimulus.</param>
/// <param name="Min">The lower end.</param>
/// <param name="Max">The upper end.</param>
/// <param name="WastedBits">How many bits its present range leaves unused beside this one; infinite where it has no bound.</param>
internal sealed record Proposal(RangeSite Site, Interval Seen, Bound Min, Bound Max, double WastedBits)
{
    /// <summary>Whether it had not stopped growing when a run ended.</summary>
    public bool IsGrowing { get; init; }

    public string Name => Site.Name.Length == 0 ? "result" : Site.Name;

    public bool IsOutput => Site.IsOutput;

    public Interval Range => new(Min.Value, Max.Value);

    public bool IsNeeded => double.IsInfinity(WastedBits);
}
