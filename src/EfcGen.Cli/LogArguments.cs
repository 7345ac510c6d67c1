using System.CommandLine;
using EfcGen.Tooling.Shell;
using EfcGen.Verification;

namespace EfcGen.Cli;

/// <summary>The options that say how to read a log. Making one adds them to a command.</summary>
internal sealed class LogArguments
{
    static readonly Dictionary<string, char> Marks = new(StringComparer.OrdinalIgnoreCase)
    {
        ["comma"] = ',',
        ["semicolon"] = ';',
        ["tab"] = '\t',
        [@"\t"] = '\t',
        ["space"] = ' ',
        ["point"] = '.',
        ["dot"] = '.',
    };

    readonly Option<string[]> map = Pairs(
        "--map", "NAME=COLUMN", "The column, by name or number from 1, of an input, a phase (i_a) or the time (t)");
    readonly Option<string[]> scale = Pairs(
        "--scale", "NAME=FACTOR", "value = (cell - offset) * scale, for an input, a vector or a column; 16/32768 will do");
    readonly Option<string[]> offset = Pairs("--offset", "NAME=CELL", "The cell that stands for zero, such as an ADC's 2048");
    readonly Option<double?> rate = NewOption.Number("--rate", "HZ", "The log's sample rate, in place of its time column");
    readonly Option<bool> resample = new("--resample")
    {
        Description = "Bring the log to the design's rate, or to an even one, by linear interpolation",
    };
    readonly Option<string?> separator = new("--separator", "--delimiter")
    {
        Description = "Between cells (default: detected)",
        HelpName = "comma|semicolon|tab|space",
    };
    readonly Option<string?> mark = new("--decimal") { Description = "The decimal mark (default: detected)", HelpName = "point|comma" };
    readonly Option<int?> header = new("--header")
    {
        Description = "The line of the columns' names, or 0 for none (default: detected)",
        HelpName = "LINE",
    };

    public LogArguments(Command command) => Array.ForEach(All, command.Options.Add);

    Option[] All => [map, scale, offset, rate, resample, separator, mark, header];

    /// <summary>An option that takes NAME=VALUE, repeated or joined by commas. <see cref="Assignments"/> reads it.</summary>
    public static Option<string[]> Pairs(string name, string shape, string description) =>
        new(name) { Description = description, HelpName = shape, Arity = ArgumentArity.OneOrMore };

    /// <summary>The first of these options that was given, if any.</summary>
    public string? FirstGiven(ParseResult arguments) => Array.Find(All, option => arguments.GetResult(option) is { Implicit: false })?.Name;

    public LogOptions Read(ParseResult arguments) => new()
    {
        Map = Assignments.Texts(map.Name, arguments.GetValue(map)!),
        Scale = Assignments.Numbers(scale.Name, arguments.GetValue(scale)!, bare: "*"),
        Offset = Assignments.Numbers(offset.Name, arguments.GetValue(offset)!, bare: "*"),
        SampleRate = arguments.GetValue(rate),
        Resample = arguments.GetValue(resample),
        Separator = Character(arguments, separator),
        DecimalMark = Character(arguments, mark),
        HeaderLine = arguments.GetValue(header),
    };

    static char? Character(ParseResult arguments, Option<string?> option) => arguments.GetValue(option) switch
    {
        null => null,
        [var single] => single,
        var name => Marks.TryGetValue(name, out var named)
            ? named
            : throw new UsageException($"{option.Name} takes {option.HelpName}, not '{name}'."),
    };
}
