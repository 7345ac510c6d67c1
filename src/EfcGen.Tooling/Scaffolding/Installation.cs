using EfcGen.Blocks;

namespace EfcGen.Tooling.Scaffolding;

/// <summary>A motor on its inverter, in SI units.</summary>
internal sealed record Installation(
    Motor Motor, int? PolePairs, double Rate, double MaxCurrent, double MaxVoltage, double? MaxRpm, double? GivenInertia)
{
    // In s: how long full torque takes to bring the rotor of the example Drive to its top speed.
    const double RunUp = 0.07;

    /// <summary>
    /// Half the ADC's range leaves room for overshoot, and the drop across R must leave over half the bus for the back-EMF.
    /// </summary>
    public double WorkingCurrent => Math.Min(MaxCurrent / 2, 0.25 * MaxVoltage / Motor.R);

    /// <summary>At that current, in N·m. It needs the pole pairs, as does <see cref="Inertia"/>.</summary>
    public double Torque => 1.5 * PolePairs!.Value * Motor.Flux * WorkingCurrent;

    /// <summary>As given, or that of a bare rotor, in kg·m².</summary>
    public double Inertia => GivenInertia ?? Figures.Round(Torque * RunUp * PolePairs!.Value / MaxSpeed, 2);

    /// <summary>The electrical speed, in rad/s, at which the back-EMF takes all that a bus of the largest voltage can give.</summary>
    public double BaseSpeed => Svpwm.MaxVoltage(MaxVoltage) / Motor.Flux;

    /// <summary>The top electrical speed: as given, or most of the base speed, but no more than 0.3 rad a sample.</summary>
    public double MaxSpeed => MaxRpm * PolePairs * Math.Tau / 60 ?? Math.Min(0.9 * BaseSpeed, 0.3 * Rate);

    /// <summary>A question for each figure that looks like a slip of units. The limits are wide of any motor in common use.</summary>
    public IEnumerable<string> Doubts()
    {
        var (r, l, flux) = Motor;
        (bool Odd, string Question)[] checks =
        [
            (r > 500 || r * MaxCurrent > 2 * MaxVoltage,
                $"R is {r} ohm, which drops {r * MaxCurrent:G3} V at {MaxCurrent} A. Is it in milliohms? Then write {r}e-3."),
            (l > 1 || l / r > 2 || l * MaxCurrent > 30 * flux,
                $"L is {l} H, so that L/R is {l / r:G3} s and L*I is {l * MaxCurrent / flux:G3} times the flux. "
                + $"Is it in mH or uH? Then write {l}e-3 or {l}e-6."),
            (l / r < 1e-5, $"L/R is only {l / r * 1e6:G3} us. Is L in henries, and R in ohms?"),
            (flux > 5 || BaseSpeed < 30,
                $"The flux is {flux} Wb, whose back-EMF takes all of {MaxVoltage} V at {BaseSpeed / Math.Tau:G3} Hz. "
                + "Is it in mWb, or a back-EMF constant (--ke)?"),
            (Rate >= 500 && BaseSpeed > 10 * Rate,
                $"The flux is {flux} Wb, with which {MaxVoltage} V would reach {BaseSpeed / Math.Tau:F0} Hz. Is it in webers?"),
            (Rate < 500, $"The rate is {Rate} Hz. Is it in kHz? Then write {Rate}e3. A period in seconds needs inverting."),
            (Rate > 500_000, $"The rate is {Rate} Hz. Is that how often the current is sampled, and not a timer's clock?"),
            (MaxCurrent > 2000, $"The largest current is {MaxCurrent} A. Is it in mA, or in ADC counts?"),
            (MaxVoltage > 2000, $"The largest voltage is {MaxVoltage} V. Is it in mV, or in ADC counts?"),
            (MaxSpeed > 1.5 * BaseSpeed,
                $"At {MaxRpm} rpm the back-EMF is far above what {MaxVoltage} V can meet. Are the pole pairs right?"),
            (PolePairs > 50, $"There are {PolePairs} pole pairs. Is that the number of poles or of slots?"),
        ];
        return checks.Where(check => check.Odd).Select(check => check.Question);
    }
}
