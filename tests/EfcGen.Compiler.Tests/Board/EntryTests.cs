using EfcGen.Compiler.Diagnostics;
using EfcGen.Testing;
using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Board;

public class EntryTests
{
    [Theory]
    [InlineData(Format.Q15, 4e-3)]
    [InlineData(Format.Q31, 1e-5)]
    public void Calls_in_any_order_follow_plain_CSharp(Format format, double tolerance)
    {
        var twin = BoardDesigns.Fan.Twin(format);
        var (reference, manifest, random) = (twin.CreateReference(), Manifest.Parse(twin.Manifest), new Random(1));
        Assert.Equal(["preset", "arm", "slow_loop"], manifest.Entries.Select(entry => entry.Name));
        for (var call = 0; call < 3000; call++)
        {
            var (method, input) = (random.Next(6) - 3, new[] { random.Next(-512, 513) * 9.0 / 1024 });
            double[] Call(IFlatDesign design)
            {
                var outputs = new double[4];
                if (method < 0)
                {
                    design.Run(input, outputs);
                }
                else
                {
                    design.RunEntry(method, input, outputs);
                }

                return outputs;
            }

            Assert.All(Call(reference).Zip(Call(twin)), pair => Assert.Equal(pair.First, pair.Second, tolerance));
        }
    }

    [SkippableFact]
    public void The_C_equals_the_twins() => BoardDesigns.Fan.AssertCEqualsTwins(600);

    [SkippableFact]
    public void Entries_work_in_Float32()
    {
        Stimulus[] calls = [new([2]) { Entry = 0 }, new([]) { Entry = 1 }, new([1]), new([]) { Entry = 2 }];
        var results = BoardDesigns.Fan.C(Format.Float32).Run(calls);
        Assert.All(new[] { 2.013, 0.05, 0, 1 }.Zip(results[2]), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
        Assert.Equal(0.0005, results[3][0], 1e-9);
    }

    [SkippableFact]
    public void Staged_tunables_equal_the_setters_and_survive_a_reset()
    {
        static string Trial(string format, string gain) => $$"""
            {
                static fan_{{format}}_t set, staged, fresh; fan_{{format}}_params_t params; fan_{{format}}_staged_t ready;
                fan_{{format}}_in_t in = { 1 }; fan_{{format}}_out_t out;
                fan_{{format}}_init(&set); fan_{{format}}_init(&staged); fan_{{format}}_init(&fresh);
                fan_{{format}}_defaults(&params); fan_{{format}}_prepare(&ready, &params); fan_{{format}}_commit(&staged, &ready);
                printf("%d", memcmp(&fresh, &staged, sizeof set) == 0);
                params.gain = {{gain}}; fan_{{format}}_set_gain(&set, params.gain);
                fan_{{format}}_prepare(&ready, &params); fan_{{format}}_commit(&staged, &ready);
                printf("%d", memcmp(&set, &staged, sizeof set) == 0 && memcmp(&set, &fresh, sizeof set) != 0);
                fan_{{format}}_step(&staged, &in, &out);
                printf("%d", memcmp(&set, &staged, sizeof set) != 0);
                fan_{{format}}_reset(&staged);
                printf("%d ", memcmp(&set, &staged, sizeof set) == 0);
            }
            """;
        var trials = Trial("q15", "FAN_Q15_SET_GAIN(3)") + Trial("q31", "-5") + Trial("float32", "2.5f");
        Assert.Equal("1111 1111 1111 20000", BoardDesigns.RunUnity(trials + "printf(\"%d\", FAN_Q15_RATE_HZ);"));
    }

    [Fact]
    public void A_twin_stages_tunables_as_its_setters_set_them()
    {
        var (set, staged) = (BoardDesigns.Fan.Twin(Format.Q15), BoardDesigns.Fan.Twin(Format.Q15));
        var type = staged.GetType();
        object?[] arguments = [null, type.GetMethod("Defaults")!.Invoke(null, null)];
        arguments[1]!.GetType().GetField("gain")!.SetValue(arguments[1], (short)20_000);
        type.GetMethod("Prepare")!.Invoke(null, arguments);
        type.GetMethod("Commit")!.Invoke(staged, [arguments[0]]);
        staged.Run([1], new double[4]);
        staged.ResetStates();
        set.TuneRaw(0, 20_000);

        var count = Manifest.Parse(set.Manifest).States.Count;
        var (expected, actual) = (new long[count], new long[count]);
        set.ReadStates(expected);
        staged.ReadStates(actual);
        Assert.Equal(expected, actual);
    }

    [Fact]
    public void A_state_that_only_repeated_calls_of_an_entry_overflow_is_refused()
    {
        var design = Designs.Read(
            Designs.Class("double s; public double Step() { var y = s; s = 0; return y; } [Entry] public void Add() => s += 1;"));
        Assert.Equal(Rules.UnboundedState, Assert.Throws<RefusalException>(() => Pipeline.Compile(design)).Problems[0].Rule);
    }

    [Theory]
    [InlineData("[Entry] void Clear() => s = 0;", "not public")]
    [InlineData("[Entry] public void Get(out double y) => y = s;", "writes to a parameter")]
    [InlineData("[Entry] public void Put() => s = 0; [Entry] public void Put(bool b) => s = 1;", "no overloads")]
    [InlineData("[Entry] public void Reset() => s = 0;", "Rename it")]
    public void A_method_that_firmware_cannot_call_is_refused(string entry, string cause)
    {
        var source = Designs.Class("double s; public double Step([Input(1)] double x) => s = 0.5 * s + x; " + entry);
        var problem = Assert.Single(Assert.Throws<RefusalException>(() => Pipeline.Compile(Designs.Read(source))).Problems);
        Assert.Equal(Rules.BadEntry, problem.Rule);
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }
}
