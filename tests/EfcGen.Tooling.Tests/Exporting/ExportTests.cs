using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Loading;

namespace EfcGen.Tooling.Tests.Exporting;

public sealed class ExportTests : IDisposable
{
    const string Source = """
        using EfcGen;

        [FixedPoint(SampleRate = 1000)]
        public partial class Servo
        {
            [Tunable(1, 9)] public int Steps = 2;
            [Tunable(0.01, 0.5, Unit = "<\"µ\">")] public double Rate = 0.1;
            [Limit(-8, 8), Watch(Unit = "V")] double level;

            [return: Output("Duty", Min = 0, Max = 1, RawMin = 0, RawMax = 4250)]
            public (double Duty, Angle Turn) Step([Input(-8, 8, Unit = "V", RawMin = 4095, RawMax = 0)] double x, Angle turn, bool on)
            {
                level += Rate * ((on ? x : Steps) - level);
                return (0.5 + level / 16, turn + turn);
            }

            [Entry] public double Halve([Input(1)] double plus) => level = 0.5 * level + plus;
        }
        """;

    // The assembler's absolute symbols give the offsets that the real compiler chose.
    const string Firmware = """
        #include <stddef.h>
        #include "servo_q15.h"
        servo_q15_t servo;
        servo_q15_params_t params;
        servo_q15_out_t out;
        char other[3];
        int main(void)
        {
            static servo_q15_in_t in;
            __asm__(".set at_level, servo + %c0; .set at_rate, params + %c1; .set at_turn, out + %c2"
                : : "i"(offsetof(servo_q15_t, level)), "i"(offsetof(servo_q15_params_t, rate)), "i"(offsetof(servo_q15_out_t, turn)));
            servo_q15_step(&servo, &in, &out);
            return 0;
        }
        """;

    readonly TempFolder folder = new();

