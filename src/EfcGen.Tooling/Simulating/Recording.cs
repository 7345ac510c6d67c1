using EfcGen.Simulation;
using EfcGen.Tooling.Reporting;

namespace EfcGen.Tooling.Simulating;

/// <summary>One format's run, reduced as it goes to its figures and its curves.</summary>
internal sealed record Recording(SimulatedFormat Figures, Curve Error, Curve Rpm, Curve Current, Curve Flux)
{
    // Distortion is relative to the fundamental, and says nothing where there is next to none.
    const double LeastCurrentForThd = 0.01;

    public static Recording Of(SimulationPlan plan, string format, Action tick)
    {
        var (machine, wiring) = (plan.Scenario.Machine, plan.Hookup.Wiring);
        Curve error = new(format), rpm = new(format), current = new(format), flux = new(format);
        var (clipped, lockTime, doubted) = (0L, (double?)null, false);
        var figures = Simulation.Figures.Of(plan.Run(format).Select(Note), plan.Skip);
        var locked = figures.Locked && !doubted;
        var amps = figures.Current.Norm;
        return new(
            new(
                format,
                locked,
                locked ? figures.Rms : null,
                locked ? figures.Mean : null,
                locked ? figures.Max : null,
                Finite(machine.RpmOf(figures.Speed)),
                Finite(amps),
                locked && amps > LeastCurrentForThd * machine.MaxCurrent ? 100 * figures.Thd : null,
                lockTime,
                clipped),
            error,
            rpm,
            current,
            flux);

        Frame Note(Frame frame)
        {
            error.Add(frame.Time, frame.Error ?? double.NaN);
            rpm.Add(frame.Time, machine.RpmOf(frame.Speed));
            current.Add(frame.Time, frame.Current.ToDq(frame.Theta).Q);
            flux.Add(frame.Time, frame.Estimate?.Flux ?? double.NaN);
            lockTime = frame.Estimate?.Locked == true ? lockTime ?? frame.Time : null;
            doubted |= frame.Time >= plan.Skip && frame.Estimate?.Locked == false;
            clipped += wiring.Clips(frame.Sample) ? 1 : 0;
            tick();
            return frame;
        }
    }

    static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
