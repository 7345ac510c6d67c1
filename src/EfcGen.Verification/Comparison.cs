using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Verification;

/// <summary>Measures the quantization error of generated twins, as <c>efcgen verify</c> does.</summary>
/// <example>
/// <code>
/// var result = Comparison.Run(new Pump.Q15(), Stimulus.FromLog("run.csv"), new() { Skip = 0.2 });
/// Assert.True(result.Passed, result.ToString());
/// </code>
/// </example>
public static class Comparison
{
    /// <summary>Resets a twin, and runs it beside the design as plain C#, which gets the same clamped and quantised inputs.</summary>
    /// <exception cref="LogException">The log cannot be read.</exception>
    /// <exception cref="ArgumentException">The stimulus or the options do not fit the design, or leave nothing to measure.</exception>
    public static ComparisonResult Run(ITwin twin, Stimulus stimulus, ComparisonOptions? options = null) =>
        Run([twin], stimulus, options);

    /// <summary>The same for several twins of one design, in one pass over the stimulus.</summary>
    /// <exception cref="LogException">The log cannot be read.</exception>
    /// <exception cref="ArgumentException">The stimulus or the options do not fit the design, or leave nothing to measure.</exception>
    public static ComparisonResult Run(IEnumerable<ITwin> twins, Stimulus stimulus, ComparisonOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(twins);
        ArgumentNullException.ThrowIfNull(stimulus);
        using var session = new Session(twins, stimulus, options ?? new());
        while (session.Step())
        {
            // The session keeps the totals.
        }

        return session.Result();
    }
}
