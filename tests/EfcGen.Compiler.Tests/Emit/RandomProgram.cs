using System.Numerics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Tests.Emit;

/// <summary>A valid integer program that mixes every opcode with every type, in ways that lowering may never think of.</summary>
internal sealed class RandomProgram(int seed)
{
    const int SlotCount = 12;
    static readonly Word[] Wide = [Word.I32, Word.U32, Word.I64];
    static readonly Word[] InputTypes = [Word.I16, Word.U16, Word.I32, Word.I32];

    readonly Random random = new(seed);
    readonly List<Instruction> body = [];
    readonly List<Instruction> unused = [];
    readonly Dictionary<Instruction, Label> labels = [];
    readonly Dictionary<Instruction, (BigInteger Lo, BigInteger Hi)> ranges = [];

    /// <summary>The class that the twins of the program with this name stand in.</summary>
    public static string Source(string name) => $"internal partial class {name} {{ public double Step(double x) => x; }}";

    public IntegerProgram Build(string name, int size)
    {
        Slot[] slots = [.. Enumerable.Range(0, SlotCount)
            .Select(k => new Slot($"s.{k}", SlotRole.State, Wide[k % 2], k, 0, 0, 1, default, false))];
        while (body.Count < size)
        {
            var (input, slot) = (random.Next(InputTypes.Length), random.Next(SlotCount));
            _ = random.Next(12) switch
            {
                0 => Add(new(Opcode.Input, InputTypes[input], []) { Value = input }),
                1 => Add(new(Opcode.Load, slots[slot].Type, []) { Value = slot }),
                2 => Add(new(Opcode.Store, slots[slot].Type, [Convert(Any(), slots[slot].Type)]) { Value = slot }),
                _ => Compute(),
            };
        }

        var results = unused.ToList();
        for (var k = 0; k < results.Count; k++)
        {
            Add(new(Opcode.Output, Word.I32, [Convert(results[k], Word.I32)]) { Value = k });
        }

        static Port PortOf(string name, Word type) =>
            new(new(name, Kind.Integer, false, null, null), type, 1, new(type.Min(), type.Max()));
        var surface = new Surface(
            null, [$"partial class {name}"], "global::" + name, "double", "double x", [.. InputTypes.Select(_ => "x")], "$0$", "$0$",
            [.. results.Select(_ => "$0$")], []);
        Port[] inputs = [.. InputTypes.Select((type, k) => PortOf($"x{k}", type))];
        Port[] outputs = [.. results.Select((_, k) => PortOf($"y{k}", Word.I32))];
        var zero = new GraphBuilder().Constant(0);
        return new(
            new(name, null, null, [NumberFormat.Q31], [.. inputs.Select(port => new Input(port.Signal, port.Range))], [], [],
                [.. outputs.Select(port => new Output(port.Signal, zero, null))], [], [], surface),
            NumberFormat.Q31,
            inputs,
            [.. outputs.Select(port => new OutputPort(port, null, null))],
            [],
            slots,
            new(body, labels));
    }

    Instruction Compute()
    {
        var a = Any();
        var (lo, hi) = ranges[a];
        return random.Next(16) switch
        {
            0 => Sum(Opcode.Add, a, Other(a)),
            1 => Sum(Opcode.Subtract, Other(a), a),
            2 => Fit(Opcode.Negate, [a], -hi, -lo),
            3 or 4 => Product(Narrow(a), Narrow(Other(a))),
            5 => ShiftLeft(a, Count(random.Next(2) == 0 ? 8 : 32)),
            6 or 7 => ShiftRight(a, Count(a.Type.Bits())),
            8 => Add(new(Pick(Opcode.And, Opcode.Or, Opcode.Xor), Pick(Wide), [a, Other(a)]) { Wraps = true }),
            9 => Add(new(Opcode.LeadingZeros, Pick(Word.I32, Word.U32), [Convert(a, Word.U32)]), 0, 31),
            10 => lo == long.MinValue ? a : Fit(Opcode.Abs, [a], 0, BigInteger.Max(-lo, hi)),
            11 => Limit(a),
            12 => Select(Flag(a), Any()),
            13 => MultiplyAddHigh(Clamp(a, -1 << 29, 1 << 29), Convert(Any(), Word.I32), Convert(Other(a), Word.I32)),
            14 => Line(a),
            _ => Element(a),
        };
    }

