using System.Runtime.CompilerServices;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Measuring;

/// <summary>
/// Runs a Fixed program beside its Real one, both running free. A second copy of the Real one gets inputs with a little noise on
/// them. Where that alone moves an output as far as the Fixed program is off, the design itself is ill-conditioned, as at the angle
/// of a vanishing vector, and the step does not count. This is the perturbation method of La Porte and Vignes (1974).
/// </summary>
internal sealed class Measurement
{
    /// <summary>
    /// An error counts only if it is so many times how far the noise has lately moved the output, where the design has blown that noise
    /// up, as one that slips a cycle does. Elsewhere <see cref="Precision.Allowance"/> holds, since one noisy run says more there.
    /// </summary>
    const double AllowanceInChaos = 32;

    /// <summary>What the noise does over so many steps at the start is what it does before any loop has had time to blow it up.</summary>
    const int FirstSteps = 16;

    /// <summary>
    /// What is left after one step of how far the noise has moved an output. A loop's errors come and go together only roughly.
    /// </summary>
    const double Memory = 0.97;

    /// <summary>A step is steady if the noise moves the output by at most this many times its own share of full scale.</summary>
    const double SteadyGain = 8;

    /// <summary>As a share of an input's range. The words inside have 32 bits in every format, and cannot resolve much less.</summary>
    const double LeastNoise = 1.0 / (1 << 26);

    readonly Lowered lowered;
    readonly Precision precision;
    readonly Interpreter interpreter;
    readonly Func<double>?[] probes;
    readonly Port[] inputs, outputs;
    readonly double[] memories;
    readonly int selector;
    readonly bool asWritten, hasVectors;

    /// <summary>By method: its outputs.</summary>
    readonly int[][] written;

    Measurement(Lowered lowered, bool asWritten)
    {
        this.asWritten = asWritten;
        var program = lowered.Draft;
        (this.lowered, precision, interpreter) = (lowered, Target.Of(program.Format).Precision, new(program));
        (inputs, outputs) = ([.. program.Inputs], [.. program.Outputs.Select(output => output.Port)]);
        probes = Follower.Probes(lowered, interpreter);
        (selector, hasVectors) = (Design.Selector(), Design.Nodes.Any(TakesVector));
        written = [.. Enumerable.Range(0, Design.Entries.Count + 1).Select(method => Design.OutputsOf(method).ToArray())];
        var followsState = Design.Depending(Op.State);
        memories = [.. Design.Outputs.Select(output => followsState[output.Value.Id] ? Memory : 0)];
    }

    Design Design => lowered.Draft.Design;

    public static bool TakesVector(Node node) => node.Op is Op.Atan2 or Op.Hypot or Op.Sin or Op.Cos;

    /// <param name="lowered">The Fixed program.</param>
    /// <param name="episodes">What to run.</param>
    /// <param name="asWritten">Whether the Real program keeps its tunables' initial values, and does not get them rounded.</param>
    /// <param name="cancellation">Is asked between episodes.</param>
    public static IEnumerable<Observation> Of(
        Lowered lowered, IEnumerable<Episode> episodes, bool asWritten, CancellationToken cancellation)
    {
        var measurement = new Measurement(lowered, asWritten);
        return episodes.SelectMany(episode =>
        {
            cancellation.ThrowIfCancellationRequested();
            return measurement.Run(episode);
        });
    }

