using System.Collections.Concurrent;
using System.Globalization;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Selection;
using EfcGen.Compiler.Tests.Frontend;
using EfcGen.Compiler.Tests.Ranges;
using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Properties;

/// <summary>
/// Each stage against the one before it, on designs that nobody chose. For more, set EFCGEN_SEEDS to a range such as 100-400.
/// </summary>
public class RandomDesignTests
{
    static readonly ConcurrentDictionary<int, TestDesign> Compiled = [];

    /// <summary>A ring whose newest value is narrower than its slots, and an angle that two nodes share.</summary>
    static readonly int[] OnceRefused = [22, 1177];

    public static TheoryData<int> Seeds
    {
        get
        {
            var ends = (Environment.GetEnvironmentVariable("EFCGEN_SEEDS") ?? "1-12").Split('-')
                .Select(end => int.Parse(end, CultureInfo.InvariantCulture)).ToList();
            return [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1).Union(OnceRefused)];
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_graph_computes_what_the_CSharp_does(int seed) =>
        PlainCSharp.AssertGraphAgrees(RandomDesign.Source(seed), tolerance: 1e-6);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_value_stays_in_its_range(int seed) => Ranged.AssertSound(Design(seed).Loaded.Compiled.Ranged, steps: 1000);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Each_step_of_a_twin_is_within_its_error_bound(int seed)
    {
        foreach (var (twin, program) in Design(seed).Twins.Zip(Design(seed).Loaded.Compiled.Programs))
        {
            AssertWithinBounds(Design(seed).Loaded.Compiled.Ranged, program, twin);
        }
    }

    /// <summary>With no twin and no C to compile, this is the one to run on thousands of seeds.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_Real_Fixed_and_Machine_programs_agree(int seed)
    {
        var ranged = RangeAnalysis.Run(RunningSums.Apply(Designs.Read(RandomDesign.Source(seed))));
        var lowered = Lowerer.Lower(ranged, seed % 2 == 0 ? NumberFormat.Q15 : NumberFormat.Q31);
        var machine = Selector.Select(Pipeline.Quickened(IdleClamps.Remove(lowered)));
        Prover.Check(machine.Fixed);
        Assert.Null(Equivalence.FaultOf(machine));

        var (straight, branched, random) = (new Interpreter(lowered), new MachineInterpreter(machine), new Random(seed));
        var inputs = new long[lowered.Inputs.Count];
        for (var step = 0; step < 200; step++)
        {
            // Each input is held for a while, so that integrators reach their limits.
            inputs = [.. lowered.Inputs.Select((port, k) => step == 0 || random.Next(8) == 0 ? Drawn(port, random) : inputs[k])];
            var outputs = straight.Step(inputs);
            Assert.Equal(outputs, branched.Step(inputs));
            Assert.Equal(straight.Slots, branched.Slots);
        }

        for (var trial = 0; trial < 10; trial++)
        {
            AssertFirstStepWithinBounds(ranged.Design, lowered, [.. lowered.Inputs.Select(port => Drawn(port, random))]);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Seeds))]
    public void The_C_equals_the_twin(int seed) => Design(seed).AssertCEqualsTwins(steps: 500);

    static TestDesign Design(int seed) => Compiled.GetOrAdd(seed, _ => TestDesign.Compile(RandomDesign.Source(seed)));

    static long Drawn(Port port, Random random)
    {
        var (lo, hi) = Ports.Accepted(port);
        return random.Next(6) switch { 0 => lo, 1 => hi, _ => Math.Max(lo, random.NextInt64(lo, hi + 1) >> random.Next(3)) };
    }

    static void AssertFirstStepWithinBounds(Design design, IntegerProgram program, long[] inputs)
    {
        var (exact, machine) = (new Evaluator(design), new Interpreter(program));
        foreach (var (slot, index) in program.Slots.Take(design.States.Count).Select((slot, index) => (slot, index)))
        {
            exact.States[index] = slot.Initial * slot.Lsb;
        }

        var tuning = Ports.Accepted(program.Tunables[0].Port).Hi;
        machine.Tune(0, tuning);
        exact.Tunables[0] = tuning * program.Tunables[0].Port.Lsb;
        var expected = exact.Step([.. program.Inputs.Zip(inputs, (port, raw) => raw * port.Lsb)]);
        foreach (var (output, wanted, raw) in program.Outputs.Zip(expected, machine.Step(inputs)))
        {
            var error = raw * output.Port.Lsb - wanted;
            Assert.InRange(
                Math.Abs(output.Port.Signal.IsAngle ? Exact.Wrap(error) : error), 0, output.ErrorBound * (1 + 1e-6) ?? double.MaxValue);
        }
    }

    static void AssertWithinBounds(RangedDesign ranged, IntegerProgram program, ITwin twin)
    {
        var design = ranged.Design;
        static double ValueOf(ManifestPort port, double raw) =>
            port.Lsb * Math.Clamp(raw, Math.Ceiling(port.Min / port.Lsb), Math.Floor(port.Max / port.Lsb));
        var (manifest, exact) = (Manifest.Parse(twin.Manifest), new Evaluator(design));
        var (outputs, states) = (new int[manifest.Outputs.Count], new long[manifest.States.Count]);
        foreach (var call in Stimulus.Hostile(manifest, steps: 2000))
        {
            if (call.Tunable is { } tunable)
            {
                twin.TuneRaw(tunable, (int)call.Raw[0]);
                continue;
            }

            twin.ReadStates(states);
            for (var index = 0; index < design.States.Count; index++)
            {
                var value = states[program.HolderOf(index, states)] * program.Slots[index].Lsb;
                exact.States[index] = program.Slots[index].IsAngle ? Exact.Wrap(value) : value;
            }

            exact.Tunables[0] = states[design.States.Count] * program.Slots[design.States.Count].Lsb;

            // Rounding can leave a state a count outside its proven range, and so the exact result outside what the port holds.
            var isInRange = exact.States.Zip(ranged.States, (value, range) => value >= range.Lo && value <= range.Hi)
                .All(isInside => isInside);
            var expected = exact.Step([.. manifest.Inputs.Zip(call.Raw, ValueOf)]);
            twin.RunRaw([.. call.Raw.Select(raw => (int)raw)], outputs);
            foreach (var (port, wanted, raw) in manifest.Outputs.Zip(expected, outputs))
            {
                var shown = isInRange ? wanted : Math.Clamp(wanted, port.Min, port.Max);
                var error = Math.Abs(port.Wraps ? Exact.Wrap(raw * port.Lsb - wanted) : raw * port.Lsb - shown);
                if (error > port.ErrorBound * (1 + 1e-6))
                {
                    Assert.Fail($"{manifest.Format}, raw inputs {string.Join(' ', call.Raw)}: "
                        + $"{port.Name} is off by {error} from {wanted}, and its bound is {port.ErrorBound}.");
                }
            }
        }
    }
}
