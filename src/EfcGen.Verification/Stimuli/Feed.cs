namespace EfcGen.Verification.Stimuli;

/// <summary>The inputs of one step, and the tunables that change before it, in their units.</summary>
internal readonly record struct Frame(double[] Inputs, IReadOnlyList<(int Index, double Value)> Tunes, double? Time = null)
{
    /// <summary>In closed loop: the inputs of each lane's twin and of its reference.</summary>
    public IReadOnlyList<(double[] Twin, double[] Reference)>? Own { get; init; }
}

/// <summary>One run through a <see cref="Stimulus"/>.</summary>
internal abstract class Feed : IDisposable
{
    public abstract string Description { get; }

    public virtual double? SampleRate => null;

    /// <summary>From 0 to 1, or 0 throughout where the length is not known.</summary>
    public abstract double Progress { get; }

    public virtual IEnumerable<string> Conversions => [];

    public virtual IEnumerable<string> Warnings => [];

    /// <summary>The next frame, whose array may be used again; null at the end.</summary>
    public abstract Frame? Next();

    public abstract void Dispose();
}
