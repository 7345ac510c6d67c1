using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Simulating;
using EfcGen.Verification;
using EfcGen.Verification.Measuring;
using EfcGen.Verification.Stimuli;

namespace EfcGen.Tooling.Verifying;

/// <summary><c>efcgen verify</c>.</summary>
internal sealed record VerifyJob
{
    public const string Motor = "motor", Sweeps = "sweeps";

    public string? Trace { get; init; }

    public LogOptions Log { get; init; } = new();

    /// <summary>Without a trace: <see cref="Motor"/>, <see cref="Sweeps"/>, or null for whichever suits the design.</summary>
    public string? BuiltIn { get; init; }

    /// <summary>The length of the sweeps.</summary>
    public int? Samples { get; init; }

    public ComparisonOptions Options { get; init; } = new();

    /// <summary>None means all of the design's.</summary>
    public IReadOnlyList<string> Formats { get; init; } = [];

    public string? ReportFile { get; init; }

    public string? VectorFolder { get; init; }

    public int VectorSteps { get; init; } = Vectors.DefaultSteps;

    /// <summary>Whether a warning is a failure.</summary>
    public bool Strict { get; init; }

    public bool Force { get; init; }

    public bool Json { get; init; }

    public ExitStatus Run(LoadedDesign design, Terminal terminal)
    {
        var outputs = new Outputs(Force, Trace, design.Design.Place?.Path);
        outputs.Claim("--report", ReportFile);
        if (VectorFolder is not null)
        {
            var names = Chosen(design).Intersect(design.TwinFormats).SelectMany(format => Vectors.Files(design, format)).ToList();
            if (names.Count == 0)
            {
                throw new UsageException("--vectors needs Q15 or Q31: a float's last bits depend on the C compiler.");
            }

            names.ForEach(name => outputs.Claim("--vectors", Path.Combine(VectorFolder, name)));
        }

        Findings findings;
        try
        {
            findings = Measure(design, outputs, terminal);
        }
        catch (ArgumentException wrong) when (wrong.ParamName is null)
        {
            throw new UsageException(wrong.Message);
        }
        catch (ReferenceException fault)
        {
            throw new DesignException([fault.Message]);
        }

        if (Json)
        {
            terminal.WriteJson(findings);
            new Verdict(findings).Misses.ToList().ForEach(terminal.Error.WriteLine);
        }
        else
        {
            Summary.Write(findings, terminal);
        }

        findings.Warnings.ToList().ForEach(warning => terminal.Error.WriteLine($"warning: {warning}"));
        return findings.Passed ? ExitStatus.Fine : ExitStatus.Failed;
    }

    static Plant PlantOf(MotorStimulus motor, Lane lane, Held held)
    {
        var plant = motor.CoupledTo(Conditioned.ReferenceOf(lane, held));
        return copy => plant(new Conditioned(copy, lane, held, quantise: false));
    }

    Findings Measure(LoadedDesign design, Outputs outputs, Terminal terminal)
    {
        var formats = Chosen(design);
        var motor = BuiltIn == Sweeps || Samples is not null ? null : MotorStimulus.For(design);
        using var session = new Session(formats.Select(design.CreateTwin), StimulusFor(design, motor), Options);
        var inLoop = Trace is null && motor is { IsDrive: true };
        var attributions = formats.Zip(session.Lanes, (format, lane) => new Attribution(
            design.Programs.Single(program => program.Format == format),
            lane,
            inLoop ? PlantOf(motor!, lane, session.Held) : null)).ToList();
        var limits = design.Design.States.Any(state => state.Limit is not null) || design.Design.Outputs.Any(port => port.Range is not null)
            ? new PlainRun(design.Plain.Value)
            : null;
        var report = ReportFile is null ? null : new Report(session);
        var vectors = session.Lanes.Where(lane => VectorFolder is not null && lane.Twin is not FloatTwin)
            .Select(lane => new Vectors(lane, VectorSteps)).ToList();

        using (var progress = new Progress(terminal, "Verifying"))
        {
            while (session.Step())
            {
                foreach (var attribution in attributions)
                {
                    attribution.Watch(session.Samples - session.Skipped);
                }

                limits?.Follow(session.Lanes[0]);
                report?.Watch();
                vectors.ForEach(each => each.Watch());
                if (session.Samples % 1024 == 0)
                {
                    progress.Report(session.Progress, $"{session.Samples} samples");
                }
            }
        }

        var findings = Findings.Of(session.Result(), attributions, inLoop);
        if (Trace is not null && motor is { IsDrive: true })
        {
            var caution = $"{design.Name} steers a motor, but a log does not answer its voltages, so any rounding may grow without "
                + "limit. Without --trace it is measured in closed loop.";
            findings = findings with { Warnings = [.. findings.Warnings, caution] };
        }

        findings = findings with { Warnings = [.. findings.Warnings, .. limits?.RangesLeft(design.Design) ?? []] };
        findings = findings with { Passed = findings.Passed && !(Strict && findings.Warnings.Count + design.Warnings.Count > 0) };
        if (report is not null)
        {
            outputs.Write(ReportFile!, report.Render(findings with { Warnings = [.. design.Warnings, .. findings.Warnings] }));
            terminal.Error.WriteLine($"Wrote {ReportFile}.");
        }

        foreach (var prefix in vectors.Select(each => Path.Combine(VectorFolder!, each.Write(VectorFolder!, design, outputs))))
        {
            terminal.Error.WriteLine($"Wrote {prefix}_vectors.csv and a self-test: build {prefix}_selftest.c with {prefix}.c.");
        }

        return findings;
    }

    List<NumberFormat> Chosen(LoadedDesign design)
    {
        static bool Is(NumberFormat format, string name) => format.ToString().Equals(name, StringComparison.OrdinalIgnoreCase);
        if (Formats.FirstOrDefault(name => !design.Formats.Any(format => Is(format, name))) is { } missing)
        {
            throw new UsageException($"{design.Name} is not compiled to {missing}: add it to Formats in its [FixedPoint].");
        }

        return [.. design.Formats.Where(format => Formats.Count == 0 || Formats.Any(name => Is(format, name)))];
    }

    Stimulus StimulusFor(LoadedDesign design, MotorStimulus? motor) => motor switch
    {
        _ when Trace is not null => Stimulus.FromLog(Trace, Log),
        { IsDrive: true } => Stimulus.InLoop(motor.Description, motor.CoupledTo, motor.Samples),
        not null => Stimulus.FromRows(motor.Inputs(design.CreateReference()), motor.Description),
        _ when BuiltIn == Motor => throw new UsageException(
            $"{design.Name} cannot be wired to a simulated motor; 'efcgen simulate' says why. Use --stimulus {Sweeps}."),
        _ => Stimulus.Sweeps(Samples ?? Stimulus.DefaultSamples),
    };
}
