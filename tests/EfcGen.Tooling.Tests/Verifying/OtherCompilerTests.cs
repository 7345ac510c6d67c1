namespace EfcGen.Tooling.Tests.Verifying;

/// <summary>The self-test under compilers that share nothing with GCC or Clang.</summary>
public sealed class OtherCompilerTests(OtherCompilerTests.Vectors vectors) : IClassFixture<OtherCompilerTests.Vectors>
{
    // The simulator's interface is a byte of memory: 'p' prints the next byte written, and 's' stops.
    const string Stm8Main = """
        unsigned long pump_q15_selftest(void);
        #define SIMULATOR (*(volatile unsigned char *)0x7FFF)
        void main(void)
        {
            const char *text = pump_q15_selftest() == 0 ? "PASS\n" : "FAIL\n";
            while (*text) { SIMULATOR = 'p'; SIMULATOR = *text++; }
            SIMULATOR = 's';
        }
        """;

    string Folder => vectors.Folder.Path;

    [SkippableTheory]
    [InlineData("pump_q15")]
    [InlineData("pump_q31")]
    public void The_self_test_passes_under_tcc(string name)
    {
        Programs.Require("tcc");

        Assert.StartsWith("PASS", Programs.Succeed(Folder, "tcc", $"{name}.c", "-run", $"{name}_selftest.c"));
    }

    [SkippableFact]
    public void The_self_test_passes_under_sdcc_on_a_simulated_stm8()
    {
        Programs.Require("sdcc", "sstm8", "timeout");
        vectors.Folder.Write("main.c", Stm8Main);
        string[] parts = ["main", "pump_q15", "pump_q15_selftest"];
        foreach (var part in parts)
        {
            Programs.Succeed(Folder, "sdcc", "-mstm8", "-DEFC_SELFTEST_NO_MAIN", "-c", $"{part}.c");
        }

        Programs.Succeed(Folder, "sdcc", ["-mstm8", .. parts.Select(part => $"{part}.rel"), "-o", "main.ihx"]);
        var run = Programs.Succeed(Folder, "timeout", "60", "sstm8", "-I", "if=rom[0x7fff]", "-e", "run", "-e", "quit", "main.ihx");

        Assert.Contains("PASS", run);
    }

    public sealed class Vectors : IDisposable
    {
        public Vectors() => CommandLine.Succeed("verify", Designs.Pump, "--samples", "200", "--vectors", Folder.Path);

        public TempFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
