using System.Runtime.InteropServices;

namespace EfcGen.Compiler.Integer;

/// <summary>What the opcodes do in single precision. A program holds a <see cref="Word.F32"/> as its bits.</summary>
internal static class Singles
{
    /// <summary>The largest float below π.</summary>
    public const float Pi = 3.1415925f;

    /// <summary>The raw value that is nearest to a number.</summary>
    public static long Encode(this Word type, double value) => type == Word.F32 ? new Both { Single = (float)value }.Bits : (long)value;

    public static double Decode(this Word type, long raw) => type == Word.F32 ? new Both { Bits = (int)raw }.Single : (double)raw;

    /// <summary>Each result is rounded once. A C compiler may fuse a product into a sum, and so differ in the last bit.</summary>
    public static long Evaluate(Instruction it, long first, long second, long third)
    {
        var (a, b, c) = (it[0].Type.Decode(first), Word.F32.Decode(second), Word.F32.Decode(third));
        return it.Opcode == Opcode.Reinterpret ? first : it.Type.Encode(it.Opcode switch
        {
            Opcode.Convert => it.Type == Word.F32 ? a : Clamp(a, it.Type.Min(), it.Type.Max()),
            Opcode.Add => a + b,
            Opcode.Subtract => a - b,
            Opcode.Negate => -a,
            Opcode.Multiply => a * b,
            Opcode.Divide => a / b,
            Opcode.Root => a > 0 ? Math.Sqrt(a) : 0,
            Opcode.WrapAngle => Wrap((float)a),
            Opcode.Abs => Math.Abs(a),
            Opcode.Min => a < b ? a : b,
            Opcode.Max => a > b ? a : b,
            Opcode.Clamp => Clamp(a, b, c),
            Opcode.Less => a < b ? 1 : 0,
            Opcode.LessOrEqual => a <= b ? 1 : 0,
            Opcode.Equal => a == b ? 1 : 0,
            _ => throw new ArgumentException($"{it.Opcode} is not defined for floats.", nameof(it)),
        });
    }

    /// <summary>A NaN becomes the lower limit.</summary>
    static double Clamp(double x, double lo, double hi) => x > lo ? Math.Min(x, hi) : lo;

    static double Wrap(float x)
    {
        var turns = (float)Math.Truncate(Clamp((float)(x * 0.15915494f) + (x < 0 ? -0.5f : 0.5f), int.MinValue, int.MaxValue));
        return Math.Abs(x) <= Pi ? x : Clamp((float)(x - (float)(turns * 6.28125f)) - (float)(turns * 0.0019353072f), -Pi, Pi);
    }

    [StructLayout(LayoutKind.Explicit)]
    struct Both
    {
        [FieldOffset(0)]
        public float Single;

        [FieldOffset(0)]
        public int Bits;
    }
}
