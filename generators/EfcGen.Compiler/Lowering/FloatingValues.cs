using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>Gives a mantissa and an exponent to each node that <see cref="FloatingNodes"/> chose, and to what those read.</summary>
internal sealed class FloatingValues
{
    /// <summary>A state keeps its bits down to this many octaves below its range.</summary>
    const int StateDepth = 160;

    readonly Plan plan;
    readonly Assembler code;
    readonly Storage storage;
    readonly FloatingFunctions functions;
    readonly Func<Node, double?, Fixed> lower;
    readonly Dictionary<Node, Floating> lowered = [];
    readonly Queue<Action> writes = [];

    /// <param name="plan">The plan.</param>
    /// <param name="tools">What makes the instructions.</param>
    /// <param name="storage">For the slots of states.</param>
    /// <param name="lower">Gives a node's value in fixed point, at a unit if it can.</param>
    public FloatingValues(Plan plan, Tools tools, Storage storage, Func<Node, double?, Fixed> lower)
    {
        (this.plan, code, this.storage, this.lower) = (plan, tools.Code, storage, lower);
        Arithmetic = new(code, tools.Sums);
        functions = new(code, tools.Sums, tools.Grid, tools.Lookup, tools.Elementary, Arithmetic);
    }

    public FloatingArithmetic Arithmetic { get; }

    Analysis Analysis => plan.Analysis;

    /// <summary>A node in fixed point, if it has an exponent or is a function that can use its operand's. Otherwise null.</summary>
    public Fixed? InFixedPoint(Node node)
    {
        if (plan.Floats(node))
        {
            return Within(node, Analysis.Relevance.Of(node));
        }

        if (node.Kind != Kind.Real || !node.Operands.Any(plan.Floats))
        {
            return null;
        }

        var tolerance = plan.Tolerances.Of(node);
        return FloatingNodes.ReductionOf(Analysis, node) switch
        {
            Reduction.Logarithmic(var factor) => functions.Logarithm(Of(node[0]), factor, Analysis.RangeOf(node), tolerance),
            Reduction.Angle => functions.Angle(Arithmetic.Constant(1), Of(node[0]), tolerance),
            _ when node.Op == Op.Atan2 => functions.Angle(Of(node[1]), Of(node[0]), tolerance),
            _ => null,
        };
    }

    /// <summary>A node in fixed point, saturated outside a range.</summary>
    public Fixed Within(Node node, Interval range) =>
        Arithmetic.ToFixed(Of(node), range, range != Analysis.RangeOf(node), rounds: Analysis.LoopOf(node).Any());

    /// <summary>The product of an addend's factors in fixed point, saturated past a magnitude.</summary>
    public Fixed Product(Addend addend, double magnitude, double unit)
    {
        Floating Factor(Factor factor) => factor.Offset == 0 ? Of(factor.Node) : Arithmetic.Sum([new(1, Of(factor.Node))], factor.Offset);
        var (a, b) = (addend.A, addend.B!);
        var range = a == b ? a.Range.Square() : a.Range * b.Range;
        var rounds = addend.Factors.Any(factor => Analysis.LoopOf(factor.Node).Any());
        var part = range.Refine(Interval.Around(magnitude));
        return Arithmetic.ToFixed(Arithmetic.Sum([new(1, Factor(a), Factor(b))], 0, unit), part, part != range, rounds);
    }

    /// <summary>Two nodes as integers at one scale, which changes from step to step.</summary>
    public (Fixed A, Fixed B) Align(Node a, Node b) => Arithmetic.Align(Of(a), Of(b));

    /// <summary>Stores every state that has been read with an exponent. Storing one may read more.</summary>
    public void WriteStates()
    {
        while (writes.Count > 0)
        {
            writes.Dequeue()();
        }
    }

    Floating Of(Node node)
    {
        if (!lowered.TryGetValue(node, out var value))
        {
            value = lowered[node] = node.Op == Op.Constant ? Arithmetic.Constant(node.Value)
                : plan.Floats(node) ? Named(node, StackGuard.Run(() => Lower(node)))
                : Arithmetic.From(lower(node, 1));
        }

        return value;
    }

