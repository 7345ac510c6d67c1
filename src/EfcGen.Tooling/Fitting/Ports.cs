using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Twins;

namespace EfcGen.Tooling.Fitting;

/// <summary>The ports of <c>Step</c> in a design that has no manifest yet.</summary>
internal static class Ports
{
    public static int OutputCount(Design design) => design.Surface.OutputValues.Count;

    /// <summary>Enough of a manifest to read a log or make a stimulus for: names, units and ranges.</summary>
    public static Manifest Outline(Design design) => new()
    {
        Schema = 1,
        Design = design.Name,
        Format = "double",
        SampleRate = design.SampleRate,
        Inputs = [.. design.Inputs.Take(design.Surface.InputValues.Count).Select(input => PortOf(input.Signal, input.Range))],
        Tunables = [.. design.Tunables.Select(tunable => PortOf(tunable.Signal, tunable.Range))],
        Outputs = [],
        States = [],
    };

    static ManifestPort PortOf(Signal signal, Interval range) => new()
    {
        Name = Identifiers.ForC(signal.Name),
        Type = "double",
        Lsb = signal.Kind == Kind.Real ? 0 : 1,
        Unit = signal.Unit,
        Min = range.Lo,
        Max = range.Hi,
        Wraps = signal.IsAngle,
    };
}
