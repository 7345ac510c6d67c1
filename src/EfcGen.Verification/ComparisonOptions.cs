namespace EfcGen.Verification;

/// <summary>How a comparison is run.</summary>
public sealed record ComparisonOptions
{
    /// <summary><c>--skip</c>: the seconds at the start that are run but left out of the errors, as while an observer locks.</summary>
    public double Skip { get; init; }

    /// <summary><c>--set</c>: tunables and inputs that are held at one value, by their names in the manifest or in C#.</summary>
    public IDictionary<string, double> Set { get; init; } = new Dictionary<string, double>();
}
