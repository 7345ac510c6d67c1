using System.Text.Json.Nodes;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis.CSharp;

namespace EfcGen.Tooling.Loading;

/// <summary>Asks the SDK's MSBuild what a project compiles. That takes no restore and writes nothing.</summary>
internal static class ProjectReader
{
    static readonly string[] SourceQuery =
    [
        "-target:AddImplicitDefineConstants",
        "-getProperty:AssemblyName,DefineConstants,LangVersion,CheckForOverflowUnderflow,NoWarn,EfcGenLive",
        "-getItem:Compile,Using,PackageReference,ProjectReference,Reference,FrameworkReference",
    ];

    static readonly string[] References = ["PackageReference", "ProjectReference", "Reference", "FrameworkReference"];

    public static DesignSources Read(string path) => Sources(Evaluate(path), path, only: null);

    /// <summary>The project as the context of one file, or null where it does not compile that file with EfcGen.</summary>
    public static DesignSources? ReadFor(string file, string path)
    {
        var evaluated = Evaluate(path);
        var usesEfcGen = Referenced(evaluated.Facts).Any(name => name.Contains("EfcGen", StringComparison.OrdinalIgnoreCase));
        return usesEfcGen && Files(evaluated.Facts, file).Contains(file) ? Sources(evaluated, path, file) : null;
    }

    static (string[] Project, JsonNode Facts) Evaluate(string path)
    {
        string[] project = [Path.GetFullPath(path)];
        var answer = Ask(project, SourceQuery);
        if (answer.ExitCode != 0 && FirstFramework(project) is { } framework)
        {
            project = [.. project, $"-property:TargetFramework={framework}"];
            answer = Ask(project, SourceQuery);
        }

        return (project, Parse(answer, path));
    }

    // The file that the user named keeps that spelling, for messages.
    static IEnumerable<string> Files(JsonNode facts, string? named) => Items(facts, "Compile")
        .Select(item => (string)item["FullPath"]!)
        .Distinct()
        .Select(file => named is not null && OutputFile.Resolve(file) == OutputFile.Resolve(named) ? named : file);

    static IEnumerable<string> Referenced(JsonNode facts) =>
        References.SelectMany(kind => Items(facts, kind)).Select(item => (string)item["Identity"]!);

    static DesignSources Sources((string[] Project, JsonNode Facts) evaluated, string path, string? only)
    {
        var (project, facts) = evaluated;
        string Property(string name) => (string)facts["Properties"]![name]!;
        var language = new CSharpParseOptions(
            LanguageVersionFacts.TryParse(Property("LangVersion"), out var version) ? version : LanguageVersion.Preview,
            preprocessorSymbols: Property("DefineConstants").Split(';', ',', ' ').Where(SyntaxFacts.IsValidIdentifier));
        var hasLibraries = Referenced(facts).Any(name => name is not ("EfcGen" or "Microsoft.NETCore.App"));
        return new(
            Property("AssemblyName"),
            [
                .. Files(facts, only).Select(file => DesignSources.Parse(DesignSources.ReadText(file), language, file)),
                DesignSources.GlobalUsings(Items(facts, "Using").Select(UsingOf).Distinct(), language),
            ],
            Warnings.Silence(DesignSources.Library.WithOverflowChecks(IsTrue(Property("CheckForOverflowUnderflow"))), Property("NoWarn")),
            hasLibraries ? () => FindLibraries(project, path) : null)
        {
            OnlyFile = only,
            WantsLiveLink = IsTrue(Property("EfcGenLive")),
            PackageVersion = (string?)Items(facts, "PackageReference")
                .FirstOrDefault(item => (string)item["Identity"]! == "EfcGen")?["Version"],
        };
    }

    static string[] FindLibraries(string[] project, string path) =>
    [
        .. Items(Parse(Ask(project, "-restore", "-target:ResolveReferences", "-getItem:ReferencePath"), path), "ReferencePath")
            .Where(item => (string?)item["FrameworkReferenceName"] != "Microsoft.NETCore.App" && (string)item["Filename"]! != "EfcGen")
            .Select(item => (string)item["FullPath"]!),
    ];

    // A project with several frameworks has no targets of its own until one is chosen.
    static string? FirstFramework(string[] project) => Ask(project, "-getProperty:TargetFrameworks") is { ExitCode: 0 } answer
        ? answer.Out.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).FirstOrDefault()
        : null;

    static string UsingOf(JsonNode item) =>
        (IsTrue((string?)item["Static"]) ? "static " : "")
        + ((string?)item["Alias"] is { Length: > 0 } alias ? $"{alias} = " : "")
        + $"global::{item["Identity"]}";

    static bool IsTrue(string? value) => "true".Equals(value, StringComparison.OrdinalIgnoreCase);

    static IEnumerable<JsonNode> Items(JsonNode facts, string kind) => facts["Items"]![kind]!.AsArray().OfType<JsonNode>();

    static ProgramOutput Ask(string[] project, params string[] query) => ExternalProgram.Run(
        "dotnet",
        ["msbuild", "-nologo", "-nodeReuse:false", .. project, .. query],
        Path.GetDirectoryName(project[0])!,
        TimeSpan.FromMinutes(10));

    // The first use of an SDK prints a greeting above the JSON.
    static JsonNode Parse(ProgramOutput answer, string path) =>
        answer.ExitCode == 0 && answer.Out.IndexOf('{', StringComparison.Ordinal) is >= 0 and var start
            ? JsonNode.Parse(answer.Out[start..])!
            : throw new UsageException(
                $"MSBuild cannot read '{path}':\n{(answer.Error.Length > 0 ? answer.Error : answer.Out).Trim()}");
}
