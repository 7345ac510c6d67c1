using EfcGen.Compiler.Emit.Text;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Scaffolding;

/// <summary><c>efcgen new</c>: a folder with a project for one motor.</summary>
internal sealed record NewProject(string Folder, Datasheet Datasheet, double Rate, double MaxCurrent, double MaxVoltage)
{
    const string PackageFolder = "packages";

    /// <summary>Each observer's block, by its name in reports.</summary>
    public static IReadOnlyDictionary<string, Type> Observers { get; } = new Dictionary<string, Type>
    {
        ["efc"] = typeof(Blocks.Efc),
        ["efc-linear"] = typeof(Blocks.LinearEfc),
        ["robust-efc"] = typeof(Blocks.RobustEfc),
        ["ortega"] = typeof(Blocks.Ortega),
        ["kalman"] = typeof(Blocks.Kalman),
        ["active-flux"] = typeof(Blocks.ActiveFlux),
    };

    public string? Observer { get; init; }

    public bool IsDrive { get; init; }

    public bool IsController { get; init; }

    public ControllerOptions Controller { get; init; } = new();

    public double? MaxRpm { get; init; }

    public double? Inertia { get; init; }

    public ExitStatus Create(Terminal terminal)
    {
        var folder = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(Folder.Length > 0 ? Folder : throw new UsageException("NAME is empty.")));
        var name = DesignName.Of(folder);
        Derived[] motor = [Datasheet.Resistance(), Datasheet.Inductance(), Datasheet.FluxLinkage()];
        var conversions = motor.Select(each => each.Conversion).OfType<string>().ToList();
        var site = Site(new(motor[0].Value, motor[1].Value, motor[2].Value));
        var source = DesignName.Apply(name, IsController ? Controller.Source(site, conversions) : Source(site, conversions));
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new UsageException($"'{Folder}' already exists, and nothing was written. Choose another name.");
        }

        var config = PackageSource.ConfigAbove(folder);
        var package = config is null ? PackageSource.Carried : null;
        Write(folder, name, source, package);

        conversions.ForEach(terminal.Out.WriteLine);
        foreach (var doubt in site.Doubts().Concat(IsController ? Controller.Doubts(site) : []))
        {
            terminal.Error.WriteLine($"warning: {doubt}");
        }

        if (config is null && package is null)
        {
            terminal.Error.WriteLine(
                $"If none of your NuGet feeds has {PackageSource.FileName}, add '--source FOLDER' to the first build.");
        }

        WriteNextSteps(name, terminal.Out);
        return ExitStatus.Fine;
    }

    Installation Site(Blocks.Motor motor)
    {
        const string NeedsPairs = "needs --pole-pairs (half the number of magnet poles).";
        var lacksPairs = Datasheet.PolePairs is null;
        (bool Wrong, string Complaint)[] checks =
        [
            (IsController && IsDrive, "--controller and --drive each make a whole drive. Keep one."),
            (IsController && Observer is not null, "--controller has an observer of its own. Leave out --observer."),
            (!IsController && Controller.FirstGiven is not null, $"{Controller.FirstGiven} needs --controller."),
            (lacksPairs && IsController, $"--controller {NeedsPairs}"),
            (lacksPairs && IsDrive, $"--drive {NeedsPairs}"),
            (lacksPairs && MaxRpm is not null, $"--max-rpm {NeedsPairs}"),
            (Inertia is not null && !IsDrive && !IsController, "--inertia tunes the speed loop, and needs --drive or --controller."),
        ];
        if (Array.Find(checks, check => check.Wrong).Complaint is { } complaint)
        {
            throw new UsageException(complaint);
        }

        return new(
            motor,
            Datasheet.PolePairs,
            Figures.Positive("--rate", Rate),
            Figures.Positive("--max-current", MaxCurrent),
            Figures.Positive("--max-voltage", MaxVoltage),
            MaxRpm is { } rpm ? Figures.Positive("--max-rpm", rpm) : null,
            Inertia is { } inertia ? Figures.Positive("--inertia", inertia) : null);
    }

    string Source(Installation site, List<string> conversions) => TextTemplate.Render("templates/project/design.cs.sbn", new
    {
        Observer = Observers[Observer ?? "efc"].Name,
        Conversions = conversions,
        R = Figures.Literal(site.Motor.R),
        L = Figures.Literal(site.Motor.L),
        Flux = Figures.Literal(site.Motor.Flux),
        site.PolePairs,
        Rate = Figures.Literal(Rate),
        MaxCurrent = Figures.Literal(MaxCurrent),
        MaxVoltage = Figures.Literal(MaxVoltage),
        MaxSpeed = Figures.Literal(Figures.Round(site.MaxSpeed, 4)),
        Drive = IsDrive ? DriveTuning.For(site, site.PolePairs!.Value) : null,
    });

    static void Write(string folder, string name, string source, string? package)
    {
        var project = TextTemplate.Render(
            "templates/project/project.csproj.sbn",
            new { Dotnet = Environment.Version.Major, Product.Version, CarriesPackage = package is not null });
        OutputFile.Write(Path.Combine(folder, name + ".cs"), source);
        OutputFile.Write(Path.Combine(folder, name + ".csproj"), project);
        OutputFile.Write(Path.Combine(folder, ".gitignore"), "bin/\nobj/\n");
        OutputFile.Write(Path.Combine(folder, ".gitattributes"), "generated/** text eol=lf\n*.nupkg binary\n");
        if (package is not null)
        {
            var feed = Directory.CreateDirectory(Path.Combine(folder, PackageFolder));
            File.Copy(package, Path.Combine(feed.FullName, PackageSource.FileName));
        }
    }

    void WriteNextSteps(string name, TextWriter output)
    {
        var path = Folder.All(each => char.IsLetterOrDigit(each) || "/\\._-:".Contains(each)) ? Folder : $"\"{Folder}\"";
        (string Command, string Effect)[] steps =
        [
            ($"dotnet build {path}", $"writes generated/{Identifiers.Snake(name)}_q15.h and .c, and the same in Q31"),
            ($"efcgen verify {path}", "measures the quantization error"),
            ($"efcgen simulate {path}", IsController ? "runs it through starts, jams and braking" : "runs it against a simulated motor"),
            ($"efcgen bench {path}", "counts its cycles on emulated chips"),
        ];
        output.WriteLine($"Created {Path.Combine(Folder, name + ".cs")} and its project. Next:");
        foreach (var (command, effect) in steps)
        {
            output.WriteLine($"  {command.PadRight(steps.Max(step => step.Command.Length))}  # {effect}");
        }
    }
}
