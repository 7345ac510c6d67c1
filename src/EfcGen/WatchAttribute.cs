namespace EfcGen;

/// <summary>
/// Keeps a field that <c>Step</c> writes in the instance, even if no output needs it, so that a debugger or a scope can read it.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class WatchAttribute : Attribute
{
    /// <summary>The unit, for the header, the manifest and reports.</summary>
    public string? Unit { get; set; }
}
