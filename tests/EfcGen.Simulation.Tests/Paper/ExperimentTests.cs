using EfcGen.Simulation.Paper;

namespace EfcGen.Simulation.Tests;

/// <summary>What the paper says of each of its figures, checked on the Q15 twin.</summary>
public class ExperimentTests
{
    static Outcome Run(string experiment, string panel, string trial) => Experiments.Named(experiment)
        .Panels.Single(each => each.Title == panel)
        .Trials.Single(each => each.Label == trial)
        .Run("q15");

    static double Swing(Outcome outcome)
    {
        var errors = outcome.Frames.Where(frame => frame.Time > Experiments.Onset).Select(frame => frame.Error!.Value).ToList();
        return errors.Max() - errors.Min();
    }

    [Theory]
    [InlineData("0.5R")]
    [InlineData("1.5R")]
    public void EFC_recovers_from_a_step_of_R_in_about_20_ms(string step) =>
        Assert.InRange(Run("steps", step, "efc").Settling!.Value, 0.005, 0.025);

    [Theory]
    [InlineData("0.2ψ", 0.2)]
    [InlineData("1.8ψ", 1.8)]
    public void From_any_initial_flux_EFC_ends_at_the_papers_equivalent_flux(string trial, double times)
    {
        var outcome = Run("initial-flux", "efc", trial);

        Assert.Equal(
            times * 0.148, outcome.Frames.First(frame => frame.Time >= Experiments.Onset).Estimate!.Value.Flux!.Value, 0.002);
        Assert.Equal(0.16, outcome.Figures.Flux!.Value, 0.005);
    }

    [Fact]
    public void A_sinusoid_of_R_moves_Ortega_and_hardly_EFC()
    {
        Assert.Equal(0.279 - 0.157, Swing(Run("sinusoids", "R", "ortega")), 0.02);
        Assert.InRange(Swing(Run("large-sinusoids", "R", "efc")), 0, 0.025);
    }

    [Fact]
    public void A_sinusoid_of_L_moves_EFC_between_its_figures_for_the_steps() =>
        Assert.Equal(0.181 - 0.078, Swing(Run("sinusoids", "L", "efc")), 0.01);

    [Fact]
    public void Noise_of_the_stated_variance_leaves_the_bias_as_it_was()
    {
        var outcome = Run("noise", "variance 0.5", "efc");

        Assert.Equal(0.5, outcome.Frames.Average(frame => Math.Pow((frame.Sample.Current - frame.Current).Beta, 2)), 0.02);
        Assert.Equal(-0.129, outcome.Figures.Mean!.Value, 0.006);
    }

    [Fact]
    public void Gains_change_how_fast_EFC_settles_and_not_where()
    {
        var (slow, paper) = (Run("update-gains", "efc", "(5, 5)"), Run("update-gains", "efc", "(10, 10)"));
        var soft = Run("observer-gain", "efc", "φ = 2000");

        Assert.True(slow.Settling > 2 * paper.Settling && soft.Settling > paper.Settling);
        Assert.All([slow, paper, soft], outcome => Assert.Equal(0.129, outcome.Figures.Rmse!.Value, 0.006));
    }

    [Theory]
    [InlineData("low-speed", "R")]
    [InlineData("low-speed", "L")]
    [InlineData("acceleration", "200 to 1000 rpm")]
    [InlineData("load", "none to full")]
    public void EFC_keeps_its_lock(string experiment, string panel) => Assert.True(Run(experiment, panel, "efc").Figures.Locked);
}
