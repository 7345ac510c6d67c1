using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Proof;

/// <summary>Checks a <see cref="Dot"/> against the sum that it stands for, by multiplying both out.</summary>
internal static class DotSums
{
    /// <summary>The loads that the loop makes in the sum's stead, or null if the two differ.</summary>
    public static List<Instruction>? LoadsOf(Compute compute, Dot dot)
    {
        var (addend, start) = (compute.Operands[0], compute.Operands[1]);
        Dictionary<long, long> weights = [];
        void Weigh(long offset, long weight) => weights[offset] = (weights.TryGetValue(offset, out var known) ? known : 0) + weight;
        for (var k = 0; k < dot.Count; k++)
        {
            Weigh(dot.First + k, -dot.Table[dot.Row + k, 0]);
            Weigh(dot.Sign == 0 ? dot.First : dot.Mirror - k, -dot.Sign * dot.Table[dot.Row + k, 0]);
        }

        List<Instruction> loads = [];
        var addends = addend is { Opcode: Opcode.Constant, Value: 0 } ? 1L : 0;
        var open = new Stack<(Instruction Value, long Weight)>([(compute.It, 1)]);
        while (open.Count > 0)
        {
            var (value, weight) = open.Pop();
            if (value == addend)
            {
                addends += weight;
            }
            else if (Dots.ElementOf(value) is var (load, from, offset) && (load.Value, from) == (dot.Array, start))
            {
                Weigh(offset, weight);
                loads.Add(load);
            }
            else if (value is { Opcode: Opcode.Add or Opcode.Subtract, Wraps: false })
            {
                open.Push((value[0], weight));
                open.Push((value[1], value.Opcode == Opcode.Add ? weight : -weight));
            }
            else if (value is { Opcode: Opcode.Multiply, Wraps: false } && value[1].Opcode == Opcode.Constant)
            {
                open.Push((value[0], weight * value[1].Value));
            }
            else
            {
                return null;
            }
        }

        // The Fixed program proves its own loads in range, so the loop must read none beyond them.
        var offsets = loads.ConvertAll(load => Dots.ElementOf(load)!.Value.Offset);
        var isWithin = loads.Count > 0 && weights.Keys.Min() >= offsets.Min() && weights.Keys.Max() <= offsets.Max();
        return isWithin && addends == 1 && weights.Values.All(weight => weight == 0) ? loads : null;
    }
}
