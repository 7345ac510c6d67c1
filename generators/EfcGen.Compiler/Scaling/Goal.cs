namespace EfcGen.Compiler.Scaling;

/// <summary>What a sum has to achieve.</summary>
/// <param name="Tolerance">The error that one operation in it may add without a thought. A few times this is worth more code.</param>
/// <param name="Unit">The result's scale is akin to this. With none, it is whatever takes the fewest multiplications.</param>
internal sealed record Goal(double Tolerance, double? Unit = null)
{
    /// <summary>The scale of the state that the result goes to: a finer one would be of no use.</summary>
    public double? Lsb { get; init; }

    /// <summary>The result is an angle, and whole turns are dropped.</summary>
    public bool Wraps { get; init; }

    /// <summary>The sum is a state plus a gain times its own error. That gain needs fewer bits than the error does.</summary>
    public bool Settles { get; init; }

    /// <summary>The sum is part of a linear loop with a pole at 1, which rounding its coefficients must not move.</summary>
    public bool KeepsPoles { get; init; }

    /// <summary>A bias does no more harm than noise of its size, as in a gain.</summary>
    public bool MayBeBiased { get; init; }

    /// <summary>The share of the tolerance that may be spent on rounding down, which errs to one side.</summary>
    public double BiasShare { get; init; } = 1;

    /// <summary>
    /// The error that a constant factor should stay within, as a share of its own term, if one multiplication can.
    /// Its error is the same on every step, so a loop adds it up however small the term is.
    /// </summary>
    public double? Share { get; init; }

    public Carry? Carry { get; init; }
}

/// <summary>A place to keep the bits that a state's update cannot hold, so that they count in the next step.</summary>
/// <param name="Above">It is used if the result's scale is coarser than this.</param>
/// <param name="Open">Makes a slot of so many bits below such a scale, and gives what it holds and the way to write it.</param>
internal sealed record Carry(double Above, Func<int, double, (Raw Held, Action<Raw> Keep)> Open);
