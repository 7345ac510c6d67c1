namespace EfcGen.Tooling.Emulation;

/// <summary>One step of a run. Values are raw; that of a <c>float</c> port is its bits.</summary>
/// <param name="Inputs">In the manifest's order.</param>
/// <param name="Reset">Whether the instance is initialised again first.</param>
/// <param name="Tune">A tunable to set next, before the step.</param>
internal sealed record Sample(int[] Inputs, bool Reset = false, (int Index, int Raw)? Tune = null);
