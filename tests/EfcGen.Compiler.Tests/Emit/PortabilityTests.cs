using System.Text.RegularExpressions;

namespace EfcGen.Compiler.Tests.Emit;

/// <summary>What vendors' toolchains ask of the C, checked on every example and on the awkward designs.</summary>
public partial class PortabilityTests
{
    public static TheoryData<string> Compilers => [.. Toolchains.Compilers];

    static IEnumerable<TestDesign> Designs => TestDesign.Examples.Concat(AwkwardDesigns.All);

    static Dictionary<string, string> Files => Designs.SelectMany(design => design.Files).ToDictionary();

    [SkippableTheory]
    [MemberData(nameof(Compilers))]
    public void No_compiler_warns(string compiler)
    {
        using var folder = TempFolder.With(Files);
        Toolchains.CompileStrictly(folder, compiler);
    }

    [SkippableFact]
    public void Only_the_documented_MISRA_rules_are_broken()
    {
        // The checker is slow, so it gets one configuration. PrinterTests has it check the helpers in others.
        using var folder = TempFolder.With(Files);
        Toolchains.AssertMisra(folder, "-DEFC_PORTABLE");
    }

    [Fact]
    public void At_most_a_quarter_of_an_example_s_locals_are_numbered()
    {
        foreach (var (name, text) in TestDesign.Examples.SelectMany(design => design.Files).Where(file =>
            file.Key.EndsWith(".c", StringComparison.Ordinal)))
        {
            var locals = Local().Matches(text[text.IndexOf("_init(", StringComparison.Ordinal)..]).Select(match => match.Groups[1].Value)
                .ToList();
            var numbered = locals.FindAll(local => local.Split('_')[^1].All(char.IsDigit));
            Assert.True(4 * numbered.Count <= locals.Count, $"{name} has {locals.Count} locals, among them {string.Join(", ", numbered)}.");
        }
    }

    [SkippableFact]
    public void The_C_equals_the_twins_on_hostile_input()
    {
        foreach (var design in Designs)
        {
            design.AssertCEqualsTwins();
        }
    }

    [SkippableTheory]
    [InlineData("_q15.", "^$")]
    [InlineData("_q31.", "^(__aeabi_(lmul|llsl|llsr|lasr))?$")]
    public void On_the_Cortex_M0_an_object_needs_no_library_but_for_64_bit_arithmetic(string format, string allowed)
    {
        using var folder = TempFolder.With(Files.Where(file => file.Key.Contains(format, StringComparison.Ordinal)));
        Toolchains.CompileStrictly(folder, "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb", "-fhosted");
        var symbols = Programs.Succeed(
            folder.Path, "arm-none-eabi-nm", ["--undefined-only", "-j", .. Directory.GetFiles(folder.Path, "*.o")]);
        Assert.All(symbols.Split('\n'), symbol => Assert.Matches(allowed, symbol));
    }

    [Fact]
    public void Files_are_ASCII_and_code_has_no_type_or_operator_that_its_format_rules_out()
    {
        foreach (var (name, text) in Files)
        {
            Assert.DoesNotMatch("[^\n -~]", text);
            var code = name.EndsWith(".json", StringComparison.Ordinal) ? "" : CommentOrString().Replace(text, "");
            Assert.DoesNotMatch(@"\b(char|u?int8_t|double)\b", code);
            if (!name.Contains("_float32.", StringComparison.Ordinal))
            {
                Assert.DoesNotMatch(@"[/%]|\bfloat\b", code);
                Assert.DoesNotMatch(@"\b(long|u?int64_t|\d\w*LL)\b", name.Contains("_q15.", StringComparison.Ordinal) ? code : "");
            }
        }
    }

    [SkippableFact]
    public void All_designs_and_formats_link_into_one_C_plus_plus_program()
    {
        Programs.Require("gcc", "g++");
        using var folder = TempFolder.With(Files);
        var prefixes = Files.Keys.Select(Path.GetFileNameWithoutExtension).Distinct().ToList();
        folder.Write("main.cpp", string.Concat(prefixes.Select(prefix => $"#include \"{prefix}.h\"\n"))
            + $"int main() {{ {string.Concat(prefixes.Select(prefix => $"{{ {prefix}_t self; {prefix}_init(&self); }}"))} }}");
        Programs.Succeed(folder.Path, "gcc", ["-c", .. prefixes.Select(prefix => prefix + ".c")]);
        Programs.Succeed(folder.Path, "g++", ["main.cpp", .. prefixes.Select(prefix => prefix + ".o"), "-o", "main"]);
    }

    [SkippableFact]
    public void One_macro_places_the_step_and_its_tables_in_fast_memory()
    {
        using var folder = TempFolder.With(Files.Where(file => file.Key.StartsWith("pump_q15.", StringComparison.Ordinal)));
        Toolchains.CompileStrictly(
            folder, "arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb", "-DEFC_FAST(kind)=__attribute__((section(\".fast.\" #kind)))");
        var symbols = Programs.Succeed(folder.Path, "arm-none-eabi-objdump", "-t", "pump_q15.o");
        Assert.Matches(@"\.fast\.code\s+\w+ pump_q15_step", symbols);
        Assert.Matches(@"\.fast\.tables\s+\w+ pump_q15_\w+_table", symbols);
        Assert.DoesNotContain(".rodata", symbols, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^ +(?:const )?(?:u?int\d+_t|float) (\w*[^\W_])", RegexOptions.Multiline)]
    private static partial Regex Local();

    [GeneratedRegex(@"/\*.*?\*/|""[^""]*""", RegexOptions.Singleline)]
    private static partial Regex CommentOrString();
}
