using System.Text.RegularExpressions;

namespace EfcGen.Compiler.Integer;

/// <summary>
/// Each operation means what it does on unbounded integers, whatever its operands' types. Its result must fit
/// <see cref="Instruction.Type"/>, which the proof checks, unless <see cref="Instruction.Wraps"/> is set.
/// </summary>
internal enum Opcode
{
    /// <summary><see cref="Instruction.Value"/>.</summary>
    Constant,

    /// <summary>The raw input at <see cref="Instruction.Value"/>: any value of its port's type. In a setter, the argument.</summary>
    Input,

    /// <summary>What the slot at <see cref="Instruction.Value"/> holds at this point of the routine.</summary>
    Load,

    /// <summary>Writes the operand to the slot at <see cref="Instruction.Value"/>, whose type this has.</summary>
    Store,

    /// <summary>(index): an element of the array that starts with the slot at <see cref="Instruction.Value"/>.</summary>
    LoadAt,

    /// <summary>(value, index): writes such an element. The slots of an array are reached in no other way.</summary>
    StoreAt,

    /// <summary>(store, index): a <see cref="LoadAt"/> that must follow that <see cref="StoreAt"/>. Any other must precede it.</summary>
    ReloadAt,

    /// <summary>Writes the operand to the output at <see cref="Instruction.Value"/>, whose type this has.</summary>
    Output,

    /// <summary>The operand in another type.</summary>
    Convert,

    Add,
    Subtract,
    Negate,

    /// <summary>Of two 32-bit operands, also where the result has 64 bits.</summary>
    Multiply,

    /// <summary>
    /// (c, a, b), all I32: c plus the high word of a·b, give or take a count. Exactly, c + ((a·b + (b mod 2³²)) >> 32).
    /// The low word that b lends is what lets one multiply-accumulate instruction do all of it.
    /// </summary>
    MultiplyAddHigh,

    /// <summary>(value, count): a multiplication by 2^count, where 0 ≤ count &lt; the bits of the result's type.</summary>
    ShiftLeft,

    /// <summary>(value, count): a division by 2^count that rounds down, where 0 ≤ count &lt; the bits of the value's type.</summary>
    ShiftRight,

    /// <summary>On two's-complement bits. On flags these are the logical operations.</summary>
    And,
    Or,
    Xor,

    /// <summary>The number of leading zeros in 32 bits, of an operand from 0 to 2³² − 1. For 0 it is 31, as for 1.</summary>
    LeadingZeros,

    Abs,

    /// <summary>These, and the comparisons, take operands of one type; a constant may be of any type that it fits.</summary>
    Min,
    Max,

    /// <summary>(value, lo, hi) with constant limits.</summary>
    Clamp,

    Less,
    LessOrEqual,
    Equal,

    /// <summary>Of a flag.</summary>
    Not,

    /// <summary>(flag, whenTrue, whenFalse). Both are defined and in range whatever the flag is.</summary>
    Select,

    /// <summary>Column <see cref="Instruction.Value"/> of the row of <see cref="Instruction.Table"/> that the operand numbers.</summary>
    Element,

    /// <summary>
    /// A piecewise straight line, in I32. The operand's low <see cref="Instruction.Value"/> bits are a position and the rest
    /// number a row of <see cref="Instruction.Table"/>, which holds a start and a slope: start + slope × position.
    /// </summary>
    Line,

    /// <summary>This and those after it are only in Float32 programs. Of integers it rounds towards zero, as in C.</summary>
    Divide,
    Remainder,

    /// <summary>The square root of a float, or 0 for a negative one.</summary>
    Root,

    /// <summary>Radians brought into [−π, π).</summary>
    WrapAngle,

    /// <summary>A float's bits as an I32, or the float that has these bits.</summary>
    Reinterpret,
}

/// <summary>One operation of an integer program. Instructions compare by reference.</summary>
internal sealed class Instruction(Opcode opcode, Word type, IReadOnlyList<Instruction> operands)
{
    public Opcode Opcode { get; } = opcode;

    public Word Type { get; } = type;

    public IReadOnlyList<Instruction> Operands { get; } = operands;

    /// <summary>Whether it computes with floats, and does not merely move one: see <see cref="Singles"/>.</summary>
    public bool IsFloat { get; } = operands.Count > 0 && (type == Word.F32 || operands[0].Type == Word.F32)
        && opcode is not (Opcode.Store or Opcode.StoreAt or Opcode.LoadAt or Opcode.ReloadAt or Opcode.Output or Opcode.Select or Opcode.Element);

    public long Value { get; init; }

    /// <summary>Only the low bits of the result are meant, as with an angle: it is reduced into its type.</summary>
    public bool Wraps { get; init; }

    public Table? Table { get; init; }

    /// <summary>Why it saturates, or why a wrap at it or before it is right. Only the assembler sets it once it is made.</summary>
    public Reason? Reason { get; set; }

    public bool IsLoad => Opcode is Opcode.Load or Opcode.LoadAt or Opcode.ReloadAt;

    public bool IsStore => Opcode is Opcode.Store or Opcode.StoreAt;

    public bool IsWrite => IsStore || Opcode == Opcode.Output;

    /// <summary>Of a load or a store of an array's element: the operand that picks it.</summary>
    public Instruction? Position => Opcode is Opcode.LoadAt or Opcode.StoreAt or Opcode.ReloadAt ? Operands[Operands.Count - 1] : null;

    public Instruction this[int operand] => Operands[operand];

    /// <summary>The same operation on other operands.</summary>
    public Instruction With(IReadOnlyList<Instruction> others) =>
        others.SequenceEqual(Operands) ? this : new(Opcode, Type, others) { Value = Value, Wraps = Wraps, Table = Table, Reason = Reason };
}

/// <summary>Constants in rows. Tables compare by reference.</summary>
internal sealed class Table(string name, string description, Word type, long firstRow, int columns, IReadOnlyList<long> values)
{
    /// <summary>
    /// For a row of a <see cref="Opcode.Line"/> to fit one word, its slope has this many bits and its start as many low zeros.
    /// </summary>
    public const int SlopeBits = 12;

    public const long SlopeLimit = (1 << (SlopeBits - 1)) - 1;

    /// <summary>A short name such as <c>tanh</c>, which need not be unique.</summary>
    public string Name { get; } = name;

    /// <summary>What the table holds and how it is laid out, for a reviewer.</summary>
    public string Description { get; } = description;

    public Word Type { get; } = type;

    /// <summary>The number of the first row, which may be negative.</summary>
    public long FirstRow { get; } = firstRow;

    public int Columns { get; } = columns;

    /// <summary>Row after row.</summary>
    public IReadOnlyList<long> Values { get; } = values;

    public int Rows => Values.Count / Columns;

    string Meaning => Regex.Replace(Description, @"within \S+,", "");

    public long this[long row, long column] => Values[(int)((row - FirstRow) * Columns + column)];

    /// <summary>Two fits of one table may state different bounds on its error, of which either holds.</summary>
    public bool IsSameAs(Table other) =>
        (Meaning, Type, FirstRow, Columns) == (other.Meaning, other.Type, other.FirstRow, other.Columns)
            && Values.SequenceEqual(other.Values);

    /// <summary>The value of an <see cref="Opcode.Line"/> whose positions have so many bits.</summary>
    public long LineAt(long x, int bits) => this[x >> bits, 0] + this[x >> bits, 1] * (x & ((1L << bits) - 1));
}
