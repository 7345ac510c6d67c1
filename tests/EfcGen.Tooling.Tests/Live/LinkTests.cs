using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Tooling.Timing;
using Xunit.Abstractions;

namespace EfcGen.Tooling.Tests.Live;

/// <summary>The link's C on its own.</summary>
public sealed class LinkTests(HostFirmware firmware, ITestOutputHelper output) : IClassFixture<HostFirmware>
{
    [SkippableFact]
    public void No_noise_and_no_hostile_request_corrupts_memory_or_changes_a_tunable()
    {
        var program = firmware.Build("q15", Repository.PathOf("tests", "EfcGen.Tooling.Tests", "Live", "fuzz.c"));

        var counts = Programs.Succeed(firmware.Folder.Path, program).Split(' ')
            .Select(each => int.Parse(each, CultureInfo.InvariantCulture));

        // Whole requests do get through: these are the changes and the replies.
        Assert.All(counts, count => Assert.InRange(count, 200, 100_000));
    }

    [SkippableFact]
    public void Every_compiler_takes_two_links_in_one_unit_without_a_warning()
    {
        using var folder = new TempFolder();
        folder.Write("unity.c", $"""
            #include "{firmware.Folder.PathOf("meter_q15_live.c")}"
            #include "{firmware.Folder.PathOf("meter_float32_live.c")}"

            """);

        foreach (var compiler in Toolchains.Compilers)
        {
            Toolchains.CompileStrictly(folder, compiler);
        }
    }

    [SkippableTheory]
    [InlineData(Core.M0, 95)]
    [InlineData(Core.M3, 60)]
    [InlineData(Core.M4, 60)]
    internal void It_takes_under_2_KB_and_a_sample_of_four_channels_is_quick(Core core, int limit)
    {
        Programs.Require("arm-none-eabi-gcc");
        string Run(string tool, params string[] arguments) => Programs.Succeed(firmware.Folder.Path, $"arm-none-eabi-{tool}", arguments);
        string Compile(string source)
        {
            Run("gcc", "-O2", "-mthumb", $"-mcpu=cortex-{core}".ToLowerInvariant(), "-c", source, "-o", "link.o");
            return "link.o";
        }

        // A running capture of four channels never reaches the function that attends to all else, so that is cut short.
        var quick = firmware.Folder.Write("quick.c", Regex.Replace(
            File.ReadAllText(firmware.Folder.PathOf("meter_q15_live.c")), @"_attend\(\w+ \*link\)\s*\{", "$0 link->quick = 0u; return;"));

        var flash = int.Parse(Run("size", Compile("meter_q15_live.c")).Split('\n')[1].Split('\t')[0], CultureInfo.InvariantCulture);
        var listing = new ThumbListing(Run("objdump", "-d", "-z", "-j", ".text", Compile(quick)));
        var cycles = new LongestPath(listing, core) { IsAligned = true }.Of("meter_q15_live_sample");

        output.WriteLine($"{core}: {flash} bytes, {cycles} cycles");
        Assert.InRange(flash, 500, 2047);
        Assert.InRange(cycles, 40, limit - 1);
    }
}
