using EfcGen;
using EfcGen.Blocks;

/// <summary>A sensorless drive whose ports are the counts of its board's ADC and PWM unit.</summary>
[FixedPoint(SampleRate = Rate, Formats = Format.Q15)]
public partial class Board
{
    const double Rate = 10_000; // Hz
    const double MaxCurrent = 16; // A, at either end of the ADC's span
    const double MaxRpm = 2600;

    static readonly Motor Motor = new(R: 1.38, L: 3.21e-3, Flux: 0.148);
    static readonly Nameplate Plate = new(Motor, Motor.L, PolePairs: 4, Inertia: 2e-3, Bus: 300, MaxCurrent, DeadTime: 0, Rate);
    static readonly ControllerTuning Usual = ControllerTuning.For(Plate);

    [Tunable(0, 20_000, Unit = "rpm/s")] public double Acceleration = Usual.Acceleration;

    readonly MotorController controller = new(new(Plate) { MaxRpm = MaxRpm });

    // The shunts are in the low side, so a current into the motor lowers the reading.
    [return: Output("Duty", Min = 0, Max = 1, RawMin = 0, RawMax = 3600)]
    public ControllerOutput Step(
        [Input(MaxCurrent, Unit = "A", RawMin = 4096, RawMax = 0)] Abc i,
        [Input(0, 450, Unit = "V", RawMin = 0, RawMax = 4096)] double bus,
        [Input(MaxRpm, Unit = "rpm")] double command)
    {
        controller.Tuning = Usual with { Acceleration = Acceleration };
        return controller.Step(i, bus, command);
    }
}
