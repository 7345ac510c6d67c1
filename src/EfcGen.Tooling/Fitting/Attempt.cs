using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using EfcGen.Verification;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Fitting;

/// <summary>A set of proposals, compiled and measured.</summary>
/// <param name="Proposals">The proposals.</param>
/// <param name="Design">The design with them, or null where it does not compile.</param>
/// <param name="Errors">Why it does not.</param>
/// <param name="Worst">For each integer format, the output that is furthest off as a share of its span.</param>
/// <param name="Shortfall">The largest error as a multiple of what is acceptable; infinite where it does not compile.</param>
internal sealed record Attempt(
    IReadOnlyList<Proposal> Proposals,
    LoadedDesign? Design,
    IReadOnlyList<string> Errors,
    IReadOnlyList<(string Format, OutputError Output)> Worst,
    double Shortfall)
{
    public static Attempt Of(
        SourceEditor editor, IReadOnlyList<Proposal> proposals, IEnumerable<Exercise> exercises, ComparisonOptions options)
    {
        try
        {
            var design = DesignLoader.LoadOne(editor.Apply(proposals), editor.Name);
            var errors = (
                from exercise in exercises
                where exercise.Replay is not null && design.TwinFormats.Count > 0
                from format in Comparison.Run(design.TwinFormats.Select(design.CreateTwin), exercise.Replay!, options).Formats
                from output in format.Outputs
                where output.Lsb != 1 // A flag or a count is right or wrong, and more bits do not change that.
                select (format.Format, Output: output)).ToList();
            var worst = errors.GroupBy(each => each.Format).Select(format => format.MaxBy(each => each.Output.ShareOfSpan));
            return new(proposals, design, [], [.. worst],
                errors.Select(each => ShortfallOf(each.Format, each.Output)).DefaultIfEmpty().Max());
        }
        catch (DesignException failure)
        {
            return new(proposals, null, failure.Errors, [], double.PositiveInfinity);
        }
        catch (ReferenceException failure)
        {
            throw new DesignException([failure.Message]);
        }
    }

    // Without a tolerance, these are the shares of its span past which the build warns of an output.
    static double ShortfallOf(string format, OutputError output) =>
        output.Tolerance is > 0 and var tolerance ? output.Max / tolerance : output.ShareOfSpan / (format == "q15" ? 1e-2 : 1e-4);
}
