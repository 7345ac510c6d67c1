using static System.FormattableString;

namespace EfcGen.Verification.Logs;

/// <summary>
/// Watches an angle that has no unit. Radians stay within a turn or grow smoothly; degrees and counts jump when they wrap.
/// </summary>
internal sealed class AngleWatch(Source source, List<string> warnings)
{
    const double Turn = 1.01 * Math.Tau;

    double? previous;
    bool warned;

    string Advice => $"--scale {source.Role}=pi/180 for degrees, --scale {source.Role}=pi/32768 for 16-bit counts";

    public void See(double angle, long line)
    {
        if (Math.Abs(angle - (previous ?? angle)) > Turn)
        {
            throw new LogFault(
                Invariant($"{source.Column} has no unit and jumps from {previous:G6} to {angle:G6}, ")
                + $"so it does not seem to be in radians. Give {Advice}, or --scale {source.Role}=1 for radians.",
                line);
        }

        if (Math.Abs(angle) > Turn && !warned)
        {
            warned = true;
            warnings.Add($"{source.Column} has no unit and passes 2 pi on line {line}. It was read in radians; give {Advice}.");
        }

        previous = angle;
    }
}
