using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Identification;

/// <summary>An estimate in words, and as JSON. A value that the log does not determine appears in neither.</summary>
internal sealed class IdentifyReport(MotorLog log, MotorEstimate motor)
{
    // Real logs leave a few percent.
    const double PoorFit = 0.15;

    Quantity[] Parameters =>
    [
        new("r", "R", "ohm", motor.R),
        new("l", motor.Ld is null ? "L" : "Lq", "H", motor.L),
        .. motor.Ld is { } ld ? new[] { new Quantity("ld", "Ld", "H", ld) } : [],
        new("flux", "Flux", "Wb", motor.Flux),
    ];

    IEnumerable<Quantity> Effects => new[]
    {
        Effect(Unknown.DeadTime, "deadTimeVoltage", "Dead-time voltage", "V"),
        Effect(Unknown.Delay, "delay", "Voltage delay", "periods"),
        motor.Flux.IsDetermined ? Effect(Unknown.EncoderOffset, "encoderOffset", "Encoder offset", "rad") : null,
        Effect(Unknown.EncoderLag, "encoderLag", "Encoder lag", "s"),
    }.OfType<Quantity>();

    Estimate Inductance => motor.L.IsDetermined ? motor.L : motor.Ld ?? default;

    bool IsComplete => motor.R.IsDetermined && Inductance.IsDetermined && motor.Flux.IsDetermined;

    string MotorLine => $"new Motor(R: {Literal(motor.R)}, L: {Literal(Inductance)}, Flux: {Literal(motor.Flux)})";

    public void Write(Terminal terminal)
    {
        var source = motor.EncoderRatio is null ? "without an encoder" : "with the encoder";
        var fitted = motor.Misfit is { } misfit ? $", fitted {source}. Residual: {Percent(misfit)}." : ".";
        terminal.Out.WriteLine($"{log.Count} samples at {1 / log.Period:G6} Hz{fitted}");
        terminal.Out.WriteLine();
        terminal.WriteTable(["Parameter", "Unit", "Value", "Uncertainty (95 %)"], Parameters.Select(Row).Concat(Effects.Select(
            each => new[] { each.Name, each.Unit, $"{each.Estimate.Value:g3}", $"{each.Estimate.Uncertainty:g2}" })), labels: 2);
        terminal.Out.WriteLine();
        terminal.Out.WriteLine(MotorLine);
        foreach (var note in Notes())
        {
            terminal.Out.WriteLine();
            terminal.Out.WriteLine(note);
        }
    }

    public object ToJson() => new
    {
        Samples = log.Count,
        SampleRate = 1 / log.Period,
        motor.EncoderRatio,
        Residual = motor.Misfit,
        Parameters = Parameters.ToDictionary(each => each.Key, each => each.ToJson(each.Estimate.IsDetermined)),
        Effects = Effects.ToDictionary(each => each.Key, each => each.ToJson(known: true)),
        Motor = IsComplete ? MotorLine : null,
        Notes = Notes(),
    };

    IEnumerable<string> Notes()
    {
        if (motor.Misfit is null)
        {
            yield return "The log holds no whole electrical turn. Record for longer, or at a higher speed, or with an encoder.";
        }

        if (motor.Misfit > PoorFit)
        {
            yield return "The log follows a motor's equations poorly. Check the order and the signs of its phases, and its units.";
        }

        if (log.Angle is not null && motor.EncoderRatio is not 1)
        {
            yield return motor.EncoderRatio is { } ratio
                ? $"The encoder's angle was multiplied by {ratio} to make it turn with the voltage."
                : "The encoder's angle does not turn with the voltage, and was not used.";
        }

        if (!motor.R.IsDetermined)
        {
            yield return "R is not determined by this log. Record two or more loads, or two or more speeds under load, "
                + "best at low speed.";
        }

        yield return (motor.L.IsDetermined, motor.Ld) switch
        {
            (true, { } ld) => $"L is that of the q axis. Give RobustEfc the other too: ld: {Literal(ld)}.",
            (true, null) when !motor.Flux.IsDetermined =>
                "L is that along the log's current. With interior magnets it may be Ld, not Lq.",
            (true, null) => "The log does not tell Ld from Lq. If the magnets are interior, record steps of the d current under load.",
            (false, { }) =>
                "The log shows Ld alone, so the line above holds for surface magnets only. For Lq, record steps of the q current.",
            _ => "L is not determined by this log. Record quick steps or a dither in the current, or a load step with an encoder.",
        };

        if (!motor.Flux.IsDetermined)
        {
            yield return "Flux is not determined by this log. Record the motor turning at a good speed, for a while with no load.";
        }
    }

    Quantity? Effect(Unknown unknown, string key, string name, string unit) =>
        motor.Effects.TryGetValue(unknown, out var found) && found.DiffersFromZero ? new(key, name, unit, found) : null;

    static string[] Row(Quantity each) => each.Estimate is { IsDetermined: true } known
        ? [each.Name, each.Unit, Literal(known), $"{known.Uncertainty:g2} ({Percent(known.Doubt)})"]
        : [each.Name, each.Unit, "not determined", ""];

    static string Percent(double share) => share < 1e-4 ? "under 0.01 %" : $"{100 * share:g2} %";

    // The mark does not compile, so a line with a hole in it cannot be pasted unawares.
    static string Literal(Estimate estimate) => estimate switch
    {
        { IsDetermined: false } => "?",
        { Value: < 0.01 } => $"{estimate.Value:0.###e0}",
        _ => $"{estimate.Value:g4}",
    };

    sealed record Quantity(string Key, string Name, string Unit, Estimate Estimate)
    {
        public object ToJson(bool known) =>
            new { Value = known ? Estimate.Value : (double?)null, Uncertainty = known ? Estimate.Uncertainty : (double?)null, Unit };
    }
}
