using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend;

/// <summary>
/// A filter over a ring of N values reads it N times, and N chains of N selects are too many. So long arrays are first read as
/// taps, and the design is read again with chains for those that <see cref="RingBuffers"/> cannot make delay lines of.
/// </summary>
internal static class RingReadings
{
    /// <param name="read">Reads the design, given which arrays to tap, by the name of their first state.</param>
    public static Design Read(Func<Func<string, bool>, Design> read)
    {
        HashSet<string> chained = [];
        while (true)
        {
            var draft = read(name => !chained.Contains(name));
            var (design, others) = RingBuffers.AsDelayLines(draft);
            if (design is not null)
            {
                var isSmall = !ReferenceEquals(design, draft) && RingBuffers.SizeWithChains(draft) <= Limits.Operations;
                return isSmall ? design with { WithRings = AsWritten(read) } : design;
            }

            chained.UnionWith(others);
        }
    }

    static Design? AsWritten(Func<Func<string, bool>, Design> read)
    {
        try
        {
            return read(_ => false);
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
