namespace EfcGen.Tooling.Tests;

public class UsageTests
{
    [Theory]
    [InlineData("new")]
    [InlineData("generate")]
    [InlineData("verify")]
    [InlineData("simulate")]
    [InlineData("bench")]
    [InlineData("identify")]
    [InlineData("paper")]
    public void Every_command_has_help_whose_examples_are_correct_usage(string command)
    {
        var help = CommandLine.Succeed(command, "--help");
        var examples = help.Split("Examples:\n")[1].Split("\n\n")[0].Split('\n', StringSplitOptions.TrimEntries);

        Assert.Contains(examples[0], CommandLine.Succeed("--help"), StringComparison.Ordinal);
        Assert.All(examples, example => Assert.StartsWith($"efcgen {command}", example, StringComparison.Ordinal));
        Assert.All(
            examples.SelectMany(example => example.Split(' ')).Where(word => word.StartsWith("--", StringComparison.Ordinal)),
            option => Assert.Matches($@"(?m)^  (-\w, )?{option}\b", help));
    }

    [Theory]
    [InlineData("verfy x.cs", "Did you mean 'verify'?")]
    [InlineData("benchmark", "Did you mean 'bench'?")]
    [InlineData("gen --help", "Did you mean 'generate'?")]
    [InlineData("bench x.cs --jsno", "Did you mean '--json'?")]
    [InlineData("bench --jsno x.cs", "Did you mean '--json'?")]
    [InlineData("bench x.cs --target cortex-m4", "Did you mean 'cortex-m4f'?")]
    [InlineData("bench x.cs --samples 0", "--samples takes a whole number")]
    [InlineData("bench my pump.cs", "Put quotes around")]
    [InlineData("bench", "DESIGN is missing. A .cs file")]
    [InlineData("bench x.cs --target cortex-m0 cortex-m3", "commas between")]
    [InlineData("bench nowhere.cs", "There is no file or folder 'nowhere.cs'")]
    [InlineData("new X --r 1,38 --l 1e-3 --flux 0.1 --rate 1e4 --max-current 1 --max-voltage 24", "not '1,38'")]
    [InlineData("", "Commands:")]
    public void Wrong_usage_ends_with_status_2_and_says_what_is_wrong(string line, string message)
    {
        var result = CommandLine.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
    }
}
