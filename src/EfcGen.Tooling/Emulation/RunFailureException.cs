namespace EfcGen.Tooling.Emulation;

/// <summary>Why a design could not be run on a chip.</summary>
/// <param name="message">The cause, as a sentence.</param>
/// <param name="beyondTheChip">Whether the chip or its toolchain simply lacks what the design needs, and nothing is broken.</param>
internal sealed class RunFailureException(string message, bool beyondTheChip = false) : Exception(message)
{
    public bool BeyondTheChip { get; } = beyondTheChip;
}
