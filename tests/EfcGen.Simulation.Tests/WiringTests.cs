using EfcGen.Blocks;
using EfcGen.Twins;

namespace EfcGen.Simulation.Tests;

public class WiringTests
{
    static readonly Sample Sample = new(0, new(3, -1, -2), new(40, 0), Bus: 300, Command: 4 * Math.Tau);

    // Each port is "name" or "name:unit". An output named theta is an angle, and any other goes from 0 to 1.
    static Wiring Wire(string inputs, string outputs, Dictionary<string, double>? held = null) => new(
        new()
        {
            Schema = 1,
            Design = "Test",
            Format = "q15",
            Inputs = Ports(inputs, 100),
            Outputs = Ports(outputs, 1),
            Tunables = [],
            States = [],
        },
        polePairs: 4,
        held);

    static ManifestPort[] Ports(string names, double max) => Array.ConvertAll(names.Split(' '), port => new ManifestPort
    {
        Name = port.Split(':')[0],
        Unit = port.Split(':').ElementAtOrDefault(1),
        Type = "int16_t",
        Lsb = 1,
        Max = max,
        Wraps = port == "theta",
    });

    [Theory]
    [InlineData("i_alpha i_beta v_alpha v_beta", new[] { 3, 0.57735, 40, 0 })]
    [InlineData("ubeta ualpha ialpha ibeta", new[] { 0, 40, 3, 0.57735 })]
    [InlineData("ia ib va vb vc", new double[] { 3, -1, 40, -20, -20 })]
    [InlineData("iu iv iw u_u u_v u_w", new double[] { 3, -1, -2, 40, -20, -20 })]
    [InlineData("x_alpha:mA x_beta:mA y_alpha:V y_beta:V", new[] { 3000, 577.35, 40, 0 })]
    [InlineData("in_current_0 in_current_1 in_voltage_alpha in_voltage_beta vdc", new double[] { 3, -1, 40, 0, 300 })]
    [InlineData("i_a i_b v_a v_b bus_voltage omega", new[] { 3, -1, 40, -20, 300, 4 * Math.Tau })]
    public void An_observer_is_known_by_the_names_or_the_units_of_its_ports(string inputs, double[] expected)
    {
        var wiring = Wire(inputs, "speed theta");

        Assert.False(wiring.IsDrive);
        Assert.Equal(expected, wiring.Inputs(Sample), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(2, wiring.EstimateOf([7, 2])!.Value.Theta.Radians);
    }

    [Theory]
    [InlineData("command:rpm", 60)]
    [InlineData("rpm", 60)]
    [InlineData("speed:Hz", 4)]
    [InlineData("w:rad/s", 4 * Math.Tau)]
    public void A_drive_gets_its_command_in_its_own_unit(string command, double expected) =>
        Assert.Equal(expected, Wire($"ia ib {command}", "da db dc").Inputs(Sample)[2], 1e-9);

    [Theory]
    [InlineData("duty_c duty_b duty_a", new[] { 0.3, 0.3, 0.7 })]
    [InlineData("a b c", new[] { 0.7, 0.3, 0.3 })]
    [InlineData("da db dc", new[] { 0.7, 0.3, 0.3 })]
    [InlineData("pwm_u:% pwm_v:% pwm_w:%", new double[] { 70, 30, 30 })]
    [InlineData("v_alpha v_beta", new double[] { 80, 0 })]
    public void A_drive_gives_duty_cycles_or_a_voltage(string outputs, double[] values) =>
        Assert.Equal(0, (Svpwm.Voltage(Wire("ia ib speed", outputs).DutiesOf(values, 300), 300) - new AlphaBeta(80, 0)).Norm, 1e-9);

    [Theory]
    [InlineData("x y", "theta", "it takes no current")]
    [InlineData("ia ib", "theta", "it takes no voltage")]
    [InlineData("ia ib va vb", "speed", "it returns no Angle")]
    [InlineData("ia ib", "duty_a duty_b duty_c", "it takes no speed command")]
    [InlineData("ia ib speed", "duty_a duty_b", "three duty cycles")]
    [InlineData("ia:pu ib:pu va vb", "theta", "'ia' is in 'pu'")]
    [InlineData("ia ib command:W", "da db dc", "'command' is in 'W', but by its name it is a speed")]
    [InlineData("measured:V setpoint:V", "duty", "it takes no current")]
    [InlineData("ia ib va vb enable", "theta", "--set enable=VALUE")]
    [InlineData("ia ib speed max_speed", "duty_a duty_b duty_c", "speed, max_speed all look like the same speed")]
    public void A_design_that_cannot_be_wired_is_told_why(string inputs, string outputs, string reason) =>
        Assert.Contains(reason, Assert.Throws<WiringException>(() => Wire(inputs, outputs)).Message, StringComparison.Ordinal);

    [Fact]
    public void An_input_that_is_held_keeps_its_value() =>
        Assert.Equal([3, -1, 1, 40, -20], Wire("ia ib enable va vb", "theta", new() { ["enable"] = 1 }).Inputs(Sample));
}
