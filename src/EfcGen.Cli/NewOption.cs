using System.CommandLine;
using System.Globalization;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli;

/// <summary>The kinds of option that several commands take.</summary>
internal static class NewOption
{
    public static Option<bool> Json() => new("--json") { Description = "Print the result as JSON" };

    public static Option<bool> Force() => new("--force") { Description = "Replace files that EfcGen did not write" };

    /// <summary>A finite number. The library's own parser would read "1,38" as 138.</summary>
    public static Option<double?> Number(string name, string unit, string description) => new(name)
    {
        Description = description,
        HelpName = unit,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value))
            {
                return value;
            }

            result.AddError($"{name} takes a number ({unit}) with a decimal point and no unit, such as 3.21e-3, not '{text}'.");
            return null;
        },
    };

    /// <summary>A processor's clock in hertz: 64e6, 64M or 64MHz.</summary>
    public static Option<double?> Frequency(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "HZ",
        CustomParser = result =>
        {
            // No processor is slower, so a smaller number is megahertz without its unit.
            const double Slowest = 1000;
            var text = result.Tokens[0].Value;
            var number = text.ToUpperInvariant().Replace(" ", "").Replace("HZ", "")
                .Replace("K", "E3").Replace("M", "E6").Replace("G", "E9");
            if (double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value is >= Slowest and < 1e12)
            {
                return value;
            }

            result.AddError($"{name} takes a frequency of 1 kHz or more, such as 64e6 or 64MHz, not '{text}'.");
            return null;
        },
    };

    /// <summary>A whole number from 1 to <paramref name="most"/>.</summary>
    public static Option<int?> Count(string name, string description, int most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= 1 && value <= most)
            {
                return value;
            }

            result.AddError($"{name} takes a whole number from 1 to {most}, not '{text}'.");
            return null;
        },
    };

    /// <summary>One of a few names, or null where the option is not given.</summary>
    public static Option<string?> Choice(string name, string description, IReadOnlyList<string> choices) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', choices),
        CustomParser = result => Match(result, name, result.Tokens[0].Value, choices),
    };

    /// <summary>Any of a few names, repeated or joined by commas. It is empty where the option is not given.</summary>
    public static Option<string[]> Choices(string name, string description, IReadOnlyList<string> choices) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', choices),
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
            [.. result.Tokens.SelectMany(token => token.Value.Split(','))
                .Select(text => Match(result, name, text, choices)).Distinct()],
    };

    static string Match(System.CommandLine.Parsing.ArgumentResult result, string name, string text, IReadOnlyList<string> choices)
    {
        var match = choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (match is null)
        {
            result.AddError($"{name} takes {string.Join(", ", choices)}, not '{text}'.{Spelling.Suggest(text, choices)}");
        }

        return match ?? text;
    }
}
