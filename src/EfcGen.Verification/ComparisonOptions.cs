namespace EfcGen.Verification;

/// <summary>How a comparison is run.</summary>
public sealed record ComparisonOptions
{
    /// <summary><c>--skip</c>: the seconds at the start that are run but left out of the errors, as while an observer locks.</summary>
    public double Skip { get; init; }

    /// <summary><c>--set</c>: tunables and inputs that are held at one value, by their names in the manifest or in C#.</summary>
    public IDictionary<string, double> Set { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// <c>--call</c>: every how many steps to call an entry, or 0 for never. One that is not named is called at random in
    /// <see cref="Stimulus.Sweeps"/>, and otherwise not at all. <see cref="Set"/> holds its inputs, as in <c>preset.torque</c>.
    /// </summary>
    public IDictionary<string, int> Call { get; init; } = new Dictionary<string, int>();
}
