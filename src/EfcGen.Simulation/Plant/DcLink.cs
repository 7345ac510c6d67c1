namespace EfcGen.Simulation;

/// <summary>The bus: the supply itself, or a capacitor that the supply feeds through a rectifier, which takes nothing back.</summary>
/// <param name="machine">Gives the supply's resistance.</param>
/// <param name="supply">At the start, in V.</param>
/// <param name="capacitance">In F; null for a stiff bus.</param>
internal sealed class DcLink(Machine machine, double supply, double? capacitance)
{
    // The share of the bus that the supply loses at a current of the sensors' whole range: 0.5 Ω for the paper's motor.
    const double Droop = 0.027;

    readonly double resistance = Droop * machine.Bus / machine.MaxCurrent;

    public double Voltage { get; private set; } = supply;

    /// <summary>Runs for one period, in which the inverter took this power in W and the supply had this voltage.</summary>
    public void Deliver(double period, double power, double source)
    {
        if (capacitance is not { } farads)
        {
            Voltage = source;
            return;
        }

        var drained = Math.Sqrt(Math.Max(0, Voltage * Voltage - 2 * power * period / farads));
        Voltage = drained + Math.Max(0, source - drained) * (1 - Math.Exp(-period / (resistance * farads)));
    }
}
