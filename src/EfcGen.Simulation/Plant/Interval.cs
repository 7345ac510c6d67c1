using System.Numerics;

namespace EfcGen.Simulation;

/// <summary>
/// The windings over a short time that has yet to pass, as a function of the voltage that they will get. A bridge asks it what its
/// diodes will do. The resistive drop follows Heun's method; vectors are in the stator frame.
/// </summary>
internal readonly struct Interval
{
    readonly Magnetics iron;
    readonly double drop;
    readonly Complex unfed, before, magnet;

    /// <param name="iron">The motor's magnetics.</param>
    /// <param name="resistance">In Ω.</param>
    /// <param name="start">The flux linkage and the current at the start.</param>
    /// <param name="rotor">Where the rotor points at the end.</param>
    /// <param name="length">In s.</param>
    public Interval(Magnetics iron, double resistance, (Complex Linkage, Complex Current) start, Complex rotor, double length)
    {
        (this.iron, Rotor, Length, before, drop) = (iron, rotor, length, start.Current, length * resistance / 2);
        (magnet, MagnetSlope) = iron.Magnet(rotor);
        unfed = start.Linkage - drop * before;
    }

    public double Length { get; }

    public Complex Rotor { get; }

    /// <summary>In the rotor frame, in Wb/rad.</summary>
    public Complex MagnetSlope { get; }

    /// <summary>The voltage after which no current flows.</summary>
    public Complex Quenching => (magnet * Rotor - unfed) / Length;

    /// <summary>How the windings end with no current.</summary>
    public (Complex Linkage, Complex Current) Quenched => (magnet * Rotor, 0);

    /// <summary>How the windings end with this voltage.</summary>
    public (Complex Linkage, Complex Current) After(Complex voltage)
    {
        var fed = unfed + Length * voltage;
        var linkage = fed - drop * CurrentOf(fed - drop * before);
        return (linkage, CurrentOf(linkage));
    }

    /// <summary>About how many A at the end a further V makes, both along a unit vector.</summary>
    public double Conductance(Complex direction) =>
        Length * iron.Admittance(direction * Complex.Conjugate(Rotor), before * Complex.Conjugate(Rotor));

    Complex CurrentOf(Complex linkage) => iron.Current(linkage * Complex.Conjugate(Rotor) - magnet) * Rotor;
}
