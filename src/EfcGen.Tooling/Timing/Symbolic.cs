namespace EfcGen.Tooling.Timing;

/// <summary>
/// A word as a constant plus multiples of unknowns, modulo 2³². That is enough to see that a pointer has reached the end of
/// its array, without knowing where the array lies.
/// </summary>
internal sealed class Symbolic
{
    readonly (Unknown Unknown, uint Factor)[] terms;
    readonly uint offset;

    Symbolic((Unknown, uint)[] terms, uint offset) => (this.terms, this.offset) = (terms, offset);

    public uint? Constant => terms.Length == 0 ? offset : null;

    /// <summary>The remainder by 4, as far as it is known: the low <c>Bits</c> of <c>Value</c> hold.</summary>
    public (uint Value, int Bits) Low => (offset % 4, terms.Aggregate(2, (bits, term) =>
        Math.Min(bits, term.Unknown.ZeroBits + (int)uint.TrailingZeroCount(term.Factor))));

    public static Symbolic Of(uint constant) => new([], constant);

    /// <summary>A new unknown, which is a multiple of 2 to the <paramref name="zeroBits"/>.</summary>
    public static Symbolic Any(int zeroBits = 0) => new([(new Unknown(zeroBits), 1)], 0);

    public Symbolic Plus(Symbolic other) => new(
        other.terms.Length == 0 ? terms :
        [
            .. terms.Concat(other.terms).GroupBy(term => term.Unknown)
                .Select(like => (like.Key, Factor: like.Aggregate(0u, (sum, term) => sum + term.Factor)))
                .Where(term => term.Factor != 0),
        ],
        offset + other.offset);

    public Symbolic Minus(Symbolic other) => Plus(other.Times(uint.MaxValue));

    public Symbolic Times(uint factor) =>
        new([.. terms.Select(term => (term.Unknown, Factor: term.Factor * factor)).Where(term => term.Factor != 0)], offset * factor);

    public bool SharesAnUnknownWith(Symbolic other) => terms.Any(term => other.terms.Any(each => each.Unknown == term.Unknown));

    public bool Is(Symbolic other) => ReferenceEquals(this, other) || (offset == other.offset && terms.AsSpan().SequenceEqual(other.terms));

    sealed class Unknown(int zeroBits)
    {
        public int ZeroBits { get; } = zeroBits;
    }
}
