using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>All that firmware knows at one sample.</summary>
/// <param name="Time">In s.</param>
/// <param name="Phases">The currents that the ADC read now, in A.</param>
/// <param name="Voltage">
/// What the previous step commanded, in V. With no delay it acted over the period that ends now; with a delay it has yet to act.
/// </param>
/// <param name="Bus">The DC bus as measured, in V.</param>
/// <param name="Command">The speed asked for, in electrical rad/s.</param>
internal readonly record struct Sample(double Time, Abc Phases, AlphaBeta Voltage, double Bus, double Command)
{
    public AlphaBeta Current => Clarke.Forward(Phases);

    /// <inheritdoc cref="Halls.CodeAt"/>
    public int Hall { get; init; }

    /// <summary>The torque that a rider would ask for to reach <see cref="Command"/>, in N·m.</summary>
    public double Throttle { get; init; }
}

/// <summary>What an observer, or a drive, says at one sample.</summary>
/// <param name="Theta">The electrical angle.</param>
/// <param name="Dither">The d current that it asks the current loop for, in A.</param>
/// <param name="Flux">ψ̂ in Wb, where it has one.</param>
/// <param name="Locked">Whether it trusts its angle, where it says.</param>
internal readonly record struct Estimate(Angle Theta, double Dither = 0, double? Flux = null, bool? Locked = null);

/// <summary>One step of an angle observer, which the bench's own loops follow.</summary>
internal delegate Estimate Observer(Sample sample);

/// <summary>What a whole drive decides at one sample.</summary>
/// <param name="Duties">Null with the gates off.</param>
/// <param name="Estimate">Its angle, where it reports one.</param>
/// <param name="Fault">Its fault code; 0 for none.</param>
internal readonly record struct Decision(Abc? Duties, Estimate? Estimate = null, int Fault = 0);

/// <summary>One step of a whole drive.</summary>
internal delegate Decision Controller(Sample sample);
