using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Tooling.Timing;

/// <summary>The groups of instructions that Arm's timing tables tell apart.</summary>
internal enum ThumbKind
{
    Data,
    Compare,
    IfThen,
    Load,
    Store,
    Pair,
    Multiple,
    Branch,
    RegisterBranch,
    TableBranch,
    MultiplyAdd,
    LongMultiply,
    LongMultiplyAdd,
    Divide,
    FloatArithmetic,
    FloatMultiplyAdd,
    FloatDivide,
    FloatTransfer,
    FloatMultiple,
}

/// <summary>One line of objdump's listing for a Cortex-M.</summary>
/// <param name="Address">Of its first byte.</param>
/// <param name="Size">2 or 4 bytes.</param>
/// <param name="Name">Its mnemonic, without a condition, a width or a data type.</param>
/// <param name="Condition">Such as <c>eq</c>, for a conditional branch or inside an IT block.</param>
/// <param name="Operands">As printed. A bracket or a list of registers is one operand.</param>
internal sealed partial record ThumbInstruction(uint Address, int Size, string Name, string? Condition, string[] Operands)
{
    public const int Sp = 13, Lr = 14, Pc = 15;

    // Registers are numbered r0 to r15, then s0 to s31.
    const int FirstFloat = 16;

    static readonly string[] CoreNames =
        ["r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7", "r8", "r9", "sl", "fp", "ip", "sp", "lr", "pc"];

    public ThumbKind Kind { get; } = KindOf(Name);

    /// <summary>The registers that are operands on their own, in order.</summary>
    public int[] Registers { get; } = [.. Operands.SelectMany(operand => RegistersIn(operand.TrimEnd('!')))];

    /// <summary>The registers between braces, one for each word moved.</summary>
    public int[] Listed { get; } = [.. Operands.Where(operand => operand[0] == '{').SelectMany(Inside).SelectMany(RegistersIn)];

    /// <summary>What stands between square brackets: a base, then any offset and its shift.</summary>
    public string[] Place { get; } = [.. Operands.Where(operand => operand[0] == '[').SelectMany(Inside)];

    public uint Next => Address + (uint)Size;

    public bool Stores => Name is "push" or "vpush" || Name.TrimStart('v').StartsWith("st", StringComparison.Ordinal);

    public bool IsIndexed => Place is [_, var offset, ..] && offset[0] != '#';

    public bool MayBeUnaligned => Kind is ThumbKind.Load or ThumbKind.Store && Place[0] != "pc";

    /// <summary>The bytes that a single load or store moves.</summary>
    public int Width => Name[^1] switch { 'b' => 1, 'h' => 2, _ => 4 };

