using System.Globalization;

namespace EfcGen.Simulation;

/// <summary>A run as a log, in SI units: what firmware saw, and the encoder's angle.</summary>
internal static class Trace
{
    public static void Write(TextWriter writer, IEnumerable<Frame> frames)
    {
        writer.Write("t,i_alpha,i_beta,v_alpha,v_beta,theta\n");
        foreach (var frame in frames)
        {
            var (i, v) = (frame.Sample.Current, frame.Sample.Voltage);
            writer.Write(string.Create(
                CultureInfo.InvariantCulture,
                $"{frame.Time:G12},{i.Alpha:G9},{i.Beta:G9},{v.Alpha:G9},{v.Beta:G9},{frame.Theta.Radians:G9}\n"));
        }
    }
}
