namespace EfcGen.Blocks;

/// <summary>Space-vector PWM, by centring the three phase voltages between the rails.</summary>
public static class Svpwm
{
    /// <summary>The longest voltage vector that can be made in every direction, in V.</summary>
    /// <param name="bus">The DC bus, in V.</param>
    public static double MaxVoltage(double bus) => bus / Math.Sqrt(3);

    /// <summary>The duty cycles, from 0 to 1, that make a voltage. Beyond <see cref="MaxVoltage"/> they may saturate.</summary>
    /// <param name="v">The voltage wanted, in V.</param>
    /// <param name="bus">The DC bus, in V. If it is measured, its range must exclude 0.</param>
    public static Abc Duties(AlphaBeta v, double bus)
    {
        var share = Clarke.Inverse(1 / bus * v);
        var highest = Math.Max(share.A, Math.Max(share.B, share.C));
        var lowest = Math.Min(share.A, Math.Min(share.B, share.C));
        var centre = 0.5 - (highest + lowest) / 2;
        return new(Math.Clamp(centre + share.A, 0, 1), Math.Clamp(centre + share.B, 0, 1), Math.Clamp(centre + share.C, 0, 1));
    }

    /// <summary>The mean voltage that duty cycles command, in V: what an observer should be given.</summary>
    /// <param name="duties">The duty cycles, from 0 to 1.</param>
    /// <param name="bus">The DC bus, in V.</param>
    public static AlphaBeta Voltage(Abc duties, double bus) => bus * Clarke.Forward(duties);
}
