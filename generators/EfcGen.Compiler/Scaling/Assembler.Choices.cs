using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Scaling;

// Limits, comparisons and selects. One that the bounds already decide makes no instruction.
internal sealed partial class Assembler
{
    public Raw Abs(Raw a) =>
        a.Lo >= 0 ? a : a.Hi <= 0 ? Negate(a) : Exact(Opcode.Abs, 0, (decimal)a.Magnitude, null, a);

    public Raw Min(Raw a, Raw b, Reason? why = null) =>
        a.Hi <= b.Lo || a == b ? a : b.Hi <= a.Lo ? b : Choose(Opcode.Min, Math.Min(a.Lo, b.Lo), Math.Min(a.Hi, b.Hi), a, b, why);

    public Raw Max(Raw a, Raw b, Reason? why = null) =>
        a.Lo >= b.Hi || a == b ? a : b.Lo >= a.Hi ? b : Choose(Opcode.Max, Math.Max(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi), a, b, why);

    /// <summary>The limits of a word of some bits are one instruction on many cores, so an idle one of those is kept.</summary>
    public Raw Clamp(Raw a, long lo, long hi, Reason? why = null)
    {
        var saturates = a.Type == Word.I32 && hi < a.Hi && a.Lo < hi && Words.AreBitLimits(lo, hi);
        return saturates || (lo > a.Lo && hi < a.Hi && lo < hi)
            ? Signed(Limited(Make(Opcode.Clamp, a.Type, Math.Max(lo, a.Lo), hi, a, Constant(lo), Constant(hi)), why))
            : Min(Max(a, Constant(lo), why), Constant(hi), why);
    }

    public Raw Flag(bool value) => Literal(value ? 1 : 0, Word.Flag);

    public Raw Less(Raw a, Raw b) => a.Hi < b.Lo || a.Lo >= b.Hi ? Flag(a.Hi < b.Lo) : Compare(Opcode.Less, a, b);

    public Raw LessOrEqual(Raw a, Raw b) => a.Hi <= b.Lo || a.Lo > b.Hi ? Flag(a.Hi <= b.Lo) : Compare(Opcode.LessOrEqual, a, b);

    public Raw Equal(Raw a, Raw b) => a.Hi < b.Lo || a.Lo > b.Hi ? Flag(false) : Compare(Opcode.Equal, a, b);

    public Raw Not(Raw flag) => Make(Opcode.Not, Word.Flag, 0, 1, flag);

    public Raw And(Raw a, Raw b) =>
        Is(a, 1) || Is(b, 0) ? b : Is(b, 1) || Is(a, 0) ? a : Make(Opcode.And, Word.Flag, 0, 1, a, b);

    public Raw Or(Raw a, Raw b) =>
        Is(a, 0) || Is(b, 1) ? b : Is(b, 0) || Is(a, 1) ? a : Make(Opcode.Or, Word.Flag, 0, 1, a, b);

    public Raw Select(Raw flag, Raw a, Raw b)
    {
        if (flag.IsConstant || a == b)
        {
            return Is(flag, 0) ? b : a;
        }

        var (lo, hi) = (Math.Min(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi));
        var type = a.Type == Word.Flag ? Word.Flag : Holding(lo, hi) ?? Word.I64;
        return Make(Opcode.Select, type, lo, hi, flag, Convert(a, type), Convert(b, type));
    }

    Raw Choose(Opcode opcode, long lo, long hi, Raw a, Raw b, Reason? why)
    {
        var (x, y) = Alike(a, b);
        return Signed(Limited(Make(opcode, x.IsConstant ? y.Type : x.Type, lo, hi, x, y), why));
    }

    Raw Compare(Opcode opcode, Raw a, Raw b)
    {
        var (x, y) = Alike(a, b);
        return Make(opcode, Word.Flag, 0, 1, x, y);
    }

    Raw Signed(Raw a) => Holding(a.Lo, a.Hi) == Word.I32 ? Convert(a, Word.I32) : a;

    /// <summary>Two values in one type.</summary>
    (Raw, Raw) Alike(Raw a, Raw b)
    {
        var type = Holding(Math.Min(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi)) ?? Word.I64;
        return a.Type == b.Type ? (a, b) : (Convert(a, type), Convert(b, type));
    }
}
