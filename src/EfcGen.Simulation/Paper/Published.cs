namespace EfcGen.Simulation.Paper;

/// <summary>One method's figures in Zhou et al., measured on their hardware.</summary>
/// <param name="Method">The paper's name for it.</param>
/// <param name="Rmse">Table II, in rad, in the order of <see cref="Mismatch.TableTwo"/>.</param>
/// <param name="ThdPercent">Table III.</param>
/// <param name="Microseconds">Table III.</param>
internal sealed record Published(string Method, IReadOnlyList<double> Rmse, double ThdPercent, double Microseconds)
{
    public static Published Method1 { get; } = new("Method 1", [0.215, 0.279, 0.157, 0.261, 0.172, 0.532, 0.222], 5.39, 16.18);

    public static Published Method2 { get; } = new("Method 2", [0.174, 0.207, 0.145, 0.131, 0.219, 0.684, 0.096], 6.44, 72.32);

    public static Published Method3 { get; } = new("Method 3", [0.179, 0.197, 0.163, 0.233, 0.128, 0.332, 0.023], 5.55, 15.59);

    public static Published Efc { get; } = new("EFC", [0.129, 0.128, 0.130, 0.181, 0.078, 0.129, 0.130], 6.03, 17.01);
}
