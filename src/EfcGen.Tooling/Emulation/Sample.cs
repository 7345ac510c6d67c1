namespace EfcGen.Tooling.Emulation;

/// <summary>A call on raw inputs, of the step (0) or of an entry (1 and on).</summary>
internal sealed record Call(int Method, int[] Inputs);

/// <summary>One step of a run. Values are raw; that of a <c>float</c> port is its bits.</summary>
/// <param name="Inputs">In the manifest's order.</param>
/// <param name="Reset">Whether the instance is initialised again first.</param>
/// <param name="Tune">A tunable to set next, before the step.</param>
internal sealed record Sample(int[] Inputs, bool Reset = false, (int Index, int Raw)? Tune = null)
{
    /// <summary>Other methods to call after the tunable is set, which are not measured.</summary>
    public IReadOnlyList<Call> Calls { get; init; } = [];

    /// <summary>The bytes that the instance is given before the step, or null to go on from the step before.</summary>
    public byte[]? Instance { get; init; }

    /// <summary>Whether the chip reports the instance that the step meets.</summary>
    public bool Snapshot { get; init; }

    /// <summary>The step and nothing else, on an instance from a snapshot.</summary>
    public Sample Alone(byte[] instance) => new(Inputs) { Instance = instance };
}
