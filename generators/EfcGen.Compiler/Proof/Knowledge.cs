using System.Numerics;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// The bounds and the affine form of each instruction of a routine. The atoms are numbered as the instructions are, and
/// after those come the bits that each right shift or high word drops.
/// </summary>
internal sealed class Knowledge
{
    const int MaxShares = 48;

    readonly Dictionary<Instruction, int> positions = [];
    readonly Bounds[] bounds;

    public Knowledge(IReadOnlyList<Instruction> body)
    {
        (Body, Forms, bounds) = (body, new Affine[body.Count], new Bounds[2 * body.Count]);
        for (var at = 0; at < body.Count; at++)
        {
            positions[body[at]] = at;
            bounds[body.Count + at] = body[at].Opcode switch
            {
                Opcode.ShiftRight when CountOf(body[at]) is { } count => new(0, (BigInteger.One << count) - 1),
                Opcode.MultiplyAddHigh => new(-uint.MaxValue, uint.MaxValue),
                _ => default,
            };
        }
    }

    public IReadOnlyList<Instruction> Body { get; }

    public Affine[] Forms { get; }

    public Bounds this[int atom]
    {
        get => bounds[atom];
        set => bounds[atom] = value;
    }

    public int PositionOf(Instruction instruction) => positions[instruction];

    public Bounds BoundsOf(Instruction instruction) => bounds[positions[instruction]];

    public Affine FormOf(Instruction instruction) => Forms[positions[instruction]];

    public Bounds Range(Affine form) => form.Range(atom => bounds[atom]);

    public bool IsLoad(int atom) => atom < Body.Count && Body[atom].Opcode == Opcode.Load;

    /// <summary>How far a share can move its form.</summary>
    public BigInteger Weight(Share share) => BigInteger.Abs(share.Factor) * (bounds[share.Atom].Hi - bounds[share.Atom].Lo);

    /// <summary>The exact result of an instruction in terms of its operands' forms; null where it is not linear in them.</summary>
    public Affine? Linear(Instruction instruction, Func<Instruction, Affine> formOf)
    {
        Affine Operand(int index) => formOf(instruction[index]);
        Bounds Of(int index) => BoundsOf(instruction[index]);
        var form = instruction.Opcode switch
        {
            Opcode.Constant => Affine.Constant(instruction.Value),
            Opcode.Convert or Opcode.Store or Opcode.StoreAt => Operand(0),
            Opcode.Add => Operand(0) + Operand(1),
            Opcode.Subtract => Operand(0) - Operand(1),
            Opcode.Negate => -Operand(0),
            _ when FactorsOf(instruction).FirstOrDefault(factor => BoundsOf(factor).IsPoint) is { } factor =>
                Product(instruction, factor, BoundsOf(factor).Lo, formOf),
            Opcode.ShiftLeft when CountOf(instruction) is { } count => Operand(0).Times(BigInteger.One << count),
            Opcode.ShiftRight when CountOf(instruction) is { } count => (Operand(0) - Dropped(instruction)).Times(1, count),
            Opcode.Min when Of(0).Hi <= Of(1).Lo || Of(1).Hi <= Of(0).Lo => Operand(Of(0).Hi <= Of(1).Lo ? 0 : 1),
            Opcode.Max when Of(0).Lo >= Of(1).Hi || Of(1).Lo >= Of(0).Hi => Operand(Of(0).Lo >= Of(1).Hi ? 0 : 1),
            Opcode.Clamp when Of(0).IsInside(new(Of(1).Lo, Of(2).Hi)) => Operand(0),
            _ => null,
        };
        return form is null || form.Shares.Length <= MaxShares ? form : Shortened(form);
    }

    /// <summary>The two operands that an instruction multiplies; none for any other.</summary>
    public static Instruction[] FactorsOf(Instruction instruction) => instruction.Opcode switch
    {
        Opcode.Multiply => [instruction[0], instruction[1]],
        Opcode.MultiplyAddHigh => [instruction[1], instruction[2]],
        _ => [],
    };

    /// <summary>The result of a multiplication where one of its factors has a given value.</summary>
    public Affine Product(Instruction instruction, Instruction factor, BigInteger value, Func<Instruction, Affine> formOf)
    {
        var factors = FactorsOf(instruction);
        var product = formOf(factors[factors[0] == factor ? 1 : 0]).Times(value);
        return instruction.Opcode == Opcode.Multiply
            ? product
            : formOf(instruction[0]) + (product - Dropped(instruction)).Times(1, 32);
    }

    Affine Dropped(Instruction instruction) => Affine.Of(Body.Count + positions[instruction]);

    static int? CountOf(Instruction shift) =>
        shift[1] is { Opcode: Opcode.Constant, Value: >= 0 and < 64 } count ? (int)count.Value : null;

    /// <summary>The lightest shares go into the rest: as a rule these are roundings, which nothing later cancels.</summary>
    Affine Shortened(Affine form)
    {
        var kept = new HashSet<int>(form.Shares.OrderByDescending(Weight).Take(MaxShares * 3 / 4).Select(share => share.Atom));
        return form.Folding(share => !kept.Contains(share.Atom), atom => bounds[atom]);
    }
}
