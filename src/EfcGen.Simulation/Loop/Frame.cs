namespace EfcGen.Simulation;

/// <summary>One sample of a run: what firmware saw, what it made of it, and the truth.</summary>
/// <param name="Sample">What firmware saw.</param>
/// <param name="Estimate">What it made of it.</param>
/// <param name="Theta">The electrical angle by the rig's encoder.</param>
/// <param name="Speed">The true electrical speed, in rad/s.</param>
/// <param name="Current">The true current, in A.</param>
/// <param name="Applied">The true mean voltage over the period that ends now, in V.</param>
/// <param name="Torque">The motor's mean torque over that period, in N·m.</param>
internal readonly record struct Frame(
    Sample Sample, Estimate? Estimate, Angle Theta, double Speed, AlphaBeta Current, AlphaBeta Applied, double Torque)
{
    /// <summary>The true bus, in V.</summary>
    public double Bus { get; init; }

    /// <summary>The largest true current of any phase in the period that ends now, ripple included, in A.</summary>
    public double PeakCurrent { get; init; }

    /// <summary>The mean over that period, in W.</summary>
    public double CopperLoss { get; init; }

    /// <summary>Whether firmware asks for its gates to be on.</summary>
    public bool Enabled { get; init; }

    /// <summary>Firmware's fault code; 0 for none.</summary>
    public int Fault { get; init; }

    public double Time => Sample.Time;

    /// <summary>θ − θ̂ in rad, as in the paper: negative where the estimate leads.</summary>
    public double? Error => (Theta - Estimate?.Theta)?.Radians;
}
