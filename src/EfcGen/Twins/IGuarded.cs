namespace EfcGen.Twins;

/// <summary>A twin whose header lists guards: limits that range analysis says are never met, but that are not proven idle.</summary>
public interface IGuarded
{
    /// <summary>
    /// For each guard's expression, in how many calls since <see cref="ITwin.Reset"/> it has changed a value that was used.
    /// Any count but 0 means that the integer code has left the design's equations.
    /// </summary>
    IReadOnlyList<(string Expression, long Count)> Guards { get; }
}
