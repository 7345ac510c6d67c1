using System.Text.RegularExpressions;
using Xunit;

namespace EfcGen.Testing;

/// <summary>The compilers and the checker that generated C must satisfy.</summary>
public static partial class Toolchains
{
    static readonly string[] Warnings =
        ["-O2", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror", "-ffreestanding"];

    public static IReadOnlyList<string> Compilers { get; } =
    [
        "gcc -std=c89 -Wno-long-long",
        "g++ -std=c++11 -x c++",
        "clang --target=msp430",
        "avr-gcc -mmcu=atmega328p",
        "riscv64-unknown-elf-gcc -march=rv32imc -mabi=ilp32",
        "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb",
        "arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb",
    ];

    /// <summary>Compiles every .c file in the folder to an object beside it, and fails on any warning.</summary>
    public static void CompileStrictly(TempFolder folder, string compiler, params string[] flags)
    {
        var words = compiler.Split(' ');
        Programs.Require(words[0]);
        Programs.Succeed(folder.Path, words[0], [.. words[1..], .. Warnings, .. flags, "-c", .. Sources(folder)]);
    }

    /// <summary>Checks that cppcheck finds no MISRA rule broken in the folder but those that the manual lists as deviations.</summary>
    public static void AssertMisra(TempFolder folder, params string[] flags)
    {
        Programs.Require("cppcheck");
        var deviations = Deviation().Matches(File.ReadAllText(Repository.PathOf("docs", "generated-c.md")))
            .Select(row => row.Groups[1].Value);
        var report = Programs.Run(folder.Path, "cppcheck",
            ["--addon=misra", "--quiet", "--template={id} {file}:{line} {code}", .. flags, .. Sources(folder)]);
        var findings = report.Errors.Split('\n').Where(line => Finding().IsMatch(line)).ToList();

        // Every design shifts a signed value or leaves a macro unused, so silence means that the add-on did not run.
        Assert.NotEmpty(findings);
        findings.RemoveAll(line => deviations.Any(rule => line.StartsWith($"misra-c2012-{rule} ", StringComparison.Ordinal)));
        Assert.True(findings.Count == 0, string.Join('\n', findings.Take(40)));
    }

    static IEnumerable<string> Sources(TempFolder folder) =>
        Directory.GetFiles(folder.Path, "*.c").Select(path => Path.GetFileName(path)).Order();

    [GeneratedRegex(@"^\| (\d+\.\d+) \|", RegexOptions.Multiline)]
    private static partial Regex Deviation();

    [GeneratedRegex(@"^\S+ \S+:\d+ ")]
    private static partial Regex Finding();
}
