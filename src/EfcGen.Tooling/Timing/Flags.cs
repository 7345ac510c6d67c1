namespace EfcGen.Tooling.Timing;

/// <summary>Arm's condition flags.</summary>
internal readonly record struct Flags(bool Negative, bool Zero, bool Carry, bool Overflow)
{
    public static Flags OfStatus(uint xpsr) =>
        new((xpsr >> 31 & 1) != 0, (xpsr >> 30 & 1) != 0, (xpsr >> 29 & 1) != 0, (xpsr >> 28 & 1) != 0);

    /// <summary>As <c>cmp left, right</c> leaves them.</summary>
    public static Flags OfComparison(uint left, uint right)
    {
        var difference = unchecked((int)(left - right));
        return new(difference < 0, difference == 0, left >= right, (long)(int)left - (int)right != difference);
    }

    public bool Meet(string condition) => condition switch
    {
        "eq" => Zero,
        "ne" => !Zero,
        "cs" => Carry,
        "cc" => !Carry,
        "mi" => Negative,
        "pl" => !Negative,
        "vs" => Overflow,
        "vc" => !Overflow,
        "hi" => Carry && !Zero,
        "ls" => !Carry || Zero,
        "ge" => Negative == Overflow,
        "lt" => Negative != Overflow,
        "gt" => !Zero && Negative == Overflow,
        "le" => Zero || Negative != Overflow,
        _ => true,
    };
}
