using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Lowers the arithmetic of integers, which may wrap, and operations on their bits.</summary>
internal sealed class BitValues(Plan plan, Tools tools, Values values) : ValueMaker(plan, tools, values)
{
    public Fixed Arithmetic(Node node)
    {
        var (a, b) = (Of(node[0]), Of(node.Operands[node.Operands.Count - 1]));

        // Its range fits 32 bits wherever it matters, so the low 32 bits are right even where intervals cannot tell.
        var word = Analysis.RangeOf(node).Hi > int.MaxValue ? Word.U32 : Word.I32;
        return Whole(node, Modular(node.Op, a.Raw, b.Raw, word), a.Error + b.Error);
    }

    public Fixed Overflow(Node node)
    {
        var type = node.WholeType;
        var word = type.Least < 0 ? Word.I32 : Word.U32;
        var (low, error) = LowWord(node[0], word);
        var raw = type switch
        {
            { Bits: 32 } => Code.Wrapped(Code.Wrap(low, word), Cause.Integer),
            { Least: 0 } => Code.LowBits(low, type.Bits),
            _ => Code.ShiftRight(Code.Wrapped(Code.ShiftLeft(Code.Wrap(low, word), 32 - type.Bits, word), Cause.Integer), 32 - type.Bits),
        };
        return Whole(node, raw, error);
    }

    public Fixed Bitwise(Node node)
    {
        var (a, b) = WholePair(node[0], node[1]);
        var raw = node.Op switch
        {
            Op.BitAnd => Code.Bitwise(Opcode.And, a.Raw, b.Raw),
            Op.BitOr => Code.Bitwise(Opcode.Or, a.Raw, b.Raw),
            Op.BitXor => Code.Bitwise(Opcode.Xor, a.Raw, b.Raw),
            _ when b.Raw.IsConstant => Code.ShiftRight(a.Raw, (int)b.Raw.Lo),
            _ => Code.ShiftRight(a.Raw, Code.Clamp(b.Raw, 0, 31)),
        };
        return Whole(node, raw, a.Error + b.Error);
    }

    /// <summary>The low 32 bits of a whole number. A sum or a product that no word holds gets no value of its own.</summary>
    (Raw Raw, double Error) LowWord(Node node, Word word)
    {
        var range = Analysis.RangeOf(node);
        if (!WholeType.IsModular(node) || WholeType.Int.Holds(range) || WholeType.UInt.Holds(range))
        {
            return (Of(node).Raw, Of(node).Error);
        }

        var (a, b) = StackGuard.Run(() => (LowWord(node[0], word), LowWord(node[node.Operands.Count - 1], word)));
        return (Modular(node.Op, a.Raw, b.Raw, word), a.Error + b.Error);
    }

    Raw Modular(Op op, Raw a, Raw b, Word word) => op switch
    {
        Op.Add => Code.Add(a, b, word),
        Op.Subtract => Code.Subtract(a, b, word),
        Op.Multiply => Code.Multiply(a, b, word),
        _ => Code.Negate(a, word),
    };

    /// <summary>A node's integer, which is exact if its operands are.</summary>
    Fixed Whole(Node node, Raw raw, double operandError)
    {
        var value = Grid.Guard(new(raw, 1), Analysis.RangeOf(node), AddendWaste);
        return operandError == 0 ? value : value with { Error = Anywhere(value, node) };
    }

    /// <summary>Two whole numbers that one word can hold: beside a large uint, one that is proven not negative is held so.</summary>
    public (Fixed Left, Fixed Right) WholePair(Node left, Node right)
    {
        Fixed Beside(Node node, Node other) => Of(other).Raw.Hi > int.MaxValue && Analysis.RangeOf(node).Lo >= 0
            ? Of(node) with { Raw = Code.Clamp(Of(node).Raw, 0, uint.MaxValue, Code.Because(Cause.Guard)) }
            : Of(node);
        Of(left);
        return (Beside(left, right), Beside(right, left));
    }
}
