using EfcGen.Tooling.Emulation;
using EfcGen.Twins;

namespace EfcGen.Tooling.Tests.Emulation;

/// <summary>The runner against C and assembly whose costs can be counted by hand.</summary>
public class EmulatorTests
{
    const string Header = """
        #include <stdint.h>
        typedef struct { int32_t sum; int16_t gain; } probe_t;
        typedef struct { int16_t x; } probe_in_t;
        typedef struct { int16_t low; int32_t sum; } probe_out_t;
        void probe_init(probe_t *self);
        void probe_set_gain(probe_t *self, int16_t raw);
        void probe_step(probe_t *self, const probe_in_t *in, probe_out_t *out);
        """;

    const string Setters = """
        #include "probe.h"
        void probe_init(probe_t *self) { self->sum = 0; self->gain = 1; }
        void probe_set_gain(probe_t *self, int16_t raw) { self->gain = raw; }

        """;

    const string Accumulate = "self->sum += (int32_t)self->gain * in->x; out->sum = self->sum; out->low = in->x;";

    // Each reserves 16 bytes of stack, writes the lowest, and runs a loop x times.
    const string Thumb = ".syntax unified; .thumb_func; probe_step: sub sp, #16; str r0, [sp]; ldrh r1, [r1]; "
        + "1: subs r1, #1; bne 1b; add sp, #16; bx lr";

    const string Start = ".syntax unified; .thumb_func; probe_step: ";

    const string Branch = Start + "ldrh r1, [r1]; cmp r1, #0; beq 1f; ldr r2, [r0]; ldr r3, [r0, #4]; muls r2, r3; 1: bx lr";

    const string Loop = Start + "push {lr}; movs r3, #5; 1: ldr r2, [r0]; muls r2, r2; subs r3, #1; bne 1b; nop; pop {pc}";

    const string Wide = Start + "ldrh r1, [r1]; movs r2, r1; smull r2, r3, r1, r2; bx lr";

    const string RiscV =
        "probe_step: addi sp, sp, -16; sw a0, 0(sp); lhu a1, 0(a1); 1: addi a1, a1, -1; bnez a1, 1b; addi sp, sp, 16; ret";

    // In cycles: 1 + 2 + 2 + 2, then 2 + 2 a turn but for the last branch, then 2 + 4. The return address takes 2 bytes.
    const string Avr = "probe_step: movw r30, r22; ld r24, Z; ldd r25, Z+1; push r1; 1: sbiw r24, 1; brne 1b; pop r1; ret";

    [SkippableTheory]
    [InlineData("cortex-m0", Thumb, 5, 2, 16)]
    [InlineData("cortex-m3", Thumb, 5, 2, 16)]
    [InlineData("cortex-m4f", Thumb, 5, 2, 16)]
    [InlineData("rv32imc", RiscV, 5, 2, 16)]
    [InlineData("atmega328p", Avr, 12, 4, 3)]
    public void A_step_is_counted_exactly_from_its_first_instruction_to_its_return(
        string chip, string code, int once, int perTurn, int stack)
    {
        int[] turns = [.. Enumerable.Range(1, 40), .. Enumerable.Range(16_375, 16), 1000, 32_767];

        var run = Emulator.Default.Run(Chips.Require(chip), Probe(Assembly(code)), [.. turns.Select(x => new Sample([x]))]);

        Assert.Equal(turns.Select(x => once + perTurn * x), run.Costs);
        Assert.Equal(stack, run.Stack);
    }

    // Counted by hand from Arm's tables. With x at 0 the branch is taken, and skips the slower path.
    [SkippableTheory]
    [InlineData("cortex-m0", Branch, 2 + 1 + 3 + 3, 2 + 1 + 1 + 2 + 2 + 1 + 3)]
    [InlineData("cortex-m3", Branch, 2 + 1 + 2 + 3, 2 + 1 + 1 + 2 + 1 + 1 + 3)]
    [InlineData("cortex-m0", Loop, 2 + 1 + 5 * (2 + 1 + 1) + 4 * 3 + 1 + 4 + 1, 2 + 1 + 5 * (2 + 1 + 1) + 4 * 3 + 1 + 4 + 1)]
    [InlineData("cortex-m3", Wide, 2 + 1 + 3 + 3, 2 + 1 + 5 + 3)]
    [InlineData("cortex-m4f", Wide, 2 + 1 + 1 + 3, 2 + 1 + 1 + 3)]
    public void Cycles_follow_the_path_taken_and_the_bound_follows_the_longest(string chip, string code, int seen, int bound)
    {
        var cycles = Emulator.Default.Run(Chips.Require(chip), Probe(Assembly(code)), [new([0]), new([0])], steady: 2).Cycles;

        Assert.Equal(new(seen, seen, bound), cycles);
    }

