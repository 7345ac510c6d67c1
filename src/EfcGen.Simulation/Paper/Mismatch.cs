namespace EfcGen.Simulation.Paper;

/// <summary>The observer's parameters, as multiples of the true ones.</summary>
internal sealed record Mismatch(string Name, double R = 1, double L = 1, double Flux = 1)
{
    public static IReadOnlyList<Mismatch> TableTwo { get; } =
    [
        new("nominal"),
        new("0.5R", R: 0.5),
        new("1.5R", R: 1.5),
        new("0.5L", L: 0.5),
        new("1.5L", L: 1.5),
        new("0.5psi", Flux: 0.5),
        new("1.5psi", Flux: 1.5),
    ];

    /// <summary>Right until <paramref name="time"/>, and wrong from then on. An adapting ψ̂ starts again from a wrong ψ.</summary>
    public Knob[] From(double time)
    {
        Knob[] steps = [Knobs.R(Step(R)), Knobs.L(Step(L)), Knobs.Flux(Step(Flux))];
        return Flux == 1 ? steps : [.. steps, Knobs.Restart(time)];

        Func<double, double> Step(double to) => t => t < time ? 1 : to;
    }
}
