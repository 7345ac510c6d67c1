using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>That a flag is set, or clear.</summary>
internal readonly record struct Outcome(Instruction Flag, bool Holds)
{
    /// <summary>Through how many levels of <c>&amp;&amp;</c> and <c>||</c> a flag is followed.</summary>
    public const int Depth = 4;

    public static Outcome Of(Instruction flag, bool holds) => flag.Opcode == Opcode.Not ? Of(flag[0], !holds) : new(flag, holds);

    /// <summary>Whether it is an <c>&amp;&amp;</c> or an <c>||</c>.</summary>
    public static bool IsLogic(Instruction value) =>
        value is { Opcode: Opcode.And or Opcode.Or, Type: Word.Flag } && value.Operands.All(operand => operand.Type == Word.Flag);

    /// <summary>
    /// This outcome, and those that follow from it: both sides of an <c>&amp;&amp;</c> that holds, or of an <c>||</c> that fails.
    /// </summary>
    public IEnumerable<Outcome> Implied(int depth = Depth)
    {
        var holds = Holds;
        var decidesBoth = depth > 0 && IsLogic(Flag) && holds == (Flag.Opcode == Opcode.And);
        return decidesBoth ? Flag.Operands.SelectMany(side => Of(side, holds).Implied(depth - 1)).Prepend(this) : [this];
    }
}

/// <summary>What is known of the flags at a place in a routine, from the branches around it.</summary>
internal sealed class PathCondition
{
    public static readonly PathCondition Always = new([]);

    readonly HashSet<Outcome> known;

    PathCondition(HashSet<Outcome> known) => this.known = known;

    public PathCondition With(Instruction flag, bool holds) => new([.. known, .. Outcome.Of(flag, holds).Implied()]);

    /// <summary>Whether every run that comes here also comes to the other place.</summary>
    public bool Implies(PathCondition other) => other.known.IsSubsetOf(known);

    public bool? Decide(Instruction flag)
    {
        var set = Outcome.Of(flag, true);
        if (known.Contains(set))
        {
            return true;
        }

        return known.Contains(set with { Holds = !set.Holds }) ? false : null;
    }

    /// <summary>The operand that a select picks here, if the value is a select whose flag is known.</summary>
    public Instruction? Pick(Instruction value) =>
        value.Opcode == Opcode.Select && Decide(value[0]) is { } holds ? value[holds ? 1 : 2] : null;

    /// <summary>The value, past every select whose flag is known.</summary>
    public Instruction Resolve(Instruction value) => Pick(value) is { } picked ? Resolve(picked) : value;
}