    [SkippableFact]
    public void A_loop_that_the_data_ends_has_cycles_and_no_bound()
    {
        var cycles = Emulator.Default.Run(Chips.Require("cortex-m0"), Probe(Assembly(Thumb)), [new([3])], steady: 1).Cycles!;

        Assert.Equal((1 + 2 + 2 + 3 + 2 * 3 + 1 + 1 + 3, null), (cycles.Worst, cycles.Bound));
        Assert.Equal("a loop in probe_step has no fixed count", cycles.WhyUnbounded);
    }

    [SkippableTheory]
    [MemberData(nameof(Chips.All), MemberType = typeof(Chips))]
    public void Inputs_tunables_and_resets_reach_the_chip_and_its_outputs_come_back(string chip)
    {
        Sample[] samples = [new([5]), new([5]), new([-32768], Tune: (0, 3)), new([7], Reset: true), new([7], true, (0, -2))];

        var run = Emulator.Default.Run(Chips.Require(chip), Probe(Step(Accumulate)), samples);

        Assert.Equal([[5, 5], [5, 10], [-32768, -98294], [7, 7], [7, -14]], run.Outputs);
        Assert.Equal(chip == "atmega328p" ? 6 : 8, run.Ram);
    }

    [SkippableFact]
    public void A_run_longer_than_the_flash_holds_keeps_its_state()
    {
        Sample[] samples = [.. Enumerable.Range(1, 25_000).Select(x => new Sample([x]))];

        var run = new Emulator(TimeSpan.FromMinutes(5)).Run(Chips.Require("atmega328p"), Probe(Step(Accumulate)), samples);

        Assert.Equal(Enumerable.Range(1, 25_000).Select(n => n * (n + 1) / 2), run.Outputs.Select(outputs => outputs[1]));
    }

    [SkippableFact]
    public void Flash_includes_tables_and_the_library_routines_that_a_step_calls()
    {
        int Flash(string body) => Emulator.Default.Run(Chips.Require("cortex-m0"), Probe(Step(body)), [new([1])]).Flash;

        var plain = Flash("out->sum = in->x;");

        Assert.InRange(plain, 10, 40);
        Assert.InRange(Flash("static const int32_t table[250] = { 1, 2 }; out->sum = table[in->x];") - plain, 1000, 1020);
        Assert.InRange(Flash("out->sum = self->sum / in->x;") - plain, 100, 600);
    }

    [SkippableTheory]
    [InlineData("cortex-m3", "for (;;) {}", "was stopped", false)]
    [InlineData("cortex-m3", "__builtin_trap();", "before the last step", false)]
    [InlineData("cortex-m3", "this is not C", "arm-none-eabi-gcc failed", false)]
    [InlineData("cortex-m0", "static volatile int32_t big[5000]; out->sum = big[in->x];", "does not fit", true)]
    [InlineData("atmega328p", "static volatile int32_t big[500]; out->sum = big[in->x];", "does not fit", true)]
    [InlineData("atmega328p", "__builtin_avr_delay_cycles(300000);", "longer than the chip's timer", true)]
    public void A_run_that_goes_wrong_says_how(string chip, string body, string message, bool beyondTheChip)
    {
        var emulator = body.StartsWith("for", StringComparison.Ordinal) ? new(TimeSpan.FromSeconds(0.5)) : Emulator.Default;
        var target = Chips.Require(chip);

        var failure = Assert.Throws<RunFailureException>(() => emulator.Run(target, Probe(Step(body)), [new([1])]));

        Assert.Contains(message, failure.Message, StringComparison.Ordinal);
        Assert.Equal(beyondTheChip, failure.BeyondTheChip);
    }

    static string Assembly(string code) =>
        $"__asm__(\".text\\n.global probe_step\\n.balign 4\\n{code.Replace("; ", "\\n", StringComparison.Ordinal)}\");";

    static string Step(string body) => $"void probe_step(probe_t *self, const probe_in_t *in, probe_out_t *out) {{ {body} }}";

    static Subject Probe(string step)
    {
        static ManifestPort Port(string name, string type) => new() { Name = name, Type = type, Lsb = 1 };
        var manifest = new Manifest
        {
            Schema = 1,
            Design = "Probe",
            Format = "q15",
            Inputs = [Port("x", "int16_t")],
            Outputs = [Port("low", "int16_t"), Port("sum", "int32_t")],
            Tunables = [Port("gain", "int16_t")],
            States = [],
        };
        return new("probe", manifest, [new("probe.h", Header), new("probe.c", Setters + step)]);
    }
}
