namespace EfcGen;

/// <summary>
/// Describes what <c>Step</c> returns. On a single result it gives the name. Where the result has several
/// members, repeat it with a member's name, or put it on the member; with no name it covers them all.
/// </summary>
/// <param name="name">The name of the single result, or of the member that is meant.</param>
[AttributeUsage(AttributeTargets.ReturnValue | AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field, AllowMultiple = true)]
public sealed class OutputAttribute(string? name = null) : Attribute
{
    /// <summary>The name of the single result, or of the member that is meant.</summary>
    public string? Name { get; } = name;

    /// <summary>The unit, for the header, the manifest and reports.</summary>
    public string? Unit { get; set; }

    /// <summary>The largest error against the reference that verification accepts, in the port's unit.</summary>
    public double Tolerance { get; set; } = double.PositiveInfinity;
}
