using System.Numerics;

namespace EfcGen.Compiler.Proof;

/// <summary>A multiple of an atom, which is an instruction's value or the bits that a right shift drops.</summary>
internal readonly record struct Share(int Atom, BigInteger Factor);

/// <summary>
/// A value as a sum of multiples of atoms, in their order, plus something within <paramref name="Rest"/>. The factors
/// and the rest have <see cref="Point"/> fractional bits.
/// </summary>
internal sealed record Affine(Share[] Shares, Bounds Rest)
{
    public const int Point = 128;

    public static readonly BigInteger One = BigInteger.One << Point;

    /// <summary>No atom is larger, so cutting a factor to its last bit moves the sum by less than this many of those bits.</summary>
    static readonly Bounds Cut = new(-BigInteger.One << 64, BigInteger.One << 64);

    public IEnumerable<int> Atoms => Shares.Select(share => share.Atom);

    public static Affine Of(int atom) => new([new(atom, One)], default);

    public static Affine Constant(BigInteger value) => new([], Bounds.Point(value << Point));

    public static Affine operator +(Affine a, Affine b)
    {
        var sum = new List<Share>(a.Shares.Length + b.Shares.Length);
        var next = 0;
        foreach (var (atom, added) in b.Shares)
        {
            while (next < a.Shares.Length && a.Shares[next].Atom < atom)
            {
                sum.Add(a.Shares[next++]);
            }

            var factor = next < a.Shares.Length && a.Shares[next].Atom == atom ? a.Shares[next++].Factor + added : added;
            if (!factor.IsZero)
            {
                sum.Add(new(atom, factor));
            }
        }

        sum.AddRange(a.Shares.Skip(next));
        return new([.. sum], a.Rest + b.Rest);
    }

    public static Affine operator -(Affine a) =>
        new(Array.ConvertAll(a.Shares, share => share with { Factor = -share.Factor }), -a.Rest);

    public static Affine operator -(Affine a, Affine b) => a + -b;

    /// <summary>This times <paramref name="factor"/> over 2^<paramref name="shift"/>.</summary>
    public Affine Times(BigInteger factor, int shift = 0)
    {
        var scaled = factor * Rest;
        var rest = new Bounds(scaled.Lo >> shift, -(-scaled.Hi >> shift));
        var shares = new List<Share>(Shares.Length);
        foreach (var share in Shares)
        {
            var exact = share.Factor * factor;
            var kept = exact >> shift;
            rest = shift == 0 || kept << shift == exact ? rest : rest + Cut;
            if (!kept.IsZero)
            {
                shares.Add(share with { Factor = kept });
            }
        }

        return new([.. shares], rest);
    }

    public BigInteger FactorOf(int atom) => Array.Find(Shares, share => share.Atom == atom).Factor;

    /// <summary>The whole numbers that it can be, given those of each atom.</summary>
    public Bounds Range(Func<int, Bounds> boundsOf)
    {
        var sum = Rest;
        foreach (var (atom, factor) in Shares)
        {
            sum += factor * boundsOf(atom);
        }

        return new(-(-sum.Lo >> Point), sum.Hi >> Point);
    }

    /// <summary>The same value with some shares moved into the rest.</summary>
    public Affine Folding(Func<Share, bool> isFolded, Func<int, Bounds> boundsOf) =>
        new(
            [.. Shares.Where(share => !isFolded(share))],
            Shares.Where(isFolded).Aggregate(Rest, (rest, share) => rest + share.Factor * boundsOf(share.Atom)));
}
