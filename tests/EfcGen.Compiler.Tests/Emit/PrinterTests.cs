using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Compiler.Tests.Emit;

/// <summary>The printers against the interpreter, which defines the opcodes.</summary>
public class PrinterTests
{
    static readonly IntegerProgram Program = new RandomProgram(seed: 1).Build("Mixed", size: 1500);
    static readonly Dictionary<string, string> Files = Emitter.PrintC(Selector.Select(Program))
        .ToDictionary(file => file.Name, file => file.Text);
    static readonly HostProgram C = new(Files, "mixed_q31");
    static readonly IReadOnlyList<Stimulus> Calls = Stimulus.Hostile(C.Manifest, steps: 300);

    public static TheoryData<string> Compilers => [.. Toolchains.Compilers];

    [Fact]
    public void The_twin_equals_the_interpreter()
    {
        var source = Emitter.PrintTwins(Program.Design, [Program]).Text + RandomProgram.Source("Mixed");
        var sources = DesignSources.FromText(SourceText.From(source), "Mixed.cs");
        var assembly = Libraries.Load(
            Libraries.Compile(sources with { Options = sources.Options.WithOverflowChecks(true) }, sources.Trees, []), []);
        var twin = (ITwin)assembly.CreateInstance("Mixed+Q31")!;
        var (interpreter, outputs) = (new Interpreter(Program), new int[Program.Outputs.Count]);
        foreach (var call in Calls)
        {
            twin.RunRaw([.. call.Raw.Select(raw => (int)raw)], outputs);
            Assert.Equal(interpreter.Step([.. call.Raw.Select(raw => (long)raw)]), outputs.Select(raw => (long)raw));
        }
    }

    [SkippableTheory]
    [InlineData("-O1")]
    [InlineData("-DEFC_PORTABLE")]
    public void The_C_equals_the_interpreter_with_no_undefined_behaviour(string flags)
    {
        var interpreter = new Interpreter(Program);
        var expected = Calls.Select(call => interpreter.Step([.. call.Raw.Select(raw => (long)raw)])
            .Concat(interpreter.Slots).Select(raw => (double)raw).ToArray());
        Assert.Equal(expected.ToList(), C.Run(Calls, flags.Split(' ')));
    }

    [SkippableTheory]
    [MemberData(nameof(Compilers))]
    public void No_mix_of_types_draws_a_warning(string compiler)
    {
        using var folder = TempFolder.With(Files);
        Toolchains.CompileStrictly(folder, compiler, "-fsyntax-only");
    }

    [SkippableFact]
    public void Where_int_has_16_bits_no_arithmetic_is_done_in_it()
    {
        using var folder = TempFolder.With(Files);
        Toolchains.CompileStrictly(folder, "clang --target=msp430", "-O0", "-S", "-emit-llvm", "-Wno-unused-command-line-argument");
        var code = File.ReadAllText(folder.PathOf("mixed_q31.ll"));
        Assert.Matches("= mul nsw i32", code);
        Assert.DoesNotMatch(@"= (add|sub|mul|shl|ashr|lshr)( nsw)? i16", code);
    }

    [SkippableTheory]
    [InlineData("-DEFC_PORTABLE")]
    [InlineData("-D__GNUC__=12 -D__thumb__")]
    [InlineData("-D__GNUC__=12 -D__OPTIMIZE__ -D__thumb__ -D__thumb2__ -D__ARM_FEATURE_SAT -D__ARM_FEATURE_CLZ")]
    public void No_mix_of_types_breaks_a_MISRA_rule(string macros)
    {
        // The checker's time grows with the square of a function's length.
        var files = Emitter.PrintC(Selector.Select(new RandomProgram(seed: 2).Build("Mixed", size: 250)));
        using var folder = TempFolder.With(files.ToDictionary(file => file.Name, file => file.Text));
        Toolchains.AssertMisra(folder, macros.Split(' '));
    }
}