    /// <summary>Where a branch to a label goes.</summary>
    public uint Target => uint.Parse(Operands[^1].Split(' ')[0], NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    /// <summary>The registers that get its result. A base that is written back is not among them.</summary>
    public int[] Results => Kind switch
    {
        _ when Stores => [],
        ThumbKind.Compare or ThumbKind.Branch or ThumbKind.RegisterBranch => [],
        ThumbKind.Multiple or ThumbKind.FloatMultiple => Listed,
        ThumbKind.Pair when Registers is [var first] => [first, first + 1],
        ThumbKind.Pair or ThumbKind.LongMultiply or ThumbKind.LongMultiplyAdd => Registers[..2],
        _ when Name == "vmov" && Registers is [< FirstFloat, < FirstFloat, ..] => Registers[..2],
        _ => [.. Registers.Take(1)],
    };

    public bool Reads(int register) =>
        Registers.Skip(Kind == ThumbKind.FloatMultiplyAdd ? 0 : Results.Length).Contains(register);

    public bool AddressesWith(int register) => Place.SelectMany(RegistersIn).Contains(register);

    /// <summary>The number of a core register, or null for any other operand.</summary>
    public static int? CoreRegister(string operand) => Array.IndexOf(CoreNames, operand) is >= 0 and var number ? number : null;

    /// <summary>The value of <c>#12</c>, or of the amount in <c>lsl #2</c>.</summary>
    public static uint Immediate(string operand) =>
        unchecked((uint)long.Parse(operand[(operand.IndexOf('#', StringComparison.Ordinal) + 1)..], CultureInfo.InvariantCulture));

    /// <param name="address">Of its first byte.</param>
    /// <param name="size">In bytes.</param>
    /// <param name="mnemonic">As printed: <c>ldrne.w</c>.</param>
    /// <param name="operands">As printed, without the comment.</param>
    /// <param name="inItBlock">Whether the mnemonic ends in a condition.</param>
    public static ThumbInstruction Parse(uint address, int size, string mnemonic, string operands, bool inItBlock)
    {
        var name = mnemonic.Split('.')[0];
        string[] split = [.. Operand().Matches(operands).Select(match => match.Value.Trim())];
        return inItBlock || ConditionalBranch().IsMatch(name)
            ? new(address, size, name[..^2], name[^2..], split)
            : new(address, size, name, null, split);
    }

    static ThumbKind KindOf(string name) => name switch
    {
        "cmp" or "cmn" or "tst" or "teq" or "vcmp" or "vcmpe" => ThumbKind.Compare,
        ['i', 't', ..] => ThumbKind.IfThen,
        "ldrd" or "strd" => ThumbKind.Pair,
        ['l', 'd', 'r', ..] => ThumbKind.Load,
        ['s', 't', 'r', ..] => ThumbKind.Store,
        "push" or "pop" or ['l', 'd', 'm', ..] or ['s', 't', 'm', ..] => ThumbKind.Multiple,
        "b" or "bl" or "cbz" or "cbnz" => ThumbKind.Branch,
        "bx" or "blx" => ThumbKind.RegisterBranch,
        "tbb" or "tbh" => ThumbKind.TableBranch,
        "mla" or "mls" => ThumbKind.MultiplyAdd,
        "smull" or "umull" => ThumbKind.LongMultiply,
        "umlal" or "umaal" or "smlsld" or "smlsldx" or ['s', 'm', 'l', 'a', 'l', ..] => ThumbKind.LongMultiplyAdd,
        "sdiv" or "udiv" => ThumbKind.Divide,
        "vadd" or "vsub" or "vmul" or "vnmul" or ['v', 'c', 'v', 't', ..] => ThumbKind.FloatArithmetic,
        "vmla" or "vmls" or "vnmla" or "vnmls" or "vfma" or "vfms" or "vfnma" or "vfnms" => ThumbKind.FloatMultiplyAdd,
        "vdiv" or "vsqrt" => ThumbKind.FloatDivide,
        "vldr" or "vstr" => ThumbKind.FloatTransfer,
        "vpush" or "vpop" or ['v', 'l', 'd', 'm', ..] or ['v', 's', 't', 'm', ..] => ThumbKind.FloatMultiple,
        _ => ThumbKind.Data,
    };

    static string[] Inside(string group) => group.Trim('{', '}', '[', ']', '!').Split(',', StringSplitOptions.TrimEntries);

    // "r4", "s3", "d8" or "d8-d10".
    static IEnumerable<int> RegistersIn(string operand)
    {
        if (CoreRegister(operand) is { } core)
        {
            return [core];
        }

        if (FloatRange().Match(operand) is not { Success: true } range)
        {
            return [];
        }

        var words = operand[0] == 'd' ? 2 : 1;
        int[] ends = [.. range.Groups["number"].Captures.Select(end => int.Parse(end.Value, CultureInfo.InvariantCulture))];
        return Enumerable.Range(FirstFloat + words * ends[0], words * (ends[^1] - ends[0] + 1));
    }

    [GeneratedRegex(@"\[[^\]]*\]!?|\{[^}]*\}|[^,\s][^,]*")]
    private static partial Regex Operand();

    [GeneratedRegex("^b(eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)$")]
    private static partial Regex ConditionalBranch();

    [GeneratedRegex(@"^[sd](?<number>\d+)(-[sd](?<number>\d+))?$")]
    private static partial Regex FloatRange();
}
