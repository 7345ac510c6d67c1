using System.CommandLine;
using EfcGen.Tooling.Loading;

namespace EfcGen.Cli;

/// <summary>The argument DESIGN with its option --design. Making one adds both to a command.</summary>
internal sealed class DesignArgument
{
    readonly Argument<string> path = new("DESIGN") { Description = "A .cs file, a project or a project's folder" };
    readonly Option<string?> name = new("--design") { Description = "The class to take, where there are several", HelpName = "NAME" };

    public DesignArgument(Command command)
    {
        command.Arguments.Add(path);
        command.Options.Add(name);
    }

    public IReadOnlyList<LoadedDesign> Load(ParseResult arguments) => DesignLoader.Load(Sources(arguments), Name(arguments));

    public LoadedDesign LoadOne(ParseResult arguments) => DesignLoader.LoadOne(Sources(arguments), Name(arguments));

    public DesignSources Sources(ParseResult arguments) => DesignSources.Open(arguments.GetRequiredValue(path));

    public string? Name(ParseResult arguments) => arguments.GetValue(name);
}
