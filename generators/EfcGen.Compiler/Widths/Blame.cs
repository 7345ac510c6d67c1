using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Measuring;

namespace EfcGen.Compiler.Widths;

/// <summary>Which values an output's error may come from.</summary>
internal static class Blame
{
    /// <summary>All that the outputs depend on, over any number of steps.</summary>
    public static HashSet<Node> Sources(Design design, IEnumerable<int> outputs)
    {
        HashSet<Node> sources = [];
        var open = new Stack<Node>(outputs.Select(output => design.Outputs[output].Value));
        while (open.Count > 0)
        {
            var node = open.Pop();
            if (sources.Add(node))
            {
                foreach (var source in node.Op == Op.State ? [design.States[node.Index].Next] : node.Operands)
                {
                    open.Push(source);
                }
            }
        }

        return sources;
    }

    /// <summary>How many of the top bits of a node's word its value left unused, on the step where an output was worst.</summary>
    public static double UnusedBits(Analysis analysis, Node node, Observation observation)
    {
        var size = observation.Values.Length == 0 ? 0 : Math.Abs(observation.Values[node.Id]);
        var room = Forms.IsSum(node) && node.Op != Op.Wrap ? analysis.Forms.Of(node).Reach : analysis.RangeOf(node).Magnitude;
        return size > 0 ? Math.Log(room / size, 2) : 0;
    }
}
