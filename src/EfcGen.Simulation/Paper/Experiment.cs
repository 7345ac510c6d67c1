namespace EfcGen.Simulation.Paper;

/// <summary>One of the paper's figures.</summary>
/// <param name="Name">As in JSON.</param>
/// <param name="Title">For the report.</param>
/// <param name="Method">What is done, in a sentence or two.</param>
/// <param name="Panels">Its plots.</param>
internal sealed record Experiment(string Name, string Title, string Method, IReadOnlyList<Panel> Panels);

/// <summary>One plot of the angle's error, with a curve for each trial.</summary>
/// <param name="Title">Unique in its experiment.</param>
/// <param name="Trials">The curves.</param>
/// <param name="ShowsFlux">Whether a second plot shows ψ̂, for the trials that have one.</param>
internal sealed record Panel(string Title, IReadOnlyList<Trial> Trials, bool ShowsFlux = false);

/// <summary>One run, to be made in each format.</summary>
/// <param name="Label">Unique in its panel.</param>
/// <param name="Contender">The observer.</param>
/// <param name="Scenario">What the motor does.</param>
/// <param name="Knobs">What is done to the observer.</param>
/// <param name="From">Where its figures start, in s.</param>
/// <param name="Step">The time of the step from which its settling is timed, if it has one.</param>
internal sealed record Trial(string Label, Contender Contender, Scenario Scenario, Knob[] Knobs, double From, double? Step = null)
{
    /// <summary>The error has settled once it stays this close, in rad, to the band that it ends in.</summary>
    public const double SettlingBand = 0.005;

    public Outcome Run(string format)
    {
        var frames = new List<Frame>((int)Scenario.Samples);
        frames.AddRange(Contender.Run(format, Scenario, Knobs));
        var figures = Figures.Of(frames, From);
        return new(frames, figures, figures.Locked && Step is { } step ? Settling(frames, step) : null);
    }

    double Settling(List<Frame> frames, double step)
    {
        var final = frames.Where(frame => frame.Time >= From).Select(frame => frame.Error).ToList();
        var (low, high) = (final.Min() - SettlingBand, final.Max() + SettlingBand);
        return Math.Max(0, frames.FindLast(frame => frame.Error < low || frame.Error > high).Time - step);
    }
}

/// <summary>A trial in one format. <paramref name="Settling"/> is in s.</summary>
internal sealed record Outcome(IReadOnlyList<Frame> Frames, Figures Figures, double? Settling);
