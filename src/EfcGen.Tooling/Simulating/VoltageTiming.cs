using EfcGen.Simulation;

namespace EfcGen.Tooling.Simulating;

/// <summary>Finds out which voltage an observer expects behind a PWM unit that holds each command back for a period.</summary>
internal static class VoltageTiming
{
    // Enough for a start-up delay or a first guess to be over.
    const int WarmUp = 500;

    /// <summary>
    /// Whether it takes its voltage for the one that has just acted. Such an observer's angle answers a change of that voltage within
    /// the same step. One that holds the command back itself, or that predicts the next sample with it, answers a step later.
    /// </summary>
    /// <param name="create">Makes a new instance.</param>
    /// <param name="wiring">Its ports.</param>
    /// <param name="scenario">A run that suits it.</param>
    public static bool WantsActed(Func<Firmware> create, Wiring wiring, Scenario scenario)
    {
        var samples = Bench.Record(scenario with { Duration = WarmUp / scenario.SampleRate }).Select(frame => frame.Sample).ToList();
        var nudge = scenario.Machine.Bus / 100 * new AlphaBeta(1, 0.5);
        return LastAngle(default) != LastAngle(nudge);

        Angle? LastAngle(AlphaBeta added)
        {
            var firmware = create();
            samples[..^1].ForEach(sample => firmware.Step(sample));
            return wiring.EstimateOf(firmware.Step(samples[^1] with { Voltage = samples[^1].Voltage + added }))?.Theta;
        }
    }
}
