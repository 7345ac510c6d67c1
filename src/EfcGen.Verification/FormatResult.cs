namespace EfcGen.Verification;

/// <summary>What a comparison found of one twin.</summary>
public sealed class FormatResult
{
    internal FormatResult()
    {
    }

    /// <summary><c>q15</c> or <c>q31</c>; from the command, also <c>float32</c>.</summary>
    public required string Format { get; init; }

    /// <summary>In the manifest's order: the step's, and then those of the entries that were called.</summary>
    public required IReadOnlyList<OutputError> Outputs { get; init; }

    /// <summary>The design's states over the whole run, against their proven ranges.</summary>
    public required IReadOnlyList<RangeUse> States { get; init; }
}
