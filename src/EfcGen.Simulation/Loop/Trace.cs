using System.Globalization;

namespace EfcGen.Simulation;

/// <summary>A run as a log: the time, what firmware saw, and the encoder's angle.</summary>
internal static class Trace
{
    const string First = "t,", Last = ",theta";

    /// <summary>With an observer's inputs, in SI units.</summary>
    public static void Write(TextWriter writer, IEnumerable<Frame> frames) => Write(
        writer,
        frames,
        ["i_alpha", "i_beta", "v_alpha", "v_beta"],
        sample => [sample.Current.Alpha, sample.Current.Beta, sample.Voltage.Alpha, sample.Voltage.Beta]);

    public static void Write(TextWriter writer, IEnumerable<Frame> frames, IEnumerable<string> names, Func<Sample, double[]> values)
    {
        writer.Write($"{First}{string.Join(',', names)}{Last}\n");
        foreach (var frame in frames)
        {
            double[] row = [frame.Time, .. values(frame.Sample), frame.Theta.Radians];
            writer.Write(string.Join(',', row.Select(value => value.ToString("G12", CultureInfo.InvariantCulture))) + "\n");
        }
    }
}
