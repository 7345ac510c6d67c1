using EfcGen.Blocks;

namespace EfcGen.Examples;

/// <summary>A biquad that takes a 120 Hz resonance out of a torque command. It is stable, so its states need no clamp.</summary>
[FixedPoint(SampleRate = Rate)]
public partial class Notch
{
    const double Rate = 4000;

    readonly Biquad filter = Biquad.Notch(frequency: 120, Rate, quality: 2);

    [return: Output("filtered", Unit = "Nm")]
    public double Step([Input(12, Unit = "Nm")] double torque) => filter.Step(torque);
}
