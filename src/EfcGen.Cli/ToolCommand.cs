using System.CommandLine;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli;

/// <summary>One of the tool's commands: a file in Commands/ and a line in <see cref="Tool"/>.</summary>
/// <param name="name">What is typed.</param>
/// <param name="description">One sentence for the help.</param>
/// <param name="examples">Whole command lines, which end its help.</param>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples { get; } = examples;

    /// <summary>Runs in the invariant culture. It may throw <see cref="UsageException"/> or <see cref="DesignException"/>.</summary>
    public abstract ExitStatus Run(ParseResult arguments, Terminal terminal);

    protected void AddOptions(params Option[] options) => Array.ForEach(options, Options.Add);
}
