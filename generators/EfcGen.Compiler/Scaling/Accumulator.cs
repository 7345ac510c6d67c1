using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Scaling;

/// <summary>How the bits below a sum's last are dealt with.</summary>
internal enum Finish
{
    Floor,
    Round,
    Carry,
}

/// <summary>Adds the pieces of one sum, the finest first, so that they share their shifts and their rounding.</summary>
internal sealed class Accumulator(Assembler code, Goal goal, Finish finish, double lsb)
{
    /// <summary>A piece with more whole bits than this would leave too few for the fractions that are added to it.</summary>
    const int MostWholeBits = 14;

    /// <summary>The fractions of such a sum are added with at least this many bits.</summary>
    const int FractionBits = 13;

    /// <summary>The most that the total differs from the exact sum of the pieces, in counts.</summary>
    public double Error { get; private set; }

    Word? Wrap => goal.Wraps ? Word.I32 : null;

    public Raw Total(IReadOnlyList<Piece> pieces)
    {
        pieces = finish == Finish.Carry && goal.KeepsPoles && !code.Target.HasLongProducts ? [.. pieces.SelectMany(Parted)] : pieces;
        var fine = pieces.Where(piece => piece.Level > 0).OrderByDescending(piece => piece.Level).ToList();
        IEnumerable<Piece> parts =
            fine.Count == 0 ? []
            : !code.Target.HasLongProducts ? [fine.Aggregate(MergeShort)]
            : finish != Finish.Floor ? [MergeLong(fine, Math.Min(fine[0].Level, 32))]
            : [.. fine.GroupBy(piece => (piece.Level, piece.Raw.Type == Word.I64))
                .SelectMany(group => group.Key.Item2 ? [MergeLong([.. group], group.Key.Level)] : group.ToArray())];
        var whole = pieces.Where(piece => piece.Level <= 0).Select(Coarse).Concat(parts.Select(Ended)).ToList();

        // A constant goes last, unless it is the only piece to subtract from.
        var ordered = whole.OrderBy(piece => piece.IsNegative && !piece.Raw.IsConstant).ThenBy(piece => piece.Raw.IsConstant).ToList();
        var total = ordered.Count == 0 ? new(code.Constant(0), 0) : ordered.Aggregate((a, b) => Combine(a, b, Wrap));
        return Word32(total.IsNegative ? code.Negate(total.Raw, Wrap) : total.Raw);
    }

    /// <summary>A large piece as whole counts and a fraction, so that the sum of the fractions has room for all their bits.</summary>
    IEnumerable<Piece> Parted(Piece piece)
    {
        Piece Raised(Piece fine) => At(fine, Math.Max(fine.Level, FractionBits));
        if (piece.Level <= 0 || piece.Raw.Magnitude <= Power(piece.Level + MostWholeBits))
        {
            return [piece.Level <= 0 ? piece : Raised(piece)];
        }

        var whole = piece with { Raw = code.ShiftRight(piece.Raw, piece.Level), Level = 0 };
        return [whole, Raised(piece with { Raw = code.LowBits(piece.Raw, piece.Level) })];
    }

    Piece Coarse(Piece piece) => piece with { Raw = code.ShiftLeft(Word32(piece.Raw), -piece.Level, Wrap), Level = 0 };

    Raw Word32(Raw raw) => goal.Wraps ? code.Wrap(raw, Word.I32) : raw.Type == Word.I64 ? code.Convert(raw, Word.I32) : raw;

    Piece MergeShort(Piece a, Piece b)
    {
        var level = Math.Min(a.Level, b.Level);
        while (level > 0 && a.Raw.Magnitude / Power(a.Level - level) + b.Raw.Magnitude / Power(b.Level - level) + 2 > int.MaxValue)
        {
            level--;
        }

        return Combine(At(a, level), At(b, level), level == 0 ? Wrap : null);
    }

    Piece MergeLong(List<Piece> pieces, int level)
    {
        var size = pieces.Sum(piece => piece.Raw.Magnitude / Power(piece.Level));
        var fitting = Math.Max(0, Math.Min(level, FloorExponent(Room * Power(32) / size)));
        return pieces.Select(piece => At(piece, fitting)).OrderBy(piece => piece.IsNegative).Aggregate((a, b) => Combine(a, b, null));
    }

    Piece At(Piece piece, int level)
    {
        Error += piece.Level > level ? Power(-level) - Power(-piece.Level) : 0;
        var raw = piece.Level > level ? code.ShiftRight(piece.Raw, piece.Level - level) : code.ShiftLeft(piece.Raw, level - piece.Level);
        return piece with { Raw = raw, Level = level };
    }

    /// <summary>A fine piece in whole counts.</summary>
    Piece Ended(Piece piece)
    {
        if (finish == Finish.Floor || piece.Level == 0)
        {
            var floor = At(piece, 0);
            return floor with { Raw = Word32(floor.Raw) };
        }

        if (finish == Finish.Round)
        {
            Error += 0.5;
            return piece with { Raw = Word32(code.Round(piece.Raw, piece.Level)), Level = 0 };
        }

        var bits = piece.Level;
        while (!code.Target.HasLongProducts && bits > 1 && piece.Raw.Magnitude / Power(piece.Level - bits) + Power(bits) > int.MaxValue)
        {
            bits--;
        }

        var (held, keep) = goal.Carry!.Open(bits, lsb);
        var sum = code.Add(At(piece, bits).Raw, held, code.Target.HasLongProducts || !goal.Wraps ? null : Word.I32);
        keep(code.LowBits(sum, bits));
        Error += 1;
        return piece with { Raw = Word32(code.ShiftRight(sum, bits)), Level = 0 };
    }

    Piece Combine(Piece a, Piece b, Word? wrap) =>
        a.IsNegative == b.IsNegative ? a with { Raw = code.Add(a.Raw, b.Raw, wrap) }
        : a.IsNegative ? b with { Raw = code.Subtract(b.Raw, a.Raw, wrap) }
        : a with { Raw = code.Subtract(a.Raw, b.Raw, wrap) };
}
