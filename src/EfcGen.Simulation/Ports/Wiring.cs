using EfcGen.Blocks;
using EfcGen.Twins;

namespace EfcGen.Simulation;

/// <summary>A port by its index in the manifest, with its units per SI unit.</summary>
internal readonly record struct Wire(int Index, PortRole Role, double Scale);

/// <summary>The design is neither an observer nor a drive. The message says what is missing.</summary>
internal sealed class WiringException(string message) : Exception(message);

/// <summary>How a design's ports meet the bench. A drive gives duty cycles or a voltage; an observer gives only an angle.</summary>
internal sealed class Wiring
{
    const string Kinds =
        "An observer takes a current and a voltage (i_alpha, i_beta, v_alpha, v_beta, or their phases) and returns an Angle. "
        + "A drive takes a current and a speed command, and returns three duty cycles (duty_a, duty_b, duty_c) or a voltage.";

    readonly double[] held;
    readonly List<Wire> inputs;
    readonly List<Wire> actuation;
    readonly int? theta, dither, flux, locked, enabled, fault;

    /// <param name="manifest">The design's ports.</param>
    /// <param name="polePairs">For a speed in rpm.</param>
    /// <param name="constants">Inputs, by name, that are held at a value and not wired.</param>
    /// <exception cref="WiringException">The design cannot be wired.</exception>
    public Wiring(Manifest manifest, int polePairs, IReadOnlyDictionary<string, double>? constants = null)
    {
        Manifest = manifest;
        held = [.. manifest.Inputs.Select(port => constants?.GetValueOrDefault(port.Name) ?? 0)];
        inputs = Wires(manifest.Inputs, polePairs, (port, _) => constants?.ContainsKey(port.Name) != true);
        var duties = Wires(manifest.Outputs, polePairs, (_, role) => role.Quantity == Quantity.Duty);
        actuation = duties.Count > 0 || !Has(inputs, Quantity.Speed)
            ? duties
            : Wires(manifest.Outputs, polePairs, (_, role) => role.Quantity == Quantity.Voltage);
        theta = Output(port => port.Wraps && Mentions(port, "theta", "angle")) ?? Output(port => port.Wraps);
        dither = Output(port => Mentions(port, "dither"));
        flux = Output(port => Mentions(port, "flux", "psi") && !Mentions(port, "alpha", "beta") && !port.Wraps);
        locked = Output(port => Mentions(port, "lock", "trust") && port.Type == "uint16_t");
        enabled = Output(port => port.Name is "enabled" or "enable" or "gates" && port.Type == "uint16_t");
        fault = Output(port => port.Name is "fault" or "fault_code");
        if (IsController)
        {
            inputs = inputs.FindAll(wire => !IsStray(wire));
        }

        Check();
    }

    public Manifest Manifest { get; }

    public bool IsDrive => actuation.Count > 0;

    /// <summary>Whether it is a drive that can turn its gates off. Its inputs that the simulator has no signal for idle at 0.</summary>
    public bool IsController => IsDrive && enabled is not null;

    /// <summary>Whether its command is a torque. The bench's <see cref="Rider"/> then holds the speed.</summary>
    public bool TakesTorque => Has(inputs, Quantity.Torque) && !Has(inputs, Quantity.Speed);

    /// <summary>The range of the first input of a quantity, in SI units, or null where there is none.</summary>
    public (double Min, double Max)? RangeOf(Quantity quantity) =>
        inputs.FindAll(wire => wire.Role.Quantity == quantity) is [var (index, _, scale), ..]
            ? (Manifest.Inputs[index].Min / scale, Manifest.Inputs[index].Max / scale)
            : null;

    /// <summary>The design's inputs at a sample, each in its port's unit.</summary>
    public double[] Inputs(Sample sample)
    {
        double[] values = [.. held];
        foreach (var (index, role, scale) in inputs)
        {
            values[index] = scale * role.Quantity switch
            {
                Quantity.Current => Pick(role.Axis, sample.Current, sample.Phases),
                Quantity.Voltage => Pick(role.Axis, sample.Voltage, Clarke.Inverse(sample.Voltage)),
                Quantity.Bus => sample.Bus,
                Quantity.Hall => role.Axis == Axis.None ? sample.Hall : (sample.Hall >> (role.Axis - Axis.A)) & 1,
                Quantity.Coast => sample.Command == 0 ? 1 : 0,
                Quantity.Torque => Math.Clamp(sample.Throttle, Manifest.Inputs[index].Min, Manifest.Inputs[index].Max),
                _ => sample.Command,
            };
        }

        return values;
    }

    /// <summary>Whether an input is outside its declared range at this sample.</summary>
    public bool Clips(Sample sample) => Inputs(sample).Zip(Manifest.Inputs)
        .Any(pair => pair is (var value, { Wraps: false } port) && (value < port.Min || value > port.Max));

    public Estimate? EstimateOf(double[] outputs) => At(outputs, theta) is { } angle
        ? new(Angle.FromRadians(angle), At(outputs, dither) ?? 0, At(outputs, flux), locked is { } flag ? outputs[flag] != 0 : null)
        : null;

