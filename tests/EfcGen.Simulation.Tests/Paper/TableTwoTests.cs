using EfcGen.Simulation.Paper;

namespace EfcGen.Simulation.Tests;

public class TableTwoTests
{
    public static TheoryData<string> Formats { get; } = [.. Contender.Formats];

    [Theory]
    [MemberData(nameof(Formats))]
    public void On_the_papers_rig_EFC_is_within_6_mrad_of_the_paper_in_all_seven_cases(string format) =>
        AssertNear([0.129, 0.128, 0.130, 0.181, 0.078, 0.129, 0.130], 0.006, Contender.Efc, format);

    [Theory]
    [MemberData(nameof(Formats))]
    public void On_the_papers_rig_Ortega_is_within_20_mrad_of_Method_1_in_the_first_five(string format) =>
        AssertNear([0.215, 0.279, 0.157, 0.261, 0.172], 0.02, Contender.Named("ortega"), format);

    [Fact]
    public void Ortega_loses_lock_with_a_flux_that_is_half_too_high() =>
        Assert.Null(TableTwo.Measure(Rig.Ideal, Contender.Named("ortega"), "double", new("", Flux: 1.5)).Rmse);

    [Theory]
    [MemberData(nameof(Formats))]
    public void On_the_ideal_rig_both_laws_settle_at_the_closed_form(string format)
    {
        const double Speed = 1000 * 4 * Math.Tau / 60;
        foreach (var mismatch in Mismatch.TableTwo.Append(new("all", 1.5, 0.5, 1.5)))
        {
            foreach (var contender in new[] { Contender.Efc, Contender.LinearEfc })
            {
                var frames = contender.Run(format, new(Machine.Paper, Rig.Ideal) { Duration = 0.7 }, mismatch.From(0));
                var figures = Figures.Of(frames, 0.6);
                var amps = figures.Current.Norm;
                var lead = Math.Asin((1 - mismatch.L) * 3.21e-3 * amps / 0.148);

                Assert.Equal(-lead, figures.Mean!.Value, 0.002);
                Assert.Equal(Math.Abs(lead), figures.Rmse!.Value, 0.002);
                Assert.Equal(0.148 * Math.Cos(lead) + (1 - mismatch.R) * 1.38 * amps / Speed, figures.Flux!.Value, 0.0002);
            }
        }
    }

    public static TheoryData<string> Observers { get; } = [.. Contender.All.Select(contender => contender.Name)];

    [Theory]
    [MemberData(nameof(Observers))]
    public void A_twin_steers_the_motor_as_its_reference_does(string observer)
    {
        var scenario = new Scenario(Machine.Paper, Rig.Inverter) { Duration = 1 };
        var wrong = new Mismatch("", R: 0.5, L: 1.5, Flux: 0.5).From(0);
        var figures = Contender.Formats.ToDictionary(
            format => format,
            format => Figures.Of(Contender.Named(observer).Run(format, scenario, wrong), 0.7).Rmse!.Value);

        Assert.Equal(figures["double"], figures["q15"], 0.002);
        Assert.Equal(figures["double"], figures["q31"], 0.0005);
    }

    static void AssertNear(double[] published, double tolerance, Contender contender, string format) => Assert.All(
        published.Zip(Mismatch.TableTwo),
        row => Assert.Equal(row.First, TableTwo.Measure(Rig.Paper, contender, format, row.Second).Rmse!.Value, tolerance));
}
