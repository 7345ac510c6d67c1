using System.Text;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Emit.Listings;

/// <summary>The Real program as text: its signals, a line for each node, and what the step leaves. Constants stand in place.</summary>
internal static class RealText
{
    /// <param name="design">The design.</param>
    /// <param name="ranged">Its ranges, if they are known by now.</param>
    public static string Of(Design design, RangedDesign? ranged = null)
    {
        var text = new StringBuilder();
        void Line(string line) => text.Append(line).Append('\n');

        foreach (var (signal, range) in design.Inputs)
        {
            Line($"input {Declared(signal)} in {Of(range)}");
        }

        foreach (var (signal, range, initial) in design.Tunables)
        {
            Line($"tunable {Declared(signal)} = {Number(initial)} in {Of(range)}");
        }

        for (var index = 0; index < design.States.Count; index++)
        {
            var range = ranged is null ? "" : $" in {Of(ranged.States[index])}";
            Line($"state {Declared(design.States[index].Signal)} = {Number(design.States[index].Initial)}{range}");
        }

        Line("step:");
        var equations = design.Equations.ToLookup(equation => equation.Value);
        foreach (var node in design.Nodes.Where(node => node.Op != Op.Constant))
        {
            var range = ranged is null ? "" : $" in {Of(ranged[node].Value)}";
            var comment = equations[node].FirstOrDefault() is { } equation ? $"  // {Ascii.Comment(equation.Text)}" : "";
            Line($"  {NameOf(node)} = {Word(node.Op)} {Word(node.Kind)} {string.Join(", ", OperandsOf(design, node))}{range}{comment}");
        }

        design.States.ToList().ForEach(state => Line($"  next {state.Signal.Name} = {NameOf(state.Next)}"));
        design.Outputs.ToList().ForEach(output => Line($"  output {output.Signal.Name} = {NameOf(output.Value)}"));
        return text.ToString();
    }

    public static string NameOf(Node node) => node.Op == Op.Constant ? Number(node.Value) : "n" + Numbers.Whole(node.Id);

    public static string Of(Interval range) => $"[{Number(range.Lo, Numbers.Brief)}, {Number(range.Hi, Numbers.Brief)}]";

    /// <summary>A member of an enum as the listings spell it: <c>less_or_equal</c>.</summary>
    public static string Word(Enum member) =>
        string.Concat(member.ToString().Select((c, at) => (at > 0 && char.IsUpper(c) ? "_" : "") + char.ToLowerInvariant(c)));

    static string Number(double value, Func<double, string>? finite = null) =>
        double.IsInfinity(value) ? (value < 0 ? "-inf" : "inf") : (finite ?? Numbers.Exact)(value);

    static string Declared(Signal signal) => $"{signal.Name} {(signal.IsAngle ? "angle" : Word(signal.Kind))}";

    static IEnumerable<string> OperandsOf(Design design, Node node) => node.Op switch
    {
        Op.Input => [design.Inputs[node.Index].Signal.Name],
        Op.Tunable => [design.Tunables[node.Index].Signal.Name],
        Op.State => [design.States[node.Index].Signal.Name],
        _ =>
        [
            .. node.Operands.Select(NameOf),
            .. node.Value == 0 ? [] : new[] { "value " + Number(node.Value) },
            .. node.Index == 0 ? [] : new[] { "index " + Numbers.Whole(node.Index) },
            .. node.Table.Count == 0 ? [] : new[] { $"{{{string.Join(" ", node.Table.Select(entry => Number(entry)))}}}" },
        ],
    };
}
