namespace EfcGen.Simulation.Paper;

/// <summary>One figure of Table II.</summary>
/// <param name="Rig">The rig's name.</param>
/// <param name="Observer">The contender's name.</param>
/// <param name="Format"><c>double</c>, <c>q15</c> or <c>q31</c>.</param>
/// <param name="Case">The mismatch's name.</param>
/// <param name="Rmse">In rad; null where lock was lost.</param>
/// <param name="Paper">What the paper measured on its own bench, where it has this observer.</param>
internal sealed record TableTwoCell(string Rig, string Observer, string Format, string Case, double? Rmse, double? Paper);

/// <summary>The paper's Table II: the RMS angle error over 2 s at 1000 rpm and full load, after 1 s to settle.</summary>
internal static class TableTwo
{
    const double Settled = 1;

    /// <summary>From the ideal to an inverter with sensors. The paper's own bench lies between.</summary>
    public static IReadOnlyList<Rig> Rigs { get; } = [Rig.Ideal, Rig.Paper, Rig.Inverter];

    public static Figures Measure(Rig rig, Contender contender, string format, Mismatch mismatch) =>
        Figures.Of(contender.Run(format, new(Machine.Paper, rig) { Duration = Settled + 2 }, mismatch.From(0)), Settled);

    /// <summary>Every cell, each as a job that may run on any thread.</summary>
    public static IEnumerable<Func<TableTwoCell>> Jobs(IReadOnlyList<Contender> contenders) =>
        from rig in Rigs
        from contender in contenders
        from format in Contender.Formats
        from row in Mismatch.TableTwo.Select((mismatch, index) => (Mismatch: mismatch, Paper: contender.Published?.Rmse[index]))
        select new Func<TableTwoCell>(() =>
            new(rig.Name, contender.Name, format, row.Mismatch.Name, Measure(rig, contender, format, row.Mismatch).Rmse, row.Paper));
}