    public Decision DecisionOf(double[] outputs, double bus) =>
        new(At(outputs, enabled) == 0 ? null : DutiesOf(outputs, bus), EstimateOf(outputs), (int)Math.Round(At(outputs, fault) ?? 0));

    public Abc DutiesOf(double[] outputs, double bus)
    {
        Span<double> on = stackalloc double[(int)Axis.C + 1];
        foreach (var (index, role, scale) in actuation)
        {
            on[(int)role.Axis] = outputs[index] / scale;
        }

        var phases = new Abc(on[(int)Axis.A], on[(int)Axis.B], on[(int)Axis.C]);
        return actuation[0].Role.Quantity == Quantity.Duty
            ? phases
            : Svpwm.Duties(new AlphaBeta(on[(int)Axis.Alpha], on[(int)Axis.Beta]) + Clarke.Forward(phases), bus);
    }

    void Check()
    {
        var missing = !IsVector(inputs, Quantity.Current) ? "it takes no current"
            : IsDrive && !IsWhole(actuation) ? "its outputs are not one voltage or one set of three duty cycles"
            : IsDrive && !Has(inputs, Quantity.Speed) && !TakesTorque ? "it takes no speed command"
            : IsDrive ? null
            : !IsVector(inputs, Quantity.Voltage) ? "it takes no voltage and returns no duty cycles"
            : theta is null ? "it returns no Angle"
            : null;
        if (missing is not null)
        {
            throw new WiringException(
                $"{Manifest.Design} is neither an observer nor a drive: {missing}. Its inputs are {Names(Manifest.Inputs)}, "
                + $"and its outputs {Names(Manifest.Outputs)}.\n{Kinds} A port is known by its name or by its Unit.");
        }

        if (inputs.FindAll(IsStray) is [var stray, ..])
        {
            var name = Manifest.Inputs[stray.Index].Name;
            throw new WiringException($"The simulator has no signal for the input '{name}'. Hold it at a value: --set {name}=VALUE.");
        }

        if (inputs.GroupBy(wire => wire.Role).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new WiringException(
                $"The inputs {Names(twice.Select(wire => Manifest.Inputs[wire.Index]))} all look like the same "
                + $"{twice.Key.Quantity.ToString().ToLowerInvariant()}. Hold all but one at a value with --set NAME=VALUE.");
        }
    }

    // A torque beside a speed command is a feed-forward or a limit, and no command.
    bool IsStray(Wire wire) =>
        wire.Role.Quantity is Quantity.Unknown or Quantity.Duty || (wire.Role.Quantity == Quantity.Torque && !(IsDrive && TakesTorque));

    static List<Wire> Wires(IReadOnlyList<ManifestPort> ports, int polePairs, Func<ManifestPort, PortRole, bool> wanted) =>
    [
        .. ports.Select((port, index) => (Port: port, Index: index, Role: PortRole.Of(port)))
            .Where(each => wanted(each.Port, each.Role))
            .Select(each => new Wire(each.Index, each.Role, ScaleOf(each.Port, each.Role, polePairs))),
    ];

    static double ScaleOf(ManifestPort port, PortRole role, int polePairs) => role.Scale(port, polePairs) ?? throw new WiringException(
        role.Quantity == Quantity.Duty
            ? FormattableString.Invariant(
                $"The duty cycle '{port.Name}' ranges from {port.Min:G4} to {port.Max:G4}. Clamp it from 0 to 1.")
            : $"The port '{port.Name}' is in '{port.Unit}', but by its name it is " + role.Quantity switch
            {
                Quantity.Current => "a current, which the simulator knows in A or mA.",
                Quantity.Speed => "a speed, which the simulator knows in rpm, or in electrical rad/s or Hz.",
                _ => "a voltage, which the simulator knows in V or mV.",
            });

    static bool Has(List<Wire> wires, Quantity quantity) => wires.Exists(wire => wire.Role.Quantity == quantity);

    static bool IsVector(List<Wire> wires, Quantity quantity)
    {
        var axes = wires.Where(wire => wire.Role.Quantity == quantity).Select(wire => wire.Role.Axis).ToHashSet();
        return axes.IsSupersetOf([Axis.Alpha, Axis.Beta]) || axes.Count(axis => axis >= Axis.A) >= 2;
    }

    static bool IsWhole(List<Wire> wires) =>
        wires.Select(wire => wire.Role.Axis).Order().ToArray() is [Axis.Alpha, Axis.Beta] or [Axis.A, Axis.B, Axis.C];

    static double Pick(Axis axis, AlphaBeta vector, Abc phases) => axis switch
    {
        Axis.Alpha => vector.Alpha,
        Axis.Beta => vector.Beta,
        Axis.A => phases.A,
        Axis.B => phases.B,
        _ => phases.C,
    };

    static double? At(double[] outputs, int? index) => index is { } known ? outputs[known] : null;

    static bool Mentions(ManifestPort port, params string[] words) =>
        Array.Exists(words, word => port.Name.Contains(word, StringComparison.OrdinalIgnoreCase));

    static string Names(IEnumerable<ManifestPort> ports) => string.Join(", ", ports.Select(port => port.Name).DefaultIfEmpty("none"));

    int? Output(Predicate<ManifestPort> wanted) => Manifest.Outputs.ToList().FindIndex(wanted) is >= 0 and var index ? index : null;
}
