using EfcGen.Simulation.Designs;
using EfcGen.Twins;

namespace EfcGen.Simulation.Paper;

/// <summary>
/// An observer in the paper's experiments: a design in Designs/, whose <c>motor</c> is a <see cref="TunableMotor"/>.
/// </summary>
/// <param name="Name">As in reports.</param>
/// <param name="Q15">Makes its Q15 twin.</param>
/// <param name="Q31">Makes its Q31 twin.</param>
/// <param name="Published">What the paper measured for its counterpart, if it has one.</param>
internal sealed record Contender(string Name, Func<ITwin> Q15, Func<ITwin> Q31, Published? Published = null)
{
    // Every command of the tool lists the names, and should not wait for the manifests to be parsed.
    readonly Lazy<Wiring> wiring = new(() => new(Manifest.Parse(Q15().Manifest), Machine.Paper.PolePairs));

    public static Contender Efc { get; } = new("efc", () => new EfcDesign.Q15(), () => new EfcDesign.Q31(), Published.Efc);

    public static Contender LinearEfc { get; } = new("efc-linear", () => new LinearEfcDesign.Q15(), () => new LinearEfcDesign.Q31());

    /// <summary>It is told the rig's delay, and a dead time that is 10 % too long.</summary>
    public static Contender RobustEfc { get; } = new("robust-efc", () => new RobustEfcDesign.Q15(), () => new RobustEfcDesign.Q31())
    {
        Told = rig => [Knobs.Delay(rig.Delay), Knobs.DeadTime(1.1 * rig.DeadTime)],
    };

    public static IReadOnlyList<Contender> All { get; } =
    [
        new("ortega", () => new OrtegaDesign.Q15(), () => new OrtegaDesign.Q31(), Published.Method1),
        new("kalman", () => new KalmanDesign.Q15(), () => new KalmanDesign.Q31(), Published.Method2),
        new("active-flux", () => new ActiveFluxDesign.Q15(), () => new ActiveFluxDesign.Q31(), Published.Method3),
        LinearEfc,
        Efc,
        RobustEfc,
    ];

    public static IReadOnlyList<string> Formats { get; } = ["double", "q15", "q31"];

    /// <summary>What the observer is told of a rig. A run's own knobs override it.</summary>
    public Func<Rig, Knob[]> Told { get; init; } = _ => [];

    public Wiring Wiring => wiring.Value;

    public static Contender Named(string name) => All.Single(contender => contender.Name == name);

    /// <summary>A run of a new instance. An observer with no ψ̂ has nothing to restart, and skips that knob.</summary>
    public IEnumerable<Frame> Run(string format, Scenario scenario, params Knob[] knobs)
    {
        var design = format switch
        {
            "double" => Q15().CreateReference(),
            "q15" => Q15(),
            "q31" => Q31(),
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, null),
        };
        var restarts = Wiring.Manifest.Tunables.Any(port => port.Name == Knobs.RestartName);
        var own = knobs.Where(knob => restarts || knob.Name != Knobs.RestartName);
        return new Firmware(design, Wiring, [.. Told(scenario.Rig), .. own]).Run(scenario);
    }
}