    Floating Lower(Node node)
    {
        using var subject = code.About(node);
        switch (node.Op)
        {
            case Op.State:
                return Read(node.Index);
            case Op.Divide:
                return Arithmetic.Sum([new(1, Of(node[0]), InverseOfDivisor(node))], 0);
            case Op.Sqrt:
                return functions.Root(Of(node[0]));
            case Op.Hypot:
                return functions.Root(Arithmetic.Sum(node.Operands.Select(part => new FloatingTerm(1, Of(part), Of(part))), 0));
            case var _ when FloatingNodes.ReductionOf(Analysis, node) is Reduction.Exponential(var rate):
                return functions.Exponential(lower(node[0], Math.Log(2) / Math.Abs(rate)), rate, Analysis.Relevance.Of(node, 0));
            case var _ when FloatingNodes.ReductionOf(Analysis, node) is Reduction.Homogeneous(var exponent):
                return functions.Raised(Of(node[0]), exponent, Analysis.Ranged[node].Operands[0]);
            case Op.Abs:
                var signed = Of(node[0]);
                return signed.With(code.Abs(signed.Mantissa.Raw));
            case Op.Min or Op.Max:
                return Arithmetic.Extreme(Of(node[0]), Of(node[1]), isLesser: node.Op == Op.Min);
            case Op.Select:
                return Arithmetic.Select(lower(node[0], null).Raw, Of(node[1]), Of(node[2]));
            default:
                return Sum(Analysis.Forms.Whole(node));
        }
    }

    Floating Sum(Form form)
    {
        FloatingTerm TermOf(Addend addend) => new(addend.Coefficient, Of(addend.A.Node), addend.B is { } b ? Of(b.Node) : null);
        List<FloatingTerm> terms = [];
        while (Complement.In(form, Analysis.Forms) is { } pair)
        {
            var share = Arithmetic.Sum([new(1, Sum(pair.Rest), InverseOfDivisor(pair.Quotient))], 0);
            terms.Add(pair.Whole switch
            {
                null => new(form.Constant, share),
                { B: null } => new(pair.Whole.Coefficient, share, Of(pair.Whole.A.Node)),
                _ => new(1, share, Arithmetic.Sum([TermOf(pair.Whole)], 0)),
            });
            form = pair.TakenFrom(form);
        }

        return Arithmetic.Sum([.. terms, .. form.Addends.Select(TermOf)], form.Constant);
    }

    Floating InverseOfDivisor(Node quotient)
    {
        using var subject = code.About(quotient);
        return functions.Inverse(Of(quotient[1]));
    }

    /// <summary>The state's own slot keeps a copy in fixed point, for those who watch it. The step reads two further slots.</summary>
    Floating Read(int index)
    {
        var (signal, initial, next) = plan.Design.States[index];
        var lsb = Finest(1, Analysis.Ranged.States[index].Magnitude, Room / 4);
        var isSigned = Analysis.Ranged.States[index].Lo < 0;
        var start = Arithmetic.At(Arithmetic.Constant(initial), lsb);
        var (mantissa, keepMantissa) = storage.Open(new(
            signal.Name + ".Mantissa", SlotRole.Remainder, Word.I32, start.Mantissa.Raw.Lo, isSigned ? int.MinValue : 0, int.MaxValue,
            lsb, Interval.Around(lsb * Power(31)), IsAngle: false));
        var (exponent, keepExponent) = storage.Open(new(
            signal.Name + ".Exponent", SlotRole.Remainder, Word.I32, Math.Max(start.Exponent.Lo, -StateDepth), -StateDepth, 0, 1,
            new(-StateDepth, 0), IsAngle: false));
        writes.Enqueue(() =>
        {
            using var subject = code.About(next);
            var value = Arithmetic.At(Of(next), lsb);
            keepMantissa(isSigned ? value.Mantissa.Raw : Arithmetic.Extreme(value, Arithmetic.Constant(0), isLesser: false).Mantissa.Raw);
            keepExponent(Arithmetic.Limited(value.Exponent, -StateDepth, 0));
        });
        return new(new(mantissa, lsb), exponent) { IsNormal = true };
    }

    Floating Named(Node node, Floating value)
    {
        if (plan.Labels.Of(node, value.Mantissa.Lsb, null) is { } label)
        {
            code.Name(value.Exponent, label.Name + ".Exponent");
            code.Name(value.Mantissa.Raw, label.Name + ".Mantissa", [.. label.Comments]);
        }

        return value;
    }
}
