using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Ranges;

/// <summary>Runs the range analysis on small designs, and checks its claims against the values that really occur.</summary>
internal static class Ranged
{
    /// <summary>
    /// A design whose step has the inputs u and v (±1), p (0…1), the bools on and reset, and the tunables A (0…1) and
    /// Limit (1…5). Its states may be x, y, z, w and the int n.
    /// </summary>
    public static string Source(string body, string members = "") => "using static System.Math; " + Designs.Class($$"""
        [Tunable(0, 1)] public double A = 0.5; [Tunable(1, 5)] public double Limit = 2; double x, y, z, w; int n; {{members}}
        public double Step([Input(1)] double u, [Input(1)] double v, [Input(0, 1)] double p, bool on, bool reset) { {{body}} }
        """);

    public static RangedDesign Of(string body, string members = "", Func<Design, Design>? pass = null)
    {
        var design = Designs.Read(Source(body, members));
        var ranged = RangeAnalysis.Run(pass?.Invoke(design) ?? design);
        AssertSound(ranged);
        return ranged;
    }

    /// <summary>The result's range holds <paramref name="lo"/>…<paramref name="hi"/>, and exceeds it by a share at most.</summary>
    public static void AssertResult(this RangedDesign ranged, double lo, double hi, double excess = 1e-9)
    {
        var range = ranged[ranged.Design.Outputs[0].Value].Value;
        var size = Math.Max(Math.Abs(lo), Math.Abs(hi));
        Assert.InRange(range.Hi, hi - 1e-9 * size, hi + excess * size);
        Assert.InRange(range.Lo, lo - excess * size, lo + 1e-9 * size);
    }

    /// <summary>Inputs and tunables jump among their ends and random values, and stay there for short and long spells.</summary>
    public static void AssertSound(RangedDesign ranged, int steps = 3000)
    {
        var (design, random) = (ranged.Design, new Random(1));
        var evaluator = new Evaluator(design);
        var inputs = design.Inputs.Select(input => input.Range.Hi).ToArray();
        double Pick(Signal signal, Interval range)
        {
            var value = random.Next(4) switch { 0 => range.Lo, 1 => range.Hi, _ => range.Lo + random.NextDouble() * range.Width };
            return signal.Kind != Kind.Real ? Math.Round(value) : signal.IsAngle ? Exact.Wrap(value) : value;
        }

        for (var step = 0; step < steps; step++)
        {
            bool Changes() => random.Next(1 << (step / 250 % 4 * 2)) == 0;
            for (var at = 0; at < inputs.Length; at++)
            {
                inputs[at] = Changes() ? Pick(design.Inputs[at].Signal, design.Inputs[at].Range) : inputs[at];
            }

            for (var at = 0; at < design.Tunables.Count; at++)
            {
                evaluator.Tunables[at] = Changes()
                    ? Pick(design.Tunables[at].Signal, design.Tunables[at].Range)
                    : evaluator.Tunables[at];
            }

            evaluator.Step(inputs);
            AssertWithin(ranged, evaluator.Values);
        }
    }

    static void AssertWithin(RangedDesign ranged, double[] values)
    {
        var design = ranged.Design;
        var matters = design.Outputs.Select(output => output.Value).Concat(design.States.Select(state => state.Next)).ToHashSet();
        foreach (var node in design.Nodes.Reverse().Where(matters.Contains))
        {
            Check(node, values[node.Id], ranged[node].Value);
            for (var at = 0; at < node.Operands.Count; at++)
            {
                var isRead = node.Op switch
                {
                    Op.Select => at == 0 || at == 2 - values[node[0].Id],
                    Op.And or Op.Or => node[at].Id < node[1 - at].Id || values[node[1 - at].Id] == (node.Op == Op.And ? 1 : 0),
                    _ => true,
                };
                if (isRead)
                {
                    matters.Add(node[at]);
                    Check(node, values[node[at].Id], ranged[node].Operands[at]);
                }
            }

            if (node.Op is Op.Divide or Op.Atan2 or Op.Hypot)
            {
                var distance = double.Hypot(node.Op == Op.Divide ? 0 : values[node[0].Id], values[node[1].Id]);
                Check(node, ranged[node].Clearance, new(0, distance));
            }
        }
    }

    static void Check(Node node, double value, Interval range)
    {
        var slack = 1e-9 * range.Magnitude + 1e-14;
        if (!(value >= range.Lo - slack && value <= range.Hi + slack))
        {
            Assert.Fail($"{node.Op} in '{node.Origin.Text}' met {value}, outside {range.Lo}…{range.Hi}.");
        }
    }
}
