using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Measuring;

/// <summary>How one output fared in one episode.</summary>
/// <param name="Output">Its index.</param>
/// <param name="Episode">The episode.</param>
/// <param name="Span">The values that the Real program gave it.</param>
/// <param name="EarlySpan">Those of the first quarter of the episode.</param>
/// <param name="Largest">Its largest error.</param>
/// <param name="Steady">The largest on steps where a disturbance of the inputs hardly moves it.</param>
/// <param name="Unexplained">The largest that such a disturbance does not account for, leaving out the worst hundredth of the
/// steps.</param>
/// <param name="Values">Each node's value in the Real program, on the worst of those steps.</param>
internal sealed record Observation(
    int Output, Episode Episode, Interval Span, Interval EarlySpan, double Largest, double Steady, double Unexplained, double[] Values)
{
    /// <summary>Whether the error was much larger in the second half of the episode than in the first.</summary>
    public bool IsGrowing { get; init; }
}
