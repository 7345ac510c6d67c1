namespace EfcGen.Blocks;

/// <summary>The trips on current and on the bus.</summary>
internal sealed class Protection(ControllerSettings settings)
{
    // Per sample. One wrong sample of the bus does not trip.
    const double BusPole = 0.25;

    /// <summary>The bus, filtered, in V.</summary>
    public double Bus { get; private set; } = settings.Plate.Bus;

    public ControllerFault Step(Abc i, double bus, bool isDriven)
    {
        Bus += BusPole * (bus - Bus);
        if (Math.Max(Math.Abs(i.A), Math.Max(Math.Abs(i.B), Math.Abs(i.C))) > settings.OverCurrent)
        {
            return ControllerFault.OverCurrent;
        }

        if (Bus > settings.OverVoltage)
        {
            return ControllerFault.OverVoltage;
        }

        return isDriven && Bus < settings.UnderVoltage ? ControllerFault.UnderVoltage : ControllerFault.None;
    }
}
