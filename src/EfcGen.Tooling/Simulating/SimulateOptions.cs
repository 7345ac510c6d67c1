using EfcGen.Simulation;

namespace EfcGen.Tooling.Simulating;

/// <summary>What <c>efcgen simulate</c> was asked for. Whatever is null follows from the design. Units are SI, but for rpm.</summary>
internal sealed record SimulateOptions(MotorData Motor, Rig? Rig = null)
{
    public const double DefaultDuration = 3;
    public const double DefaultHandover = 0.3;
    public const string AllScenarios = "all";

    public double? Rate { get; init; }

    public double? Rpm { get; init; }

    public double? Load { get; init; }

    public double? Duration { get; init; }

    public double? Skip { get; init; }

    public double? Handover { get; init; }

    public double? StartAngle { get; init; }

    public bool? AlignsVoltage { get; init; }

    public double? DeadTime { get; init; }

    public double? Noise { get; init; }

    /// <summary>Names of scenarios, or <see cref="AllScenarios"/>.</summary>
    public IReadOnlyList<string> Scenarios { get; init; } = [];

    /// <summary>Whether an option describes one particular run.</summary>
    public bool ShapesRun =>
        (Rpm ?? Load ?? Duration ?? Skip ?? StartAngle) is not null || (Trace ?? Plot) is not null || Mismatch.Count > 0;

    public int Seed { get; init; } = 1;

    /// <summary>For R, L or flux: the design's value over the true one.</summary>
    public IReadOnlyDictionary<string, double> Mismatch { get; init; } = new Dictionary<string, double>();

    /// <summary>Values for tunables, and for inputs that the simulator has no signal for.</summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = new Dictionary<string, double>();

    /// <summary>Every how many steps to call an entry.</summary>
    public IReadOnlyDictionary<string, int> Call { get; init; } = new Dictionary<string, int>();

    /// <summary>Empty for double and every twin.</summary>
    public IReadOnlyList<string> Formats { get; init; } = [];

    public string? Trace { get; init; }

    public string? Report { get; init; }

    public string? Plot { get; init; }

    public bool Force { get; init; }

    public bool Json { get; init; }
}
