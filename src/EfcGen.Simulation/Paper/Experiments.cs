using static System.FormattableString;

namespace EfcGen.Simulation.Paper;

/// <summary>
/// The paper's experiments, in its order: on the <c>paper</c> rig at 1000 rpm and full load, unless one says otherwise.
/// </summary>
internal static class Experiments
{
    /// <summary>When each disturbance begins, in s: after the handover, once the observer has settled.</summary>
    public const double Onset = 1;

    // After a step, the figures are over this much of the end of the run, in s.
    const double Tail = 0.4;

    static readonly Scenario Bench = new(Machine.Paper, Rig.Paper) { Duration = 2 };

    // At 200 rpm the fitted dead time is half of the back-EMF, and drowns the effect of any mismatch.
    static readonly Scenario Slow = Bench with { Rig = Rig.Paper with { DeadTime = 0.2 * Rig.Paper.DeadTime }, Rpm = _ => 200 };

    public static IReadOnlyList<Experiment> All { get; } =
    [
        new("load", "Load steps", "No load, half load from 1 s, and full load from 2 s.",
            [Compare("none to full", Bench with { Duration = 3, Load = t => t < Onset ? 0 : t < 2 ? 0.5 : 1 }, [], from: 0.5)]),
        new("steps", "Steps of R, L and ψ",
            "At 1 s one of the observer's parameters becomes half or one and a half times the truth. "
            + "EFC uses ψ only as the start of ψ̂, so there ψ̂ itself is thrown to the wrong value. "
            + "The figures are over the last 0.4 s.",
            [.. Mismatch.TableTwo.Skip(1).Select(StepOf)]),
        new("sinusoids", "Sinusoids of R, L and ψ",
            "From 1 s a parameter p is p·(1 + 0.5·sin 2πt). EFC does not read ψ once it runs.",
            Sinusoids(Bench, 0.5, withFlux: true)),
        new("low-speed", "200 rpm",
            "The same sinusoids at 200 rpm, with a fifth of the rig's dead time, as if the rest were compensated. "
            + "The last plot has all of the dead time and no mismatch.",
            [
                .. Sinusoids(Slow, 0.5, withFlux: true),
                Compare("all of the dead time", Bench with { Rpm = _ => 200 }, []),
            ]),
        new("noise", "Noise",
            "Gaussian noise of variance 0.5 A² on each of the α and β currents, which the observer and the current loop both see.",
            [Compare("variance 0.5", Bench with { Rig = Rig.Paper with { Noise = Math.Sqrt(0.5 * 1.5) } }, [])]),
        new("large-sinusoids", "Sinusoids of ±80 %", "From 1 s a parameter p is p·(1 + 0.8·sin 2πt).",
            Sinusoids(Bench, 0.8, withFlux: false)),
        new("initial-flux", "Initial ψ̂",
            "At 1 s ψ̂ starts again from 0.2 to 1.8 times ψ. The figures are over the last 0.4 s. "
            + "At 200 rpm there is a fifth of the rig's dead time.",
            [
                InitialFlux("efc", Contender.Efc, Bench),
                InitialFlux("efc-linear", Contender.LinearEfc, Bench),
                InitialFlux("efc at 200 rpm", Contender.Efc, Slow with { Duration = 3 }),
            ]),
        new("update-gains", "Gains of the update law", "At 1 s ψ̂ starts again from half of ψ, with several (s1, s2).",
            [Sweep("efc", [5, 10, 15, 20], s => Invariant($"({s}, {s})"), s => Knobs.UpdateLaw(s, s))]),
        new("observer-gain", "Gain of the observer", "At 1 s ψ̂ starts again from half of ψ, with several φ.",
            [Sweep("efc", [2000, 4000, 8000, 16_000], phi => Invariant($"φ = {phi}"), phi => [Knobs.Phi(phi)])]),
        new("acceleration", "Acceleration", "From 200 rpm at 1 s to 1000 rpm at 1.5 s, with a fifth of the rig's dead time.",
            [Compare("200 to 1000 rpm", Slow with { Rpm = t => Math.Clamp(200 + 1600 * (t - Onset), 200, 1000) }, [])]),
    ];

    public static Experiment Named(string name) => All.Single(experiment => experiment.Name == name);

    static Panel Compare(string title, Scenario scenario, Knob[] knobs, double from = Onset, double? step = null) =>
        new(title, [.. Contender.All.Select(contender => new Trial(contender.Name, contender, scenario, knobs, from, step))]);

    static Panel StepOf(Mismatch mismatch) =>
        Compare(mismatch.Name, Bench, mismatch.From(Onset), from: Bench.Duration - Tail, step: Onset) with { ShowsFlux = true };

    static Panel[] Sinusoids(Scenario scenario, double depth, bool withFlux)
    {
        double Wave(double t) => t < Onset ? 1 : 1 + depth * Math.Sin(Math.Tau * t);
        var twoCycles = scenario with { Duration = Onset + 2 };
        Panel[] panels = [Compare("R", twoCycles, [Knobs.R(Wave)]), Compare("L", twoCycles, [Knobs.L(Wave)])];
        return withFlux ? [.. panels, Compare("psi", twoCycles, [Knobs.Flux(Wave)])] : panels;
    }

    static Panel InitialFlux(string title, Contender contender, Scenario scenario) =>
        Restarts(title, contender, scenario, [0.2, 0.5, 1.5, 1.8], times => (Invariant($"{times}ψ"), RestartFrom(times)));

    static Panel Sweep(string title, double[] values, Func<double, string> label, Func<double, Knob[]> gains) =>
        Restarts(title, Contender.Efc, Bench, values, value => (label(value), [.. gains(value), .. RestartFrom(0.5)]));

    static Knob[] RestartFrom(double times) => new Mismatch("", Flux: times).From(Onset);

    static Panel Restarts(string title, Contender contender, Scenario scenario, double[] values, Func<double, (string, Knob[])> setUp)
    {
        return new(title, [.. values.Select(setUp).Select(TrialOf)], ShowsFlux: true);

        Trial TrialOf((string Label, Knob[] Knobs) each) =>
            new(each.Label, contender, scenario, each.Knobs, scenario.Duration - Tail, Onset);
    }
}
