using System.Numerics;

namespace EfcGen.Simulation;

/// <summary>
/// How flux linkage and current belong together, in the rotor frame, with d real and q imaginary. The current is the gradient of a
/// magnetic energy, as in Jebai, Malrait, Martin and Rouchon's model, so saturation couples the axes and makes no energy.
/// </summary>
internal sealed class Magnetics(Machine machine, Rig rig)
{
    // In full-load currents. Past this the iron is full, and the inductance falls no further.
    const double Full = 3;

    readonly double perD = 1 / machine.Ld, perQ = 1 / machine.Lq, saliency = machine.Ld / machine.Lq;
    readonly double perAmp = 1 / machine.FullLoadCurrent, saturation = rig.Saturation;

    // A harmonic of the back-EMF is its order times that of the flux.
    readonly double flux = machine.Flux, fifth = machine.Flux * rig.Fifth / 5, seventh = machine.Flux * rig.Seventh / 7;

    /// <summary>The magnet's flux linkage in Wb, and its derivative by the angle, where the rotor points this way.</summary>
    public (Complex Flux, Complex Slope) Magnet(Complex rotor)
    {
        // The fifth harmonic turns backwards and the seventh forwards, so the rotor sees both at six times its angle.
        var cube = rotor * rotor * rotor;
        var (cos, sin) = (cube.Real * cube.Real - cube.Imaginary * cube.Imaginary, 2 * cube.Real * cube.Imaginary);
        var (sum, difference) = (seventh + fifth, seventh - fifth);
        return (new(flux + sum * cos, difference * sin), new(-6 * sum * sin, 6 * difference * cos));
    }

    /// <summary>The current that makes this flux linkage of the winding's own. A d current that aids the magnet saturates sooner.</summary>
    public Complex Current(Complex own)
    {
        var (d, q) = (own.Real * perD, own.Imaginary * perQ);
        if (saturation == 0)
        {
            return new(d, q);
        }

        var (filled, aid) = (Filled(d, q), double.Clamp(d * perAmp, -Full, Full));
        return new(d * (1 + saturation * (filled + aid / 2)), q * (1 + saturation * filled));
    }

    /// <summary>About how many A a further Wb makes along a unit vector, near this current. It errs on the high side.</summary>
    public double Admittance(Complex direction, Complex current) =>
        (direction.Real * direction.Real * perD + direction.Imaginary * direction.Imaginary * perQ)
        * (1 + 3 * saturation * Filled(current.Real, current.Imaginary));

    double Filled(double d, double q) => Math.Min((saliency * d * d + q * q) * perAmp * perAmp, Full * Full);
}
