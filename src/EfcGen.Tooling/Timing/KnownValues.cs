using System.Collections.Immutable;
using static EfcGen.Tooling.Timing.ThumbInstruction;

namespace EfcGen.Tooling.Timing;

/// <summary>
/// What holds at a point of a step whatever its inputs and state: constant propagation through the registers, the stack and
/// the flags, which is what decides the exit of a counted loop.
/// </summary>
internal sealed class KnownValues
{
    static readonly HashSet<string> SetFlags =
    [
        "adcs", "adds", "ands", "asrs", "bics", "eors", "lsls", "lsrs", "movs", "muls", "mvns", "negs", "orns", "orrs", "rors", "rrxs",
        "rsbs", "sbcs", "subs", "cmp", "cmn", "tst", "teq", "vmrs", "msr",
    ];

    readonly ThumbListing listing;
    readonly Symbolic entrySp;
    readonly Symbolic[] registers;

    // Words by their distance from the stack pointer at the entry. A saved register is safe from any store through an index.
    ImmutableDictionary<uint, (Symbolic Value, bool Saved)> stack = ImmutableDictionary<uint, (Symbolic, bool)>.Empty;

    // The flags are those of cmp Left, Right. Where Exact is false, only N and Z are.
    (Symbolic Left, Symbolic Right, bool Exact)? comparison;

    /// <summary>At the entry of a step, whose arguments point to aligned structs.</summary>
    public KnownValues(ThumbListing listing)
    {
        this.listing = listing;
        registers = [.. Enumerable.Range(0, 16).Select(register => Symbolic.Any(register is < 3 or Sp ? 2 : 0))];
        entrySp = registers[Sp];
    }

    KnownValues(KnownValues other) =>
        (listing, entrySp, registers, stack, comparison) =
        (other.listing, other.entrySp, [.. other.registers], other.stack, other.comparison);

    public KnownValues Copy() => new(this);

    /// <summary>Keeps only what also holds on another path to the same point.</summary>
    public void Join(KnownValues other)
    {
        for (var i = 0; i < registers.Length; i++)
        {
            if (!registers[i].Is(other.registers[i]))
            {
                registers[i] = registers[i].SharesAnUnknownWith(entrySp) ? entrySp.Plus(Symbolic.Any()) : Symbolic.Any();
            }
        }

        comparison = comparison == other.comparison ? comparison : null;
        if (stack != other.stack)
        {
            stack = stack.RemoveRange(
                stack.Where(slot => !other.stack.TryGetValue(slot.Key, out var theirs) || !theirs.Value.Is(slot.Value.Value))
                    .Select(slot => slot.Key));
        }
    }

    /// <summary>Whether the instruction takes effect, or null where that depends on the data.</summary>
    public bool? Runs(ThumbInstruction now)
    {
        if (now.Name is "cbz" or "cbnz")
        {
            return registers[now.Registers[0]].Constant is { } value ? value == 0 == (now.Name == "cbz") : null;
        }

        if (now.Condition is null)
        {
            return true;
        }

        if (comparison is not var (left, right, exact) || left.Minus(right).Constant is not { } difference)
        {
            return null;
        }

        if (exact && (left.Constant, right.Constant) is ({ } first, { } second))
        {
            return Flags.OfComparison(first, second).Meet(now.Condition);
        }

        return now.Condition is "eq" or "ne" or "mi" or "pl" ? Flags.OfComparison(difference, 0).Meet(now.Condition) : null;
    }

    /// <summary>The address of a load or store of one or two registers.</summary>
    public Symbolic AddressOf(ThumbInstruction now) => now.Place switch
    {
        ["pc", ['#', ..] offset] => Symbolic.Of(((now.Address + 4) & ~3u) + Immediate(offset)),
        [var start] => Value([start]),
        var place => Value(place[..1]).Plus(Value(place[1..])),
    };

    public void Apply(ThumbInstruction now)
    {
        if (now.Kind is ThumbKind.Multiple or ThumbKind.FloatMultiple)
        {
            TransferMany(now);
        }
        else if (now.Kind is ThumbKind.Load or ThumbKind.Store or ThumbKind.Pair or ThumbKind.FloatTransfer)
        {
            Transfer(now);
        }
        else
        {
            Compute(now);
        }
    }

