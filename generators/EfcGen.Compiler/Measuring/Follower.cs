using System.Runtime.CompilerServices;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;

namespace EfcGen.Compiler.Measuring;

/// <summary>
/// Runs the Real program in step with the Fixed one, and takes that one's side wherever a decision is too close to call. Rounding
/// may fairly tip such a decision, and from then on the two would differ for no fault of either. An exact tie is not close: it
/// has one right answer.
/// </summary>
internal sealed class Follower
{
    /// <summary>
    /// A value this near to a constant would be on it but for the rounding of doubles, which goes the same way every time.
    /// </summary>
    const double LastDigits = 1e-13;

    readonly Func<double>?[] probes;
    readonly double[] peaks;
    readonly double closeness;
    readonly Func<Node, double, double> follow;

    /// <param name="design">The design.</param>
    /// <param name="probes">From <see cref="Probes"/>.</param>
    /// <param name="closeness">The share of their size within which two values are too close to call.</param>
    public Follower(Design design, Func<double>?[] probes, double closeness)
    {
        (this.probes, this.closeness, peaks, follow) = (probes, closeness, new double[probes.Length], Follow);
        Real = new(design) { Replaceable = Array.ConvertAll(probes, probe => probe is not null) };
    }

    public Evaluator Real { get; }

    /// <summary>By node: a way to read its value in the Fixed program, if it is one that can jump.</summary>
    public static Func<double>?[] Probes(Lowered lowered, Interpreter interpreter)
    {
        Func<double>? ProbeOf(Node node)
        {
            var rounds = node.Kind == Kind.Integer && node.Op != Op.Select && node.Operands.Any(operand => operand.Kind == Kind.Real);
            var jumps = rounds || node.Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.Wrap or Op.Atan2 or Op.Remainder;
            if (!jumps || lowered.ValueOf(node) is not { } value)
            {
                return null;
            }

            var raw = interpreter.Probe(value.Raw.Code);
            return () => raw() * value.Lsb;
        }

        return [.. lowered.Draft.Design.Nodes.Select(ProbeOf)];
    }

    /// <summary>Call it after the Fixed program has taken the same step.</summary>
    public double[] Step(double[] inputs) => Real.Step(inputs, follow);

    [MethodImpl(Hot.Loop)]
    double Follow(Node node, double value)
    {
        var other = probes[node.Id]!();
        if (node.Kind == Kind.Boolean)
        {
            return IsClose(node) ? other : value;
        }

        if (node.Kind == Kind.Integer)
        {
            return Math.Abs(other - value) == 1 && node[0].Kind == Kind.Real ? other : value;
        }

        var period = node.Op == Op.Remainder ? node[1].Value : 2 * Math.PI;
        var turned = value + (other > value ? period : -period);
        return Math.Abs(other - turned) < closeness * period ? turned : value;
    }

    [MethodImpl(Hot.Inline)]
    bool IsClose(Node comparison)
    {
        var (left, right) = (comparison[0], comparison[1]);
        var (a, b) = (Real.Values[left.Id], Real.Values[right.Id]);
        var size = Math.Max(Math.Abs(a), Math.Abs(b));
        peaks[comparison.Id] = size > peaks[comparison.Id] && !double.IsInfinity(size) ? size : peaks[comparison.Id];

        // A threshold says what size matters. Without one, only the signal itself can.
        var hasThreshold = (left.Op == Op.Constant && a != 0) || (right.Op == Op.Constant && b != 0);
        var distance = Math.Abs(a - b);
        return hasThreshold
            ? distance > LastDigits * size && distance <= closeness * size
            : a != b && distance <= closeness * peaks[comparison.Id];
    }
}