    T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    Instruction Any() =>
        unused.Count > 2 ? unused[random.Next(unused.Count)] : Add(new(Opcode.Input, Word.I32, []) { Value = random.Next(2, 4) });

    Instruction Other(Instruction a) => random.Next(3) == 0
        ? Constant(Pick(Wide))
        : body.Where(it => it != a && it.Type != Word.Flag && it.Opcode is not (Opcode.Store or Opcode.Constant))
            .OrderBy(_ => random.Next()).FirstOrDefault()
            ?? Constant(Word.I32);

    // Never 0 or 1, which MISRA calls dead code in a sum or a product.
    Instruction Constant(Word type)
    {
        var value = Pick(type.Min(), type.Max(), type.Wrap(random.NextInt64()) >> random.Next(type.Bits()), 7);
        return Constant(type, value is 0 or 1 ? 2 : value);
    }

    Instruction Constant(Word type, long value) => Add(new(Opcode.Constant, type, []) { Value = value }, value, value);

    Instruction Narrow(Instruction a) => a.Type == Word.I64 ? Convert(a, Pick(Word.I32, Word.U32, Word.I16)) : a;

    Instruction Convert(Instruction a, Word type) => Within(a, type)
        ? Add(new(Opcode.Convert, type, [a]), ranges[a].Lo, ranges[a].Hi)
        : Add(new(Opcode.Convert, type, [a]) { Wraps = true });

    bool Within(Instruction a, Word type) => ranges[a].Lo >= type.Min() && ranges[a].Hi <= type.Max();

    Instruction Sum(Opcode opcode, Instruction a, Instruction b) => opcode == Opcode.Add
        ? Fit(opcode, [a, b], ranges[a].Lo + ranges[b].Lo, ranges[a].Hi + ranges[b].Hi)
        : Fit(opcode, [a, b], ranges[a].Lo - ranges[b].Hi, ranges[a].Hi - ranges[b].Lo);

    Instruction Product(Instruction a, Instruction b)
    {
        BigInteger[] corners =
            [ranges[a].Lo * ranges[b].Lo, ranges[a].Lo * ranges[b].Hi, ranges[a].Hi * ranges[b].Lo, ranges[a].Hi * ranges[b].Hi];
        return Fit(Opcode.Multiply, [a, b], corners.Min(), corners.Max());
    }

    Instruction Count(int limit) => random.Next(3) == 0 ? Clamp(Narrow(Any()), 0, limit - 1) : Constant(Word.I32, random.Next(limit));

    Instruction ShiftLeft(Instruction a, Instruction count) =>
        Fit(Opcode.ShiftLeft, [a, count], BigInteger.Min(ranges[a].Lo << (int)ranges[count].Hi, 0),
            BigInteger.Max(ranges[a].Hi << (int)ranges[count].Hi, 0));

    Instruction ShiftRight(Instruction a, Instruction count) =>
        Fit(Opcode.ShiftRight, [a, count], BigInteger.Min(ranges[a].Lo >> (int)ranges[count].Lo, 0),
            BigInteger.Max(ranges[a].Hi >> (int)ranges[count].Lo, 0));

    Instruction Clamp(Instruction a, long lo, long hi) =>
        Fit(Opcode.Clamp, [a, Constant(Word.I64, lo), Constant(Word.I64, hi)], lo, hi, mayWrap: false);

    Instruction Limit(Instruction a)
    {
        var most = (1L << Pick(31, random.Next(1, 32))) - 1;
        return random.Next(4) switch
        {
            0 => Clamp(a, ~most, most),
            1 => Clamp(a, 0, most),
            2 => Clamp(a, -random.Next(), random.Next()),
            _ => Add(new(Pick(Opcode.Min, Opcode.Max), a.Type, [a, Convert(Other(a), a.Type)])),
        };
    }

