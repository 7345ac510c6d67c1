using System.Numerics;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>The integers from <paramref name="Lo"/> to <paramref name="Hi"/>, exactly and of any size.</summary>
internal readonly record struct Bounds(BigInteger Lo, BigInteger Hi)
{
    public bool IsPoint => Lo == Hi;

    public BigInteger Magnitude => BigInteger.Max(-Lo, Hi);

    public static Bounds Of(Word type) => new(type.Min(), type.Max());

    public static Bounds Point(BigInteger value) => new(value, value);

    public static Bounds operator -(Bounds a) => new(-a.Hi, -a.Lo);

    public static Bounds operator +(Bounds a, Bounds b) => new(a.Lo + b.Lo, a.Hi + b.Hi);

    public static Bounds operator *(BigInteger factor, Bounds a) =>
        factor.Sign < 0 ? new(factor * a.Hi, factor * a.Lo) : new(factor * a.Lo, factor * a.Hi);

    public static Bounds operator *(Bounds a, Bounds b) => (a.Lo * b).Hull(a.Hi * b);

    public static Bounds operator >>(Bounds a, int count) => new(a.Lo >> count, a.Hi >> count);

    public static Bounds Min(Bounds a, Bounds b) => new(BigInteger.Min(a.Lo, b.Lo), BigInteger.Min(a.Hi, b.Hi));

    public static Bounds Max(Bounds a, Bounds b) => -Min(-a, -b);

    public Bounds Hull(Bounds other) => new(BigInteger.Min(Lo, other.Lo), BigInteger.Max(Hi, other.Hi));

    /// <summary>The part within some limits; the nearer limit if there is none, as only a false assumption allows.</summary>
    public Bounds Within(Bounds limits) => Min(Max(this, Point(limits.Lo)), Point(limits.Hi));

    public Bounds Abs() => new(BigInteger.Max(0, BigInteger.Max(Lo, -Hi)), Magnitude);

    public bool IsInside(Bounds limits) => Lo >= limits.Lo && Hi <= limits.Hi;

    public bool Meets(bool isUpper, long limit) => isUpper ? Hi <= limit : Lo >= limit;

    public override string ToString() => FormattableString.Invariant($"{Lo} to {Hi}");
}
