using EfcGen.Simulation.Robust;

namespace EfcGen.Simulation.Tests.Robust;

public class RobustTableTests
{
    [Theory]
    [InlineData("paper", 1000, "Table II", 0.01)]
    [InlineData("paper", 1000, "R, L, psi corners", 0.01)]
    [InlineData("paper", 200, "Table II", 0.015)]
    [InlineData("paper", 50, "nominal", 0.02)]
    [InlineData("paper", 1000, "load steps", 0.02)]
    [InlineData("paper", 50, "no load", 0.2)]
    [InlineData("interior", 1000, "nominal", 0.01)]
    [InlineData("drone", 3000, "R, L corners", 0.01)]
    [InlineData("drone", 300, "nominal", 0.02)]
    [InlineData("hub", 300, "R, L corners", 0.01)]
    [InlineData("hub", 30, "nominal", 0.02)]
    [InlineData("paper", 1000, "lock from any angle", 3)]
    [InlineData("paper", 50, "lock from any angle", 3)]
    public void Both_twins_meet_the_bound(string motor, double rpm, string name, double bound)
    {
        var row = RobustTable.Rows.Single(row => (row.Subject.Name, row.Rpm, row.Case) == (motor, rpm, name));

        Assert.InRange(row.Measure("q15", Rig.Inverter).Worst!.Value, 0, bound);
        Assert.InRange(row.Measure("q31", Rig.Inverter).Worst!.Value, 0, bound);
    }

    [Theory]
    [InlineData(0.002, 0)]
    [InlineData(0, 0.002)]
    public void An_offset_of_the_current_is_followed_at_low_speed_with_no_load(double offset, double drift)
    {
        var scenario = Subject.Paper.At(200, Rig.Switched with { CurrentOffset = offset })
            with
        { Dynamometer = true, Load = _ => 0.005, Drift = time => drift * Math.Min(time, 1), Duration = 2 };

        Assert.All(Subject.Paper.Runs("q15", scenario, new("")), run => Assert.InRange(Figures.Of(run, 1.4).Rmse!.Value, 0, 0.03));
    }

    [Fact]
    public void The_dither_is_a_quarter_of_the_full_load_current_at_most() => Assert.All(
        [Subject.Paper, Subject.Interior, Subject.Drone, Subject.Hub],
        subject =>
        {
            var run = subject.Runs("q15", subject.At(subject.Machine.RatedRpm, Rig.Inverter) with { Duration = 0.02 }, new("")).First();
            Assert.InRange(run.Max(frame => Math.Abs(frame.Estimate!.Value.Dither)) / subject.Machine.FullLoadCurrent, 0.24, 0.25);
        });
}
