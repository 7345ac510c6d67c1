using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>The part of a sum that weighs the values of one delay line, as a FIR filter does.</summary>
/// <param name="Line">The line.</param>
/// <param name="Newest">The addend of the value that is entering it, if the sum has one.</param>
/// <param name="Delayed">Those of its states, from the newest to the oldest.</param>
internal sealed record FilterSum(DelayLine Line, Addend? Newest, IReadOnlyList<Addend> Delayed);

/// <summary>Finds the sums that are worth building as <see cref="Scaling.TapSums"/>.</summary>
internal sealed class FilterSums(Analysis analysis)
{
    const int FewestTaps = 7;

    HashSet<DelayLine>? read;

    public IEnumerable<FilterSum> In(Form form) =>
        from addend in form.Addends
        where addend is { B: null, A: { Offset: 0, Node.Op: Op.State } } && analysis.Recurrences[addend.A.Node.Index] is null
        let member = analysis.Lines.Find(addend.A.Node.Index)
        where member is not null
        orderby member.Value.Age
        group addend by member.Value.Line into taps
        where taps.Count() >= FewestTaps && taps.Any(tap => Math.Abs(tap.Coefficient) != 1)
        let newest = form.Addends.FirstOrDefault(addend => addend is { B: null, A.Offset: 0 } && addend.A.Node == taps.Key.Update.Value)
        select new FilterSum(taps.Key, newest, [.. taps]);

    /// <summary>Whether some sum of the design is such a filter of the line.</summary>
    public bool Reads(DelayLine line) => (read ??= Find()).Contains(line);

    /// <summary>From the last sum back, so that one which another has taken in is not collected again.</summary>
    HashSet<DelayLine> Find()
    {
        HashSet<DelayLine> lines = [];
        HashSet<Node> absorbed = [];
        foreach (var sum in analysis.Design.Nodes.Reverse().Where(node => Forms.IsSum(node) && !absorbed.Contains(node)))
        {
            var form = analysis.Forms.Of(sum);
            absorbed.UnionWith(form.Absorbed);
            lines.UnionWith(In(form).Select(filter => filter.Line));
        }

        return lines;
    }
}