    [MethodImpl(Hot.Loop)]
    IEnumerable<Observation> Run(Episode episode)
    {
        var random = new Random(episode.Seed);
        var (exact, disturbed) = (new Follower(Design, probes, precision.Limit), new Follower(Design, probes, precision.Limit));
        Start(episode, exact.Real, disturbed.Real);

        var (values, noisy) = (new double[inputs.Length], new double[inputs.Length]);

        // Small signals get small noise, or it would explain any error. Only a short vector is truly ill-conditioned.
        var share = hasVectors ? precision.Noise : Math.Max(LeastNoise, precision.Noise * episode.Size);
        var noises = Array.ConvertAll(inputs, port => port.Signal.Kind == Kind.Real ? share * port.Range.Magnitude : 0);
        var tallies = Array.ConvertAll(outputs, port => new Tally(
            episode.Rows.Length, precision.Allowance,
            port.Signal.Kind == Kind.Real ? SteadyGain * precision.Noise * port.Range.Magnitude : 0));
        var moved = new double[outputs.Length];
        foreach (var row in episode.Rows)
        {
            for (var index = 0; index < values.Length; index++)
            {
                var range = inputs[index].Range;
                values[index] = inputs[index].ValueOf(row[index]);
                var noise = episode.Shape == Shape.Pulse && values[index] == 0 ? 0 : noises[index] * (2 * random.NextDouble() - 1);
                noisy[index] = Math.Max(range.Lo, Math.Min(values[index] + noise, range.Hi));
            }

            var (actual, expected, perturbed) = (interpreter.Step(row), exact.Step(values), disturbed.Step(noisy));
            foreach (var index in written[selector < 0 ? 0 : row[selector]])
            {
                var port = outputs[index];
                moved[index] = Math.Max(memories[index] * moved[index], Distance(port, perturbed[index], expected[index]));
                tallies[index].Add(expected[index], Distance(port, port.ValueOf(actual[index]), expected[index]), moved[index], exact.Real);
            }
        }

        return tallies.Select((tally, index) => tally.Result(index, episode))
            .Where(observation => episode.Shape != Shape.Pulse || outputs[observation.Output].Signal.Kind != Kind.Real);
    }

    void Start(Episode episode, Evaluator exact, Evaluator disturbed)
    {
        var program = lowered.Draft;
        program.Slots.Select(slot => slot.Initial).ToArray().CopyTo(interpreter.Slots, 0);
        for (var index = 0; index < Design.Tunables.Count && !asWritten; index++)
        {
            var slot = Design.States.Count + index;
            interpreter.Slots[slot] = episode.Tunables?[index] ?? interpreter.Slots[slot];
            exact.Tunables[index] = disturbed.Tunables[index] = interpreter.Slots[slot] * program.Slots[slot].Lsb;
        }

        // A design may be chaotic with no input at all.
        for (var index = 0; index < Design.States.Count && inputs.All(port => port.Signal.Kind != Kind.Real); index++)
        {
            disturbed.States[index] *= Design.States[index].Signal.Kind == Kind.Real ? 1 - precision.Noise / 16 : 1;
        }
    }

    [MethodImpl(Hot.Inline)]
    static double Distance(Port port, double a, double b)
    {
        var distance = Math.Abs(a - b);
        return double.IsNaN(distance) ? double.MaxValue : port.Signal.IsAngle ? Math.Abs(Exact.Wrap(distance)) : distance;
    }

    /// <summary>What one output has done so far in an episode.</summary>
    sealed class Tally(int steps, double allowance, double steadiness)
    {
        /// <summary>The largest errors that the noise does not account for, the least of them first.</summary>
        readonly double[] unexplained = new double[steps / 100 + 1];
        Interval span = Interval.Empty, earlySpan = Interval.Empty;
        double largest, halfway, steady, worst, firstMoved;
        double[] values = [];
        int step;

        [MethodImpl(Hot.Loop)]
        public void Add(double expected, double error, double moved, Evaluator real)
        {
            if (double.IsNaN(expected) || double.IsInfinity(expected))
            {
                return;
            }

            span = span.Hull(Interval.Point(expected));
            earlySpan = step++ <= steps / 4 ? span : earlySpan;
            largest = Math.Max(largest, error);
            halfway = step <= steps / 2 ? largest : halfway;
            steady = moved <= steadiness ? Math.Max(steady, error) : steady;
            firstMoved = step <= FirstSteps ? Math.Max(firstMoved, moved) : firstMoved;
            if (error > moved * (moved > Math.Max(steadiness, SteadyGain * firstMoved) ? AllowanceInChaos : allowance))
            {
                for (var rank = 0; rank < unexplained.Length && error > unexplained[rank]; rank++)
                {
                    unexplained[Math.Max(0, rank - 1)] = unexplained[rank];
                    unexplained[rank] = error;
                }

                if (error > 1.25 * worst)
                {
                    (worst, values) = (error, (double[])real.Values.Clone());
                }
            }
        }

        public Observation Result(int output, Episode episode)
        {
            return new(output, episode, span, earlySpan, largest, steady, unexplained[0], values) { IsGrowing = largest > 1.5 * halfway };
        }
    }
}