    // Both sides are variables, since compilers rightly warn of a comparison that the types decide.
    Instruction Flag(Instruction a)
    {
        var type = Pick(Wide);
        var flag = Add(new(Pick(Opcode.Less, Opcode.LessOrEqual, Opcode.Equal), Word.Flag,
            [Named(Convert(a, type)), Named(Convert(Any(), type))]));
        return random.Next(4) switch
        {
            0 => Add(new(Opcode.Not, Word.Flag, [flag])),
            1 => Add(new(Pick(Opcode.And, Opcode.Or, Opcode.Xor), Word.Flag, [flag, Flag(Any())])),
            _ => random.Next(3) == 0 ? Named(flag) : flag,
        };
    }

    Instruction Select(Instruction flag, Instruction a) => random.Next(4) switch
    {
        0 => Convert(flag, Pick(Word.U16, Word.I32)),
        1 => Add(new(Opcode.Select, Word.I32, [flag, Constant(Word.I32, 30000), Constant(Word.I32, -2)]), -2, 30000),
        _ => Add(new(Opcode.Select, a.Type, [flag, a, Convert(Other(a), a.Type)])),
    };

    Instruction MultiplyAddHigh(Instruction c, Instruction a, Instruction b) =>
        Add(new(Opcode.MultiplyAddHigh, Word.I32, [Convert(c, Word.I32), a, b]));

    Instruction Line(Instruction a)
    {
        var (first, bits) = (random.Next(-3, 3), random.Next(Table.SlopeBits, 19));
        long[] Row() =>
            [random.NextInt64(-1 << 17, 1 << 17) << Table.SlopeBits, random.NextInt64(-Table.SlopeLimit, Table.SlopeLimit + 1)];

        var table = new Table("line", "Starts and slopes", Word.I32, first, 2, [.. Row(), .. Row(), .. Row()]);
        var x = Convert(Clamp(Convert(a, Word.I32), first << bits, ((first + 3) << bits) - 1), Word.I32);
        return Add(new(Opcode.Line, Word.I32, [x]) { Table = table, Value = bits });
    }

    Instruction Element(Instruction a)
    {
        var (type, first, columns) = (Pick(Word.I16, Word.U16, Word.I32, Word.U32), random.Next(-3, 3), random.Next(1, 4));
        var table = new Table("ψ", "Entries */ at random", type, first, columns,
            [type.Min(), .. Enumerable.Range(1, 5 * columns - 1).Select(_ => type.Wrap(random.NextInt64()))]);
        return Add(new(Opcode.Element, type, [Clamp(Narrow(a), first, first + 4)]) { Table = table, Value = random.Next(columns) });
    }

    Instruction Fit(Opcode opcode, Instruction[] operands, BigInteger lo, BigInteger hi, bool mayWrap = true)
    {
        Word[] types = [.. Wide.Where(type => lo >= type.Min() && hi <= type.Max())];
        return types.Length == 0 || (mayWrap && random.Next(4) == 0)
            ? Add(new(opcode, Pick(Wide), operands) { Wraps = true })
            : Add(new(opcode, Pick(types[0], Pick(types)), operands), lo, hi);
    }

    Instruction Named(Instruction it)
    {
        labels[it] = new(Pick("in", "self", "x.Alpha", "int", "efc_shr32", "base", "t1"), ["y = a /* b ??/ */ \\"]);
        return it;
    }

    Instruction Add(Instruction it, BigInteger? lo = null, BigInteger? hi = null)
    {
        body.Add(it);
        ranges[it] = (lo ?? it.Type.Min(), hi ?? it.Type.Max());
        unused.RemoveAll(it.Operands.Contains);
        if (it.Type != Word.Flag && it.Opcode is not (Opcode.Store or Opcode.Output or Opcode.Constant)
            && it.Operands is not [{ Opcode: Opcode.Constant }])
        {
            unused.Add(it);
        }

        return random.Next(12) == 0 ? Named(it) : it;
    }
}
