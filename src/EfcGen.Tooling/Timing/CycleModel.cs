using System.Numerics;

namespace EfcGen.Tooling.Timing;

internal enum Core
{
    M0,
    M3,
    M4,
}

/// <summary>
/// The cycles of one instruction at zero wait states, after the instruction summaries of Arm's technical reference manuals
/// (DDI 0432, 0337 and 0439). docs/benchmarks.md states each rule, and marks those that the manuals leave open.
/// </summary>
internal sealed class CycleModel(Core core)
{
    /// <summary>Of an instruction whose condition fails.</summary>
    public const int Skipped = 1;

    const int LongestDivision = 12;

    /// <summary>The cost of running it, without that of any jump.</summary>
    /// <param name="now">The instruction.</param>
    /// <param name="before">The one that ran just before it, or null if that was skipped or there was none.</param>
    /// <param name="registers">Their values beforehand, or null for the slowest values, with an aligned address.</param>
    public int Run(ThumbInstruction now, ThumbInstruction? before, uint[]? registers)
    {
        if (core != Core.M0)
        {
            var misalignment = registers is not null && now.MayBeUnaligned ? Misalignment(now, AddressOf(now, registers)) : 0;
            return Issue(now, before, registers) + Stall(now, before) + misalignment;
        }

        return now.Kind switch
        {
            ThumbKind.Load or ThumbKind.Store => 2,
            ThumbKind.Multiple => 1 + now.Listed.Length,
            _ => 1,
        };
    }

    /// <summary>The further cost of refilling the pipeline after a jump.</summary>
    /// <param name="jump">The instruction that jumped.</param>
    /// <param name="target">Where it went, or null for the step's own return.</param>
    public int Refill(ThumbInstruction jump, ThumbInstruction? target)
    {
        if (core == Core.M0)
        {
            return jump.Name == "bl" ? 3 : 2;
        }

        var straddlesTwoFetches = target is { Size: 4 } && target.Address % 4 != 0;
        return (jump.Kind == ThumbKind.Branch ? 1 : 2) + (straddlesTwoFetches ? 1 : 0);
    }

    int Issue(ThumbInstruction now, ThumbInstruction? before, uint[]? registers) => now.Kind switch
    {
        ThumbKind.IfThen when before is { Size: 2 } => 0,
        ThumbKind.Store when !now.IsIndexed => 1,
        ThumbKind.Load or ThumbKind.Store => before is { Kind: ThumbKind.Load } && !MakesAddress(before, now) ? 1 : 2,
        ThumbKind.Pair or ThumbKind.FloatMultiplyAdd => 3,
        ThumbKind.Multiple or ThumbKind.FloatMultiple => 1 + now.Listed.Length,
        ThumbKind.TableBranch or ThumbKind.FloatTransfer => 2,
        ThumbKind.MultiplyAdd when core == Core.M3 => 2,
        ThumbKind.LongMultiply when core == Core.M3 => 3 + WideFactors(now, registers),
        ThumbKind.LongMultiplyAdd when core == Core.M3 => WideFactors(now, registers) switch { 0 => 4, 1 => 5, _ => 7 },
        ThumbKind.Divide => registers is null ? LongestDivision : Division(now, registers),
        ThumbKind.FloatDivide => 14,
        _ when now.Name == "vmov" && now.Registers.Length > 2 => 2,
        _ => 1,
    };

    static int Stall(ThumbInstruction now, ThumbInstruction? before) => before?.Kind switch
    {
        ThumbKind.Data or ThumbKind.MultiplyAdd or ThumbKind.LongMultiply or ThumbKind.LongMultiplyAdd
            when MakesAddress(before, now) => 1,
        ThumbKind.FloatArithmetic or ThumbKind.FloatMultiplyAdd or ThumbKind.FloatDivide when before.Results.Any(now.Reads) => 1,
        _ => 0,
    };

    static bool MakesAddress(ThumbInstruction before, ThumbInstruction now) =>
        now.Place.Length > 0 && before.Results.Any(now.AddressesWith);

    /// <summary>The further bus cycles of a single load or store at this address.</summary>
    public static int Misalignment(ThumbInstruction transfer, uint address)
    {
        if (address % transfer.Width == 0)
        {
            return 0;
        }

        return transfer.Width == 4 && address % 2 != 0 ? 2 : 1;
    }

    static uint AddressOf(ThumbInstruction transfer, uint[] registers)
    {
        uint Value(string operand) =>
            ThumbInstruction.CoreRegister(operand) is { } register ? registers[register] : ThumbInstruction.Immediate(operand);

        return transfer.Place switch
        {
            [var start, var offset, var shift] => Value(start) + (Value(offset) << (int)Value(shift)),
            [var start, var offset] => Value(start) + Value(offset),
            var place => Value(place[0]),
        };
    }

    static int WideFactors(ThumbInstruction multiply, uint[]? registers)
    {
        var half = IsSigned(multiply) ? 15 : 16;
        return multiply.Registers[^2..].Count(factor => registers is null || Bits(multiply, registers[factor]) > half);
    }

    // Four bits of the quotient a cycle.
    static int Division(ThumbInstruction divide, uint[] registers)
    {
        var quotientBits = Bits(divide, registers[divide.Registers[^2]]) - Bits(divide, registers[divide.Registers[^1]]) + 1;
        return quotientBits <= 0 ? 2 : 3 + (quotientBits + 3) / 4;
    }

    static int Bits(ThumbInstruction user, uint value) =>
        32 - BitOperations.LeadingZeroCount(IsSigned(user) && (int)value < 0 ? ~value : value);

    static bool IsSigned(ThumbInstruction instruction) => instruction.Name[0] == 's';
}
