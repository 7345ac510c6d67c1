using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Measuring;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Widths;

/// <summary>A design lowered under one budget, and how far that falls short of what its outputs should have.</summary>
internal sealed class Assessment
{
    /// <summary>An output that takes less than this share of its whole span in an episode is judged as if it took that much.</summary>
    const double LeastSpan = 1.0 / 16;

    /// <summary>Below this size of the inputs, the vectors that a design turns or measures are as good as vanishing.</summary>
    const double SmallestVectors = 1.0 / 16;

    /// <summary>An error that still grows at the end of a long episode is judged as if that went on this many times as long.</summary>
    const double Foresight = 8;

    /// <summary>
    /// The weight of a phase-locked loop's error where its inputs hardly turn. It then slips cycles, and nothing corrects its phase.
    /// </summary>
    const double Slipping = 1.0 / 32;

    readonly Precision precision;
    readonly Interval[] spans;
    readonly bool[] takesVectors, locksOn;

    public Assessment(Analysis analysis, Budget budget, Lowered lowered, IReadOnlyList<Observation> observations)
    {
        (Analysis, Budget, Lowered, Observations) = (analysis, budget, lowered, observations);
        precision = Target.Of(lowered.Draft.Format).Precision;
        spans = [.. analysis.Design.Outputs.Select(_ => Interval.Empty)];
        var sources = spans.Select((_, output) => Blame.Sources(analysis.Design, [output])).ToArray();
        takesVectors = Array.ConvertAll(sources, nodes => nodes.Any(Measurement.TakesVector));
        locksOn = Array.ConvertAll(sources, nodes => nodes.Any(node => node.Op is Op.Sin or Op.Cos && analysis.LoopOf(node).Any()));
        foreach (var observation in observations)
        {
            spans[observation.Output] = spans[observation.Output].Hull(observation.Span);
        }

        Shortfall = observations.Select(ShortfallOf).DefaultIfEmpty().Max();
    }

    public Analysis Analysis { get; }

    public Budget Budget { get; }

    public Lowered Lowered { get; }

    public IReadOnlyList<Observation> Observations { get; }

    /// <summary>The largest ratio of an error to what it should be at most.</summary>
    public double Shortfall { get; }

    /// <summary>The span that an output takes over all episodes, or its size if it is constant.</summary>
    public double SpanOf(int output) => spans[output] switch
    {
        _ when Analysis.Design.Outputs[output].Signal.IsAngle => 2 * Math.PI,
        { IsEmpty: true } => 0,
        { IsPoint: true } constant => constant.Magnitude,
        var span => span.Width,
    };

    /// <summary>How much an error counts. That of a short vector counts for less, the shorter it is.</summary>
    public double WeightOf(Observation observation)
    {
        var size = observation.Episode.Shape == Shape.Scatter ? SmallestVectors / 2 : observation.Episode.Size;
        var hasVectors = takesVectors[observation.Output] && Analysis.FollowsState(Analysis.Design.Outputs[observation.Output].Value);
        return hasVectors ? Math.Pow(Math.Min(1, size / SmallestVectors), 2) : 1;
    }

    public double ErrorOf(Observation observation) => Weighed(observation, observation.Unexplained);

    public double ShortfallOf(Observation observation)
    {
        var (output, port) = (Analysis.Design.Outputs[observation.Output], Lowered.Draft.Outputs[observation.Output].Port);
        var span = Math.Max(observation.Span.Width, LeastSpan * SpanOf(observation.Output));
        if (port.Signal.Kind != Kind.Real)
        {
            return ErrorOf(observation) / Math.Max(0.5, precision.Limit * span);
        }

        var drifts = observation is { IsGrowing: true, Episode.Shape: Shape.SlowSine or Shape.Wander or Shape.Hum }
            && !takesVectors[observation.Output];
        var shortfall =
            (drifts ? Foresight : 1) * Math.Max(0, ErrorOf(observation) - port.Lsb) / Math.Max(2 * port.Lsb, precision.Aim * span);
        if (output.Tolerance is { } tolerance)
        {
            // The port's own rounding is half a count, whatever is done before it.
            var allowed = Math.Max(0.75 * port.Lsb, precision.Spent * tolerance);
            shortfall = Math.Max(shortfall, Weighed(observation, Math.Max(observation.Unexplained, observation.Steady)) / allowed);
        }

        if (!Analysis.FollowsState(output.Value) && !Analysis.Design.FavoursSpeed)
        {
            var full = precision.FunctionLimit * port.Lsb;
            shortfall = Math.Max(shortfall, IsFunction(output.Value) ? observation.Largest / full : observation.Unexplained / (4 * full));
        }

        return shortfall;
    }

    double Weighed(Observation observation, double error)
    {
        var slips = locksOn[observation.Output] && observation.Episode.Shape is Shape.Hold or Shape.Wander or Shape.SlowSine;
        return error * (slips ? Slipping : WeightOf(observation));
    }

    static bool IsFunction(Node node)
    {
        var inner = Ports.ClampOf(node.Op == Op.Wrap ? node[0] : node).Inner;
        return inner.Op == Op.Atan2 || Curve.IsFunction(inner.Op);
    }
}
