using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Scaling;

// Each limit and wrap gets its reason from the node that is being lowered, unless the caller gives a better one.
internal sealed partial class Assembler
{
    Node? subject;

    /// <summary>Until the result is disposed of, new instructions are part of this node.</summary>
    public IDisposable About(Node node) => new Subject(this, node);

    /// <summary>A reason that concerns the node being lowered.</summary>
    public Reason Because(Cause cause, double lsb = 0) => new(cause, subject, lsb);

    /// <summary>A guard on the very ends of a proven range, which rounding may pass by a little.</summary>
    public Raw Confine(Raw a, long lo, long hi) =>
        Clamp(a, lo, hi, Because(Cause.Guard) with { Slack = 1 + (long)(((double)hi - lo) * Grid.Margin) });

    /// <summary>Says why it is right that a value is known only by its low bits, from wraps at it or before it.</summary>
    public Raw Wrapped(Raw value, Cause cause, double lsb = 0) =>
        value.Code.Operands.Count > 0 && Limit.Of(value.Code).Length == 0 ? Explained(value, Because(cause, lsb)) : value;

    /// <summary>Equal instructions are one. If any use has a reason to let it act, it is no guard.</summary>
    static Raw Explained(Raw value, Reason? reason)
    {
        var known = value.Code.Reason?.Cause;
        var isAngle = reason is { Cause: Cause.Angle } && (known != Cause.Angle || Reason.IsPeriodic(reason.Node));
        if (reason is not null && (known is null || isAngle || (known == Cause.Guard && reason.Cause != Cause.Guard)))
        {
            value.Code.Reason = reason;
        }

        return value;
    }

    Raw Limited(Raw value, Reason? reason) => Limit.Of(value.Code).Length > 0 ? Explained(value, reason ?? Because(UsualLimit())) : value;

    Cause UsualLimit() => subject switch
    {
        { Op: Op.Min or Op.Max } when subject[1].Op != Op.Constant => Cause.Limit,
        _ => Reason.IsFunction(subject) ? Cause.Function : Cause.Guard,
    };

    Cause? UsualWrap() => subject switch
    {
        { Kind: Kind.Integer } => Reason.IsFunction(subject) ? Cause.Integer : Cause.Guard,
        _ => Reason.IsFunction(subject) ? Cause.Function : null,
    };

    sealed class Subject : IDisposable
    {
        readonly Assembler code;
        readonly Node? outer;

        public Subject(Assembler code, Node node) => (this.code, outer, code.subject) = (code, code.subject, node);

        public void Dispose() => code.subject = outer;
    }
}
