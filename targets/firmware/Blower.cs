using EfcGen;
using EfcGen.Blocks;

/// <summary>A sensorless drive from ADC counts to timer counts, for the board of hardware.h.</summary>
[FixedPoint(SampleRate = Rate, Formats = Format.Q15)]
public partial class Blower
{
    const double Rate = 10_000, Bus = 300, MaxCurrent = 16, MaxRpm = 2500;
    const int AdcSpan = 4096, PwmPeriod = 3600;

    static readonly Nameplate Plate = new(
        new Motor(R: 1.38, L: 3.21e-3, Flux: 0.148), Ld: 3.21e-3, PolePairs: 4, Inertia: 2e-3, Bus, MaxCurrent, DeadTime: 0, Rate);
    static readonly ControllerTuning Usual = ControllerTuning.For(Plate);

    [Tunable(500, MaxRpm, Unit = "rpm")] public double TopSpeed = 2000;
    [Tunable(1, 12, Unit = "A")] public double CurrentLimit = 9;
    [Tunable(5, 120, Unit = "rad/s")] public double SpeedBandwidth = 60;

    [Watch(Unit = "rpm")] double speedError;

    readonly MotorController controller = new(new(Plate) { MaxRpm = MaxRpm });

    [return: Output("Duty", Min = 0, Max = 1, RawMin = 0, RawMax = PwmPeriod)]
    public ControllerOutput Step(
        [Input(MaxCurrent, Unit = "A", RawMin = 0, RawMax = AdcSpan)] Abc i,
        [Input(0, 450, Unit = "V", RawMin = 0, RawMax = AdcSpan)] double bus,
        [Input(MaxRpm, Unit = "rpm")] double command)
    {
        var wanted = Math.Clamp(command, -TopSpeed, TopSpeed);
        controller.Tuning = Usual with { CurrentLimit = CurrentLimit, SpeedBandwidth = SpeedBandwidth };
        var output = controller.Step(i, bus, wanted);
        speedError = wanted - output.Rpm;
        return output;
    }
}
