using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Verification.Stimuli;

/// <summary>
/// A stimulus for any design, in five equal parts: a slow ramp, a frequency sweep, steps, noise and the ends of each range.
/// </summary>
internal sealed class Sweeps(Manifest manifest, int samples)
{
    public const string Description = "sweeps, steps, noise and the ends of each range";

    const int Parts = 5;
    const int StaysPerPart = 10;

    readonly Random random = new(1);

    enum Part
    {
        Ramp,
        Sweep,
        Steps,
        Noise,
        Ends,
    }

    public IEnumerable<Frame> Frames()
    {
        var ports = manifest.Inputs;
        var levels = new double[ports.Count];
        var angles = new double[ports.Count];
        var (lastStay, phase) = (-1, 0.0);
        for (var k = 0L; k < samples; k++)
        {
            var stay = (int)(k * Parts * StaysPerPart / samples);
            var (part, along) = ((Part)(stay / StaysPerPart), (double)k * Parts / samples % 1);
            List<(int, double)> tunes = [];
            if (stay != lastStay)
            {
                lastStay = stay;
                for (var i = 0; i < ports.Count; i++)
                {
                    levels[i] = Level(part, stay, i);
                    angles[i] += part == Part.Steps ? levels[i] : 0;
                }

                // Tunables keep their initial values through the sweeps.
                tunes.AddRange(manifest.Tunables.Where(_ => part >= Part.Steps)
                    .Select((port, i) => (i, Within(port, part == Part.Ends ? Level(part, stay / 2, i) : Uniform()))));
            }

            // From 2000 samples a period down to 10.
            phase += part == Part.Sweep ? Math.Tau / 2000 * Math.Pow(200, along) : 0;
            var row = new double[ports.Count];
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = ports[i].Wraps ? Turn(ref angles[i], part, along, i)
                    : Within(ports[i], IsSwitch(ports[i]) ? levels[i] : Shape(part, along, phase, levels[i], i));
            }

            yield return new(row, tunes);
        }
    }

    // A flag or a mode is held for a while: flipped at every step, it would keep the rest of the design from moving.
    static bool IsSwitch(ManifestPort port) => port.IsWhole() && port.Max - port.Min <= 16;

    static double Within(ManifestPort port, double share) => port.IsWhole()
        ? Math.Min(port.Max, port.Min + Math.Floor((share + 1) / 2 * (port.Max - port.Min + 1)))
        : Math.Clamp((port.Min + port.Max) / 2 + share * (port.Max - port.Min) / 2, port.Min, port.Max);

    double Uniform() => 2 * random.NextDouble() - 1;

    // At the ends: all high, all low, and then the corners in between.
    double Level(Part part, int stay, int port) => part != Part.Ends ? Uniform()
        : stay % StaysPerPart < 2 ? 1 - 2 * (stay % 2)
        : 1 - 2 * (stay >> port % 3 & 1);

    // Neighbouring ports are a quarter period apart, so that the two of a vector describe a circle.
    double Shape(Part part, double along, double phase, double level, int port) => part switch
    {
        Part.Ramp => Math.Asin(Math.Sin(Math.Tau * along + port * Math.PI / 2)) / (Math.PI / 2),
        Part.Sweep => 0.9 * Math.Sin(phase + port * Math.PI / 2),
        Part.Noise => Uniform() * (along < 0.5 ? 1 : 0.1) + (along < 0.5 ? 0 : 0.5 * level),
        _ => level,
    };

    // An angle turns both ways and passes its ends by wrapping. It never jumps by half a turn, where "the shorter way
    // round" has two answers, and a twin and its reference may rightly take one each.
    double Turn(ref double angle, Part part, double along, int port)
    {
        angle += part switch
        {
            Part.Ramp => 0.01 * along * (1 + port * 0.1),
            Part.Sweep => 0.01 * Math.Cos(3 * Math.PI * along * along),
            Part.Ends => Math.Clamp(Math.IEEERemainder(Math.PI - angle, Math.Tau), -0.01, 0.01),
            _ => 0,
        };
        return angle + part switch { Part.Noise => 0.5 * Uniform(), Part.Ends => 1e-3 * Uniform(), _ => 0 };
    }
}
