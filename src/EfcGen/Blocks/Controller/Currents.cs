namespace EfcGen.Blocks;

/// <summary>One sample of the currents, with their offsets taken out.</summary>
/// <param name="Phases">In A.</param>
internal readonly record struct Currents(Abc Phases)
{
    public AlphaBeta Vector { get; } = Clarke.Forward(Phases);
}