    string Design => folder.Write("Servo.cs", Source);

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData(NumberFormat.Q15)]
    [InlineData(NumberFormat.Q31)]
    internal void FMPy_finds_the_fmu_valid_and_its_run_equals_the_twins(NumberFormat format)
    {
        Programs.Require("gcc", "fmpy");
        double[][] inputs = [.. Enumerable.Range(0, 60).Select(k => new[] { 9 * Math.Sin(k / 7.0), 0.37 * k - 9, k % 20 < 15 ? 1 : 0 })];

        // Each input is held over a communication step of two samples, since FMPy interpolates between rows.
        var rows = inputs.SelectMany((row, k) => new[] { k - 0.25, k + 0.25 }.Select(time => FormattableString.Invariant(
            $"{0.002 * time},{row[0]},{row[1]},{row[2]}")));
        folder.Write("in.csv", string.Join('\n', rows.Prepend("time,x,turn,on")));
        CommandLine.Succeed("export", Design, "--fmu", folder.PathOf("servo.fmu"), "--format", format.ToString());

        Assert.Contains("No problems found", Programs.Succeed(folder.Path, "fmpy", "validate", "servo.fmu"));
        Programs.Succeed(
            folder.Path, "fmpy", "simulate", "servo.fmu", "--input-file", "in.csv", "--output-file", "out.csv", "--stop-time", "0.12",
            "--output-interval", "0.002", "--start-values", "rate", "0.3", "call_halve", "2", "halve.plus", "0.25");

        var lines = File.ReadAllLines(folder.PathOf("out.csv"));
        var twin = DesignLoader.LoadOne(DesignSources.Open(Design)).CreateTwin(format);
        twin.Tune(1, 0.3);
        Assert.Equal("\"time\",\"duty\",\"out_turn\",\"halve.result\"", lines[0]);
        Assert.True(lines.Length >= inputs.Length + 2);
        foreach (var (row, line) in inputs.Zip(lines.Skip(2)))
        {
            var expected = new double[3];
            twin.RunEntry(0, [0.25], expected.AsSpan(2));
            twin.Run(row, expected.AsSpan(0, 2));
            twin.Run(row, expected.AsSpan(0, 2));
            Assert.Equal(expected, line.Split(',')[1..].Select(Number), (a, b) => Math.Abs(a - b) < 1e-11);
        }
    }

    [SkippableTheory]
    [InlineData("arm-none-eabi", "-mcpu=cortex-m3 -mthumb -nostdlib -Wl,-e,main", "q15")]
    [InlineData("avr", "-mmcu=atmega328p", "q31")]
    public void The_a2l_has_the_addresses_that_the_compiler_chose_and_tunes_only_the_params(string toolchain, string flags, string format)
    {
        var elf = Link(toolchain, flags, format);
        string Address(string name) => "0x" + (Convert.ToInt64(
            Regex.Match(Programs.Succeed(folder.Path, $"{toolchain}-nm", elf), $@"(\w+) \w at_{name}").Groups[1].Value, 16) % 0x800000)
            .ToString("X", CultureInfo.InvariantCulture);

        CommandLine.Succeed(
            "export", Design, "--a2l", folder.PathOf("servo.a2l"), "--elf", elf, "--instance", "servo", "--params", "params",
            "--inputs", "in", "--outputs", "out");

        var text = Regex.Replace(File.ReadAllText(folder.PathOf("servo.a2l")), @"\s+", " ");
        Assert.Matches($"MEASUREMENT servo.level \"\" SLONG Conversion.servo.level 1 0 \\S+ \\S+ ECU_ADDRESS {Address("level")} ", text);
        Assert.Matches($"MEASUREMENT out.turn [^/]* ECU_ADDRESS {Address("turn")} ", text);
        Assert.Matches($"CHARACTERISTIC params.rate \"\" VALUE {Address("rate")} Scalar_\\w+ 0 Conversion.params.rate 0.01 0.5 ", text);
        Assert.DoesNotContain("CHARACTERISTIC servo", text);
        Assert.Contains("\"<\\\"µ\\\">\" COEFFS_LINEAR", text);
        var conversion = Regex.Match(text, @"COMPU_METHOD Conversion.in.x [^/]* COEFFS_LINEAR (\S+) (\S+)").Groups;
        Assert.Equal(-8, 4095 * Number(conversion[1].Value) + Number(conversion[2].Value), 1e-9);
    }

    [SkippableFact]
    public void A_wrong_symbol_or_file_is_named_and_nothing_is_written()
    {
        var elf = Link("arm-none-eabi", "-mthumb -mcpu=cortex-m3 -nostdlib -Wl,-e,main", "q15");
        File.WriteAllBytes(folder.PathOf("cut.elf"), File.ReadAllBytes(elf)[..200]);
        (string Elf, string Symbols, string Message)[] faults =
        [
            (elf, "--instance serv", "has no variable 'serv'. It must be global or static, and used. Did you mean 'servo'?"),
            (elf, "--instance other", "'other' has 3 bytes"),
            (elf, "--instance servo --params servo", "name the same memory"),
            (Design, "--instance servo", "is not an ELF file"),
            (folder.PathOf("cut.elf"), "--instance servo", "ELF file"),
        ];

        foreach (var (file, symbols, message) in faults)
        {
            var result = CommandLine.Run(["export", Design, "--a2l", folder.PathOf("servo.a2l"), "--elf", file, .. symbols.Split(' ')]);
            Assert.Contains(message, result.Errors);
            Assert.Equal((2, false), (result.ExitCode, File.Exists(folder.PathOf("servo.a2l"))));
        }
    }

    static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    string Link(string toolchain, string flags, string format)
    {
        Programs.Require($"{toolchain}-gcc");
        CommandLine.Succeed("generate", Design, "-o", folder.Path);
        folder.Write("main.c", Firmware.Replace("q15", format).Replace("%c", toolchain == "avr" ? "%" : "%c").Replace("; .set", "\\n.set"));
        Programs.Succeed(folder.Path, $"{toolchain}-gcc",
            [.. flags.Split(' '), "-O1", "-fno-common", "main.c", $"servo_{format}.c", "-lgcc", "-o", "main.elf"]);
        return folder.PathOf("main.elf");
    }
}
