using static System.FormattableString;

namespace EfcGen.Verification;

/// <summary>
/// A twin's output less the reference's, both running freely. Figures are in the port's unit; an angle's error wraps.
/// </summary>
public sealed class OutputError
{
    /// <summary>The share of its span by which an output with no tolerance may be off.</summary>
    internal const double AcceptedShare = 0.01;

    internal OutputError()
    {
    }

    /// <summary>The output's name in the manifest.</summary>
    public required string Name { get; init; }

    /// <summary>Its unit, where the design gives one.</summary>
    public required string? Unit { get; init; }

    /// <summary>The value of one count of the port.</summary>
    public required double Lsb { get; init; }

    /// <summary>The root of the mean square.</summary>
    public required double Rms { get; init; }

    /// <summary>The largest magnitude.</summary>
    public required double Max { get; init; }

    /// <summary>The mean, with its sign.</summary>
    public required double Mean { get; init; }

    /// <summary>The step, from 0, at which <see cref="Max"/> was first reached.</summary>
    public required long MaxAtSample { get; init; }

    /// <summary>The proven bound of a single step's error, if any. Errors that build up in the states can exceed it.</summary>
    public required double? ErrorBound { get; init; }

    /// <summary>The budget from <c>[Output]</c>, if any.</summary>
    public required double? Tolerance { get; init; }

    /// <summary>Whether <see cref="Max"/> is within <see cref="Tolerance"/>, or there is none.</summary>
    public bool Passed => !(Max > Tolerance);

    /// <summary>The reference's highest value less its lowest; where it never moved, its magnitude, or at 0 the port's range.</summary>
    public double Span { get; internal init; }

    /// <summary><see cref="Max"/> as a share of <see cref="Span"/>.</summary>
    public double ShareOfSpan => Max / Span;

    /// <summary>Whether it has no <see cref="Tolerance"/> and is off by over 1% of its span, which draws a warning.</summary>
    public bool IsOff => Tolerance is null && ShareOfSpan > AcceptedShare;

    /// <inheritdoc/>
    public override string ToString()
    {
        var unit = string.IsNullOrEmpty(Unit) ? "" : " " + Unit;
        return Invariant($"{Name}: largest error {Max:G3}{unit} at sample {MaxAtSample}, RMS {Rms:G3}{unit}")
            + (Tolerance is null ? "" : Invariant($", {(Passed ? "within" : "over")} its tolerance of {Tolerance:G6}{unit}"));
    }
}
