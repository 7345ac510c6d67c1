namespace EfcGen.Examples;

/// <summary>A PI controller with anti-windup, whose gains firmware can change while it runs.</summary>
[FixedPoint(SampleRate = 1 / Ts)]
public partial class Heater
{
    const double Ts = 0.01;

    double integral;

    [Tunable(0, 0.5, Unit = "1/K")]
    public double Kp { get; set; } = 0.1;

    [Tunable(0, 0.1, Unit = "1/(K s)")]
    public double Ki { get; set; } = 0.01;

    [return: Output("duty")]
    public double Step([Input(0, 250, Unit = "degC")] double setpoint, [Input(-40, 300, Unit = "degC")] double measured)
    {
        var error = setpoint - measured;
        var demand = Kp * error + integral;

        // The integral rests while it would only push the output further past a limit.
        var windsUp = (demand > 1 && error > 0) || (demand < 0 && error < 0);
        if (!windsUp)
        {
            integral = Math.Clamp(integral + Ts * Ki * error, 0, 1);
        }

        return Math.Clamp(demand, 0, 1);
    }
}
