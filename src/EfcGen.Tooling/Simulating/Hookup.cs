using System.Globalization;
using EfcGen.Blocks;
using EfcGen.Simulation;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;

namespace EfcGen.Tooling.Simulating;

/// <summary>A design wired to a motor. What neither the user nor the design says of it is the paper's motor, scaled to the ports.</summary>
/// <param name="Wiring">The design's ports.</param>
/// <param name="Machine">The motor as the design believes it to be.</param>
/// <param name="SampleRate">In Hz.</param>
/// <param name="Guessed">Those of R, L and flux that had to be chosen.</param>
internal sealed record Hookup(Wiring Wiring, Machine Machine, double SampleRate, IReadOnlyList<string> Guessed)
{
    const double DefaultRate = 10_000;

    // The default speed turns the rotor by at most this many electrical radians in a sample.
    const double LongestStep = 0.3;

    /// <param name="design">It must have a twin.</param>
    /// <param name="given">What the user says of the motor.</param>
    /// <param name="rate">The sample rate, where the user gives one.</param>
    /// <param name="constants">The inputs that are held at a value.</param>
    /// <exception cref="WiringException">The design is neither an observer nor a drive.</exception>
    public static Hookup Of(LoadedDesign design, MotorData given, double? rate = null, IReadOnlyDictionary<string, double>? constants = null)
    {
        var paper = Machine.Paper;
        var known = given.Or(MotorData.DeclaredIn(design.Class.Value));
        var polePairs = known.PolePairs ?? paper.PolePairs;
        var wiring = new Wiring(ManifestOf(design), polePairs, constants);
        var sampleRate = rate ?? design.Design.SampleRate ?? DefaultRate;
        var maxCurrent = Reach(wiring.RangeOf(Quantity.Current))!.Value;
        var maxSpeed = Reach(wiring.RangeOf(Quantity.Speed));
        var bus = known.Bus
            ?? (wiring.RangeOf(Quantity.Bus) is var (low, high) ? low + 0.75 * (high - low) : Reach(wiring.RangeOf(Quantity.Voltage)))
            ?? known.Flux * maxSpeed * 2
            ?? paper.Bus;

        var (volts, amps, seconds) = (bus / paper.Bus, maxCurrent / paper.MaxCurrent, DefaultRate / sampleRate);
        var (r, l, flux) = (known.R ?? paper.R * volts / amps, known.L ?? paper.Lq * volts / amps * seconds, known.Flux ?? paper.Flux * volts * seconds);

        // The load and the speed leave the bus enough for the drops across R and L.
        var headroom = Svpwm.MaxVoltage(bus);
        var current = Math.Min(paper.FullLoadCurrent * amps, 0.25 * headroom / r);
        double[] speeds =
        [
            paper.SpeedOf(paper.RatedRpm) * volts * paper.Flux / flux, 0.5 * headroom / (l * current), LongestStep * sampleRate, 0.8 * maxSpeed ?? double.MaxValue,
        ];
        var rpm = Rounded(speeds.Min() * 60 / Math.Tau / polePairs);
        var load = Rounded(1.5 * polePairs * flux * current);
        var inertia = known.Inertia ?? paper.Inertia * (load / paper.FullLoad) * (paper.RatedRpm / rpm);
        string?[] guessed = [known.R is null ? "R" : null, known.L is null ? "L" : null, known.Flux is null ? "flux" : null];
        return new(wiring, new(r, known.Ld ?? l, l, flux, polePairs, inertia, bus, load, maxCurrent, rpm), sampleRate, [.. guessed.OfType<string>()]);
    }

    public static Manifest ManifestOf(LoadedDesign design) => Manifest.Parse(design.CreateTwin(design.TwinFormats[0]).Manifest);

    static double? Reach((double Min, double Max)? range) => range is var (min, max) ? Math.Max(-min, max) : null;

    static double Rounded(double value) => double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
