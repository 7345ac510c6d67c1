using System.Globalization;
using EfcGen.Blocks;
using EfcGen.Simulation;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;

namespace EfcGen.Tooling.Simulating;

/// <summary>
/// A design wired to a motor. What neither the user nor the design says of it is the paper's motor, scaled to the ports.
/// </summary>
/// <param name="Wiring">The design's ports.</param>
/// <param name="Machine">The motor as the design believes it to be.</param>
/// <param name="SampleRate">In Hz.</param>
/// <param name="Known">What the user and the design say of it.</param>
internal sealed record Hookup(Wiring Wiring, Machine Machine, double SampleRate, MotorData Known)
{
    const double DefaultRate = 10_000;

    // The default speed turns the rotor by at most this many electrical radians in a sample.
    const double LongestStep = 0.3;

    /// <summary>Those of R, L and flux that had to be chosen.</summary>
    public IReadOnlyList<string> Guessed =>
        [.. new[] { Known.R is null ? "R" : null, Known.L is null ? "L" : null, Known.Flux is null ? "flux" : null }.OfType<string>()];

    /// <summary>The largest speed command that the design takes.</summary>
    public double TopRpm => Machine.RpmOf(Reach(Wiring, Quantity.Speed) ?? 2 * Machine.SpeedOf(Machine.RatedRpm));

    static Machine Paper => Machine.Paper;

    /// <param name="design">An observer or a drive.</param>
    /// <param name="given">What the user says of the motor.</param>
    /// <param name="rate">The sample rate, where the user gives one.</param>
    /// <param name="constants">The inputs that are held at a value.</param>
    /// <exception cref="WiringException">The design is neither an observer nor a drive.</exception>
    public static Hookup Of(
        LoadedDesign design, MotorData given, double? rate = null, IReadOnlyDictionary<string, double>? constants = null)
    {
        var known = given.Or(MotorData.DeclaredIn(design.Class.Value));
        var wiring = new Wiring(ManifestOf(design), known.PolePairs ?? Paper.PolePairs, constants);
        var sampleRate = rate ?? design.Design.SampleRate ?? DefaultRate;
        var machine = Rated(Scaled(known, wiring, sampleRate), known.Inertia, sampleRate, Reach(wiring, Quantity.Speed));
        return new(wiring, machine, sampleRate, known);
    }

    public static Manifest ManifestOf(LoadedDesign design) => Manifest.Parse(design.CreateTwin(design.Formats[0]).Manifest);

    static Machine Scaled(MotorData known, Wiring wiring, double sampleRate)
    {
        var maxCurrent = Reach(wiring, Quantity.Current)!.Value;
        var bus = known.Bus
            ?? (wiring.RangeOf(Quantity.Bus) is var (low, high) ? low + 0.75 * (high - low) : Reach(wiring, Quantity.Voltage))
            ?? 2 * known.Flux * Reach(wiring, Quantity.Speed)
            ?? Paper.Bus;
        var (volts, amps, seconds) = (bus / Paper.Bus, maxCurrent / Paper.MaxCurrent, DefaultRate / sampleRate);
        var lq = known.L ?? Paper.Lq * volts / amps * seconds;
        return Paper with
        {
            R = known.R ?? Paper.R * volts / amps,
            Ld = known.Ld ?? lq,
            Lq = lq,
            Flux = known.Flux ?? Paper.Flux * volts * seconds,
            PolePairs = known.PolePairs ?? Paper.PolePairs,
            Bus = bus,
            MaxCurrent = maxCurrent,
        };
    }

    // The paper's shares of the current's range and of the bus, or less where the drops across R and L would use up the bus.
    static Machine Rated(Machine machine, double? inertia, double sampleRate, double? maxCommand)
    {
        var headroom = Svpwm.MaxVoltage(machine.Bus);
        var current = Math.Min(Paper.FullLoadCurrent * machine.MaxCurrent / Paper.MaxCurrent, 0.25 * headroom / machine.R);
        double[] speeds =
        [
            Paper.SpeedOf(Paper.RatedRpm) * (Paper.Flux / Paper.Bus) / (machine.Flux / machine.Bus),
            0.5 * headroom / (machine.Lq * current),
            LongestStep * sampleRate,
            0.8 * maxCommand ?? double.MaxValue,
        ];
        var (rpm, load) = (Rounded(machine.RpmOf(speeds.Min())), Rounded(machine.TorqueConstant * current));
        var sameRunUp = Paper.Inertia * (load / Paper.FullLoad) * (Paper.RatedRpm / rpm);
        return machine with { RatedRpm = rpm, FullLoad = load, Inertia = inertia ?? sameRunUp };
    }

    static double? Reach(Wiring wiring, Quantity quantity) => wiring.RangeOf(quantity) is var (min, max) ? Math.Max(-min, max) : null;

    static double Rounded(double value) =>
        double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
