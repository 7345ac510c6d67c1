namespace EfcGen.Blocks;

/// <summary>
/// Finds a resting rotor by saturation: of equal pulses of voltage in twelve directions, those towards the magnet's north drive
/// the most current, so the sum of all their currents points there. They come in opposite pairs, whose torques cancel.
/// </summary>
internal sealed class PolarityPulses
{
    const int Pulses = 12;

    // Of the working current: enough to saturate, and no trip if L is only half what the nameplate says.
    const double Strength = 0.75;

    // As a share of the bus. It is the same in every direction, and leaves room for a bus that is low.
    const double Longest = 0.45;

    readonly int width;
    readonly double largestSum;
    readonly AlphaBeta[] voltages;
    int pulse, count;
    AlphaBeta north;

    public PolarityPulses(Nameplate plate)
    {
        var current = Strength * plate.WorkingCurrent;
        var resistive = (plate.Motor.R * current / 2 + plate.DeadTimeVoltage) / plate.Bus;
        var inductive = plate.Ld * current * plate.SampleRate / plate.Bus;
        width = (int)Math.Ceiling(inductive / (Longest - Math.Min(resistive, Longest / 2)));
        var along = new Dq(inductive / width + resistive, 0);
        voltages = [.. Enumerable.Range(0, Pulses).Select(k => along.ToAlphaBeta(Direction(k)))];
        largestSum = 2 * plate.MaxCurrent;
    }

    /// <summary>Whether a pulse is to be made in the next period.</summary>
    public bool IsPulsing => count >= 1 && count <= width;

    /// <summary>The pulse's voltage, as a share of the bus.</summary>
    public AlphaBeta Modulation => voltages[Math.Min(pulse, Pulses - 1)];

    /// <summary>The rotor's angle, once it is found.</summary>
    public Angle Angle => north.Angle;

    public void Restart() => (pulse, count, north) = (0, 0, default);

    /// <summary>Advances by one sample, and returns whether the rotor is found.</summary>
    public bool Step(AlphaBeta i)
    {
        // A pulse starts one period after it is asked for. The gap lets the diodes return its current to the bus.
        var (peak, end) = (width + 2, 2 * width + 4);
        count = Math.Min(count + 1, end);
        if (count == peak)
        {
            north = (north + i).Clamp(largestSum);
        }

        if (count == end)
        {
            (pulse, count) = (Math.Min(pulse + 1, Pulses), 0);
        }

        return pulse == Pulses;
    }

    static Angle Direction(int pulse) => Angle.FromRadians(Math.PI * (pulse % 2) + Math.Tau / Pulses * (pulse / 2));
}
