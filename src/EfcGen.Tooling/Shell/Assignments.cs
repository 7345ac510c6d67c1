using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Tooling.Shell;

/// <summary>Reads an option that takes NAME=VALUE, repeated or joined by commas.</summary>
internal static partial class Assignments
{
    /// <summary>Pairs whose values are whole and not negative.</summary>
    public static Dictionary<string, int> Counts(string option, IEnumerable<string> arguments) => Numbers(option, arguments).ToDictionary(
        pair => pair.Key,
        pair => pair.Value is >= 0 and <= int.MaxValue && pair.Value % 1 == 0
            ? (int)pair.Value
            : throw new UsageException($"{option} needs a whole number of 0 or more for '{pair.Key}'."));

    /// <param name="option">Its name, for messages.</param>
    /// <param name="arguments">Each use of it.</param>
    /// <param name="bare">The name of a value that comes without one, where that is allowed.</param>
    public static Dictionary<string, string> Texts(string option, IEnumerable<string> arguments, string? bare = null)
    {
        Dictionary<string, string> values = [];
        foreach (var pair in arguments.SelectMany(argument => NextPair().Split(argument.TrimEnd(',', ';'))))
        {
            var (name, value) = pair.Split(pair.Contains('=') ? '=' : ':', 2, StringSplitOptions.TrimEntries) switch
            {
                [{ Length: > 0 } left, { Length: > 0 } right] => (left, right),
                [{ Length: > 0 } only] when bare is not null => (bare, only),
                _ => throw new UsageException($"{option} takes NAME=VALUE, not '{pair}'."),
            };
            if (!values.TryAdd(name, value))
            {
                throw new UsageException($"{option} gives {name} twice.");
            }
        }

        return values;
    }

    /// <summary>The same for numbers, which may be written as a product or a quotient: <c>3.3/4096/0.05</c>, <c>pi/180</c>.</summary>
    public static Dictionary<string, double> Numbers(string option, IEnumerable<string> arguments, string? bare = null) =>
        Texts(option, arguments, bare).ToDictionary(pair => pair.Key, pair => Number(option, pair.Value));

    static double Number(string option, string text) => Evaluate(text) is var value && double.IsFinite(value)
        ? value
        : throw new UsageException($"{option} takes a number with a decimal point, such as 0.01, 16/32768 or pi/180, not '{text}'.");

    static double Evaluate(string text) =>
        text.Split('*').SelectMany(part => part.Split('/').Select((factor, index) => (Value: Factor(factor), Divides: index > 0)))
            .Aggregate(1.0, (product, factor) => factor.Divides ? product / factor.Value : product * factor.Value);

    static double Factor(string text) => text.Trim().ToUpperInvariant() switch
    {
        "PI" => Math.PI,
        "-PI" => -Math.PI,
        "2PI" => Math.Tau,
        "TRUE" => 1,
        "FALSE" => 0,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN,
    };

    // A comma starts a new pair only where a name and its sign follow, since a column's title may hold one.
    [GeneratedRegex("[,;](?=[^,;=]+[=:])")]
    private static partial Regex NextPair();
}
