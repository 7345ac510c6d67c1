using EfcGen.Blocks;

namespace EfcGen.Simulation.Designs;

/// <summary>The paper's gains, with room for its sweeps.</summary>
internal sealed class TunableGains
{
    [Tunable(2000, 16_000)] public double Phi { get; set; } = 8000;

    [Tunable(2, 20)] public double S1 { get; set; } = 10;

    [Tunable(2, 20)] public double S2 { get; set; } = 10;

    public EfcGains Value => new(Phi, S1, S2);
}
