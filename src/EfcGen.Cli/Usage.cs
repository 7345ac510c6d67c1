using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli;

/// <summary>The help, and the messages for a wrong command line.</summary>
internal static class Usage
{
    public static void WriteHelp(ParseResult parsed, TextWriter output)
    {
        parsed.Invoke(new() { Output = output, EnableDefaultExceptionHandler = false });
        var command = parsed.CommandResult.Command;
        var examples = command is ToolCommand one
            ? one.Examples
            : command.Subcommands.Cast<ToolCommand>().Select(each => each.Examples[0]);
        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  {example}");
        }

        output.WriteLine();
        output.WriteLine("Exit status: 0 fine; 1 the design has errors or misses its budget; 2 wrong usage or unreadable input.");
    }

    public static void Check(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var advice = $"\nSee 'efcgen {(command is ToolCommand ? command.Name + " " : "")}--help'.";

        // The parser takes an unknown option for the value of an argument, if one is still open.
        var strays = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens)
            .Select(token => token.Value)
            .Where(value => value.StartsWith('-') && !parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash));
        if (strays.Concat(parsed.UnmatchedTokens).FirstOrDefault() is { } unknown)
        {
            throw new UsageException(Describe(unknown, command) + advice);
        }

        if (parsed.Action is not HelpAction && (parsed.Errors.Count > 0 || command is not ToolCommand))
        {
            throw new UsageException(string.Join('\n', parsed.Errors.Select(Describe).Distinct()) + advice);
        }
    }

    // The parser's own words name the command in place of the argument.
    static string Describe(ParseError error) => error.SymbolResult is ArgumentResult { Parent: CommandResult, Tokens: [] } missing
        ? $"{missing.Argument.Name} is missing. {missing.Argument.Description}."
        : error.Message;

    static string Describe(string unknown, Command command) => unknown switch
    {
        ['-', ..] => $"There is no option '{unknown}'."
            + Spelling.Suggest(unknown.Split('=')[0], command.Options.Select(option => option.Name)),
        _ when command is ToolCommand => $"'{unknown}' is one argument too many. "
            + "Put quotes around a path that has a space in it, and commas between an option's values.",
        _ => $"There is no command '{unknown}'.{Spelling.Suggest(unknown, command.Subcommands.Select(each => each.Name))}",
    };
}
