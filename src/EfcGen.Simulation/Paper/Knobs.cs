using EfcGen.Simulation.Designs;

namespace EfcGen.Simulation.Paper;

/// <summary>The tunables of the designs in Designs/. A motor's parameter is given as a multiple of the truth.</summary>
internal static class Knobs
{
    public const string RestartName = "restart";

    public static Knob R(Func<double, double> times) => new("motor_r", t => times(t) * TunableMotor.Nominal.R);

    public static Knob L(Func<double, double> times) => new("motor_l", t => times(t) * TunableMotor.Nominal.L);

    public static Knob Flux(Func<double, double> times) => new("motor_flux", t => times(t) * TunableMotor.Nominal.Flux);

    /// <summary>Starts ψ̂ again from the tuned ψ, at the one sample at this time.</summary>
    public static Knob Restart(double time) => new(RestartName, t => Math.Abs(t - time) < 0.5 / TunableMotor.Rate ? 1 : 0);

    public static Knob DeadTime(double seconds) => new("rig_dead_time", _ => seconds);

    public static Knob Delay(int periods) => new("rig_delayed", _ => periods);

    public static Knob Phi(double phi) => new("gains_phi", _ => phi);

    public static Knob[] UpdateLaw(double s1, double s2) => [new("gains_s1", _ => s1), new("gains_s2", _ => s2)];
}
