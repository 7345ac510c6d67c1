using EfcGen.Blocks;

namespace EfcGen.Simulation.Designs;

/// <summary>The paper's motor as an observer believes it to be, with room for each parameter to be 80 % off.</summary>
internal sealed class TunableMotor
{
    public const double Rate = 10_000;

    public static readonly Motor Nominal = new(R: 1.38, L: 3.21e-3, Flux: 0.148);

    [Tunable(0.25, 2.5, Unit = "ohm")] public double R { get; set; } = Nominal.R;

    [Tunable(0.6e-3, 5.8e-3, Unit = "H")] public double L { get; set; } = Nominal.L;

    [Tunable(0.029, 0.27, Unit = "Wb")] public double Flux { get; set; } = Nominal.Flux;

    public Motor Value => new(R, L, Flux);
}
