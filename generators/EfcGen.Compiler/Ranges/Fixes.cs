using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>The attributes that the editor offers to insert.</summary>
internal static class Fixes
{
    public static Fix? Limit(State state, Interval range) =>
        state.Signal.Place is { } place ? new(place, FormattableString.Invariant($"Limit({range.Lo:G15}, {range.Hi:G15})")) : null;

    public static Fix? Range(Output output, Interval range, Design design) =>
        output.Signal.Place is { } place ? new(place, OutputAttribute(output, range, design)) : null;

    /// <summary>What goes between the brackets. A lone output needs no name.</summary>
    public static string OutputAttribute(Output output, Interval range, Design design)
    {
        var name = design.Outputs.Count > 1 ? $"\"{output.Signal.Name.Replace("\\", "\\\\").Replace("\"", "\\\"")}\", " : "";
        return FormattableString.Invariant($"return: Output({name}Min = {range.Lo:G15}, Max = {range.Hi:G15})");
    }
}