    void Compute(ThumbInstruction now)
    {
        // "adds r3, #4" stands for "adds r3, r3, #4".
        var isShort = now.Operands.Length == 2 || now.Kind == ThumbKind.Compare;
        Symbolic Left() => Value(isShort ? now.Operands[..1] : now.Operands[1..2]);
        Symbolic Right() => Value(now.Operands[(isShort ? 1 : 2)..]);

        var result = now.Name switch
        {
            "mov" or "movs" or "movw" => Value(now.Operands[1..]),
            "mvn" or "mvns" => Symbolic.Of(uint.MaxValue).Minus(Value(now.Operands[1..])),
            "neg" or "negs" => Symbolic.Of(0).Minus(Right()),
            "add" or "adds" or "addw" or "cmn" => Left().Plus(Right()),
            "sub" or "subs" or "subw" => Left().Minus(Right()),
            "rsb" or "rsbs" => Right().Minus(Left()),
            "lsl" or "lsls" when Right().Constant is < 32 and { } count => Left().Times(1u << (int)count),
            "uxtb" when Value(now.Operands[1..]).Constant is { } word => Symbolic.Of((byte)word),
            "uxth" when Value(now.Operands[1..]).Constant is { } word => Symbolic.Of((ushort)word),
            "sxth" when Value(now.Operands[1..]).Constant is { } word => Symbolic.Of((uint)(short)word),
            _ => Symbolic.Any(),
        };
        if (SetFlags.Contains(now.Name))
        {
            comparison = now.Name is "cmp" or "subs" ? (Left(), Right(), true) : (result, Symbolic.Of(0), false);
        }

        foreach (var register in now.Results.Where(register => register < Pc))
        {
            registers[register] = result;
            result = Symbolic.Any();
        }
    }

    // A register or an immediate, and any shift of it.
    Symbolic Value(string[] operand) => operand switch
    {
        [['#', ..] immediate] => Symbolic.Of(Immediate(immediate)),
        [var name] when CoreRegister(name) is < Pc and { } register => registers[register],
        [var name, ['l', 's', 'l', ' ', '#', ..] shift] => Value([name]).Times(1u << (int)Immediate(shift)),
        _ => Symbolic.Any(),
    };

    void Transfer(ThumbInstruction now)
    {
        var address = AddressOf(now);
        int[] moved = now is { Kind: ThumbKind.Pair, Registers: [var first] } ? [first, first + 1] : now.Registers;
        Move(now, address, moved);
        if (now.Operands[^1] is ['#', ..] or [.., '!'] && CoreRegister(now.Place[0]) is { } start)
        {
            registers[start] = now.Operands[^1][0] == '#' ? address.Plus(Value(now.Operands[^1..])) : address;
        }
    }

    void TransferMany(ThumbInstruction now)
    {
        var start = now.Registers is [var named] ? named : Sp;
        var (before, size) = (registers[start], Symbolic.Of(4 * (uint)now.Listed.Length));
        var descends = now.Name is "push" or "vpush" or [.., 'd', 'b'];
        var after = descends ? before.Minus(size) : before.Plus(size);
        Move(now, descends ? after : before, now.Listed);
        if (now.Operands[0] is ['{', ..] or [.., '!'])
        {
            registers[start] = after;
        }
    }

    void Move(ThumbInstruction now, Symbolic address, int[] moved)
    {
        var width = now.Kind is ThumbKind.Load or ThumbKind.Store ? now.Width : 4;
        var saved = now.Name == "push" || now.Operands[0] == "sp!";
        foreach (var register in moved)
        {
            if (now.Stores)
            {
                Store(address, width, register < Pc ? registers[register] : Symbolic.Any(), saved);
            }
            else if (register < Pc)
            {
                registers[register] = (width == 4 ? Load(address) : null) ?? Symbolic.Any();
            }

            address = address.Plus(Symbolic.Of(4));
        }
    }

    Symbolic? Load(Symbolic address)
    {
        if (address.Constant is { } literal)
        {
            return listing.Constant(literal, 4) is { } word ? Symbolic.Of(word) : null;
        }

        return address.Minus(entrySp).Constant is { } slot ? stack.GetValueOrDefault(slot).Value : null;
    }

    void Store(Symbolic address, int width, Symbolic value, bool saved)
    {
        if (address.Minus(entrySp).Constant is { } slot)
        {
            stack = stack.RemoveRange([slot & ~3u, (slot + (uint)width - 1) & ~3u]);
            stack = width == 4 && slot % 4 == 0 ? stack.Add(slot, (value, saved)) : stack;
        }
        else if (address.SharesAnUnknownWith(entrySp))
        {
            stack = stack.RemoveRange(stack.Where(each => !each.Value.Saved).Select(each => each.Key));
        }
    }
}
