using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>Finds the instructions for which there is a <see cref="Pattern"/>.</summary>
internal sealed class PatternSearch
{
    readonly Routine routine;
    readonly Dots dots;
    readonly Dictionary<long, Instruction> written = [];
    readonly ILookup<Instruction, Command> users;

    PatternSearch(Routine routine, IReadOnlyList<Command> code)
    {
        (this.routine, dots) = (routine, new(routine, IsVariable));
        users = Command.Flatten(code).SelectMany(user => user.Reads, (user, value) => (user, value))
            .ToLookup(use => use.value, use => use.user);
    }

    public static IReadOnlyList<Command> Choose(Routine routine, IReadOnlyList<Command> code) =>
        new PatternSearch(routine, code).Choose(code);

    /// <summary>Whether the limits are those of a word of some bits, signed or not, which one instruction applies on many cores.</summary>
    public static bool IsSaturation(Instruction clamp)
    {
        var (lo, hi) = (clamp[1].Value, clamp[2].Value);
        return clamp[0].Type == Word.I64
            ? (lo, hi) == (int.MinValue, int.MaxValue)
            : clamp[0].Type is not (Word.U32 or Word.F32) && hi < int.MaxValue && Words.AreBitLimits(lo, hi);
    }

    /// <summary>
    /// Of a flag lo ≤ x &amp;&amp; x &lt; hi: the constants, and a shift that leaves them whole and within a byte of each other.
    /// </summary>
    public static (long Lo, long Hi, int Shift)? WindowOf(Instruction flag)
    {
        if (flag is not { Opcode: Opcode.And, Type: Word.Flag } || flag[0].Opcode != Opcode.LessOrEqual || flag[1].Opcode != Opcode.Less
            || flag[0][1] != flag[1][0] || flag[1][0].Type != Word.I32 || flag[0][0].Opcode != Opcode.Constant
            || flag[1][1].Opcode != Opcode.Constant)
        {
            return null;
        }

        var (lo, hi) = (flag[0][0].Value, flag[1][1].Value);
        var shift = Interpreter.BitLength((lo | hi) & -(lo | hi)) - 1;
        return lo < hi && hi <= int.MaxValue && shift is > 0 and < 31 && (hi - lo) >> shift <= byte.MaxValue ? (lo, hi, shift) : null;
    }

    /// <summary>Whether it is (x + 2ⁿ⁻¹) >> n, in signed 32 bits, with a half that takes more than a byte.</summary>
    public static bool IsRounding(Instruction shift) =>
        shift is { Opcode: Opcode.ShiftRight, Type: Word.I32, Wraps: false }
            && shift[1] is { Opcode: Opcode.Constant, Value: > 8 and < 32 } count
        && shift[0] is { Opcode: Opcode.Add, Type: Word.I32, Wraps: false } sum && sum[0].Type == Word.I32
        && IsConstant(sum[1], 1L << (int)(count.Value - 1));

    /// <summary>Whether it is x·k in signed 32 bits, for a constant of 16 that takes a real multiplication.</summary>
    public static bool IsShortScaling(Instruction value) =>
        value is { Opcode: Opcode.Multiply, Type: Word.I32, Wraps: false } && value[0].Type == Word.I32
        && value[1] is { Opcode: Opcode.Constant, Value: > byte.MaxValue and <= short.MaxValue };

    public static bool IsUpperHalf(Instruction value) =>
        value is { Opcode: Opcode.ShiftRight, Type: Word.I32, Wraps: false } && value[0].Type == Word.I32 && IsConstant(value[1], 16);

    public static bool IsSignedProduct(Instruction value) =>
        value is { Opcode: Opcode.Multiply, Type: Word.I64 } && value.Operands.All(factor => factor.Type == Word.I32);

    /// <summary>A pattern takes in only what the same block has computed.</summary>
    List<Command> Choose(IReadOnlyList<Command> block)
    {
        Dictionary<Instruction, Compute> earlier = [];
        Dictionary<(Instruction, Instruction), Instruction> maxima = [];
        IReadOnlyList<Instruction>? Inner(Instruction step) =>
            !IsVariable(step) && earlier.TryGetValue(step, out var made) ? made.Operands : null;
        IReadOnlyList<Instruction>? Factors(Instruction product) => IsSignedProduct(product) ? Inner(product) : null;
        bool IsHere(Instruction value) => earlier.TryGetValue(value, out var own) && own.Operands.SequenceEqual(value.Operands);
        Compute Match(Compute compute)
        {
            var (it, operands) = (compute.It, compute.Operands);
            earlier[it] = compute;
            switch (it.Opcode)
            {
                case Opcode.StoreAt:
                    written[it.Value] = it;
                    return compute;
                case Opcode.Add when EndsChain(it):
                    return dots.Match(it, IsCurrent, IsHere) ?? compute;
                case Opcode.Max:
                    maxima[(it[0], it[1])] = it;
                    return compute;
                case Opcode.Min when it.Operands.Append(it).All(value => value.Type == Word.I32) && maxima.TryGetValue((it[0], it[1]), out var max):
                    return new(it, [.. operands, max], Pattern.Other);
                case Opcode.And when WindowOf(it) is not null && earlier.TryGetValue(it[0], out var test):
                    return new(it, [test.Operands[1]], Pattern.Within);
                case Opcode.Clamp when IsSaturation(it):
                    return compute with { Pattern = Pattern.Saturation };
                case Opcode.ShiftRight when IsConstant(it[1], 32) && it[0] is { Opcode: Opcode.Add, Wraps: false } sum && IsConstant(sum[1], 1L << 31)
                    && !IsVariable(sum) && earlier.TryGetValue(sum, out var addition):
                    return Factors(sum[0]) is { } factors
                        ? new(it, factors, Pattern.RoundedProduct)
                        : new(it, [addition.Operands[0]], Pattern.RoundedHigh);
                case Opcode.ShiftRight when IsConstant(it[1], 32) && Factors(it[0]) is { } both:
                    return new(it, both, Pattern.HighProduct);
                case Opcode.ShiftRight when IsUpperHalf(it) && IsShortScaling(it[0]) && Inner(it[0]) is { } scaling:
                    return new(it, scaling, Pattern.UpperOfScaled);
                case Opcode.Multiply when IsShortScaling(it) && IsUpperHalf(it[0]) && !it[0][0].IsLoad && Inner(it[0]) is { } half:
                    return new(it, [half[0], it[1]], Pattern.ScaledUpper);
                case Opcode.ShiftRight when IsRounding(it) && Inner(it[0]) is { } raised:
                    return new(it, [raised[0], it[1]], Pattern.Rounded);
                default:
                    return compute;
            }
        }

        return
        [
            .. block.Select(command => command switch
            {
                Compute compute => Match(compute),
                Branch branch => branch with { Then = Choose(branch.Then), Else = Choose(branch.Else) },
                _ => command,
            }),
        ];
    }

    static bool IsConstant(Instruction value, long constant) => value.Opcode == Opcode.Constant && value.Value == constant;

    bool IsCurrent(Instruction load) => written.TryGetValue(load.Value, out var store) ? load[0] == store : load.Opcode == Opcode.LoadAt;

    bool EndsChain(Instruction sum) =>
        IsVariable(sum) || users[sum].First() is not Compute { It.Opcode: Opcode.Add } next || next.Operands[0] != sum
            || !Dots.Continues(sum, next.It[1]);

    bool IsVariable(Instruction value) => routine.Labels.ContainsKey(value) || users[value].Skip(1).Any();
}
