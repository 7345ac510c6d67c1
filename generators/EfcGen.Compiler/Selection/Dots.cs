using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>
/// The loop of a <see cref="Pattern.Dot"/>. For each k below <paramref name="Count"/> it adds table[row + k] × (x[first + k] + sign ×
/// x[mirror − k]), where x is the array from the position that the command names.
/// </summary>
/// <param name="Array">The array's first slot.</param>
/// <param name="Table">The coefficients.</param>
/// <param name="Row">The first of them that it uses.</param>
/// <param name="Count">How many it uses.</param>
/// <param name="First">See the summary.</param>
/// <param name="Mirror">See the summary.</param>
/// <param name="Sign">1, −1, or 0 where each coefficient has one sample.</param>
/// <param name="IsUnrolled">Whether it is short enough to be worth straight code.</param>
internal sealed record Dot(long Array, Table Table, int Row, int Count, long First, long Mirror, int Sign, bool IsUnrolled);

/// <summary>Rolls chains of multiply-accumulates over neighbouring elements of an array into loops.</summary>
internal sealed class Dots(Routine routine, Func<Instruction, bool> isVariable)
{
    const int FewestTerms = 2;

    /// <summary>Straight code takes about 12 bytes a term. A line with more terms than this gets loops.</summary>
    const int MostUnrolled = 128;

    /// <summary>Going through a few coefficients of 0, as a half-band filter has, is quicker than starting another loop.</summary>
    const int LongestStride = 3;

    readonly ILookup<long, Instruction> loads = routine.Body.Where(it => it.IsLoad && it.Position is not null).ToLookup(load => load.Value);
    readonly Dictionary<long, (Table Table, List<long> Values)> tables = [];

    /// <summary>An element as an array, a position that varies, and a constant offset from that.</summary>
    public static (Instruction Load, Instruction Start, long Offset)? ElementOf(Instruction value)
    {
        var load = value is { Opcode: Opcode.Convert, Wraps: false } ? value[0] : value;
        if (!load.IsLoad || load.Position is not { } position)
        {
            return null;
        }

        return position is { Opcode: Opcode.Add, Wraps: false } && position[1].Opcode == Opcode.Constant
            ? (load, position[0], position[1].Value)
            : (load, position, 0);
    }

    /// <summary>Whether one loop could hold a sum's last term and this next one.</summary>
    public static bool Continues(Instruction sum, Instruction term) =>
        TapOf(sum[1]) is { } last && TapOf(term) is { } next && Precedes(last, next, sum.Type) && Precedes(next, null, sum.Type);

    /// <summary>The sum as a loop, if it ends in enough terms that follow one another.</summary>
    /// <param name="sum">The last addition of a chain.</param>
    /// <param name="isCurrent">Whether a load would give its value at the sum's place.</param>
    /// <param name="isHere">Whether a link of the chain is computed in the sum's block, from its own operands.</param>
    public Compute? Match(Instruction sum, Func<Instruction, bool> isCurrent, Func<Instruction, bool> isHere)
    {
        List<Tap> taps = [];
        Instruction? rest = sum;
        while (rest is not null && (rest == sum || !isVariable(rest)) && isHere(rest))
        {
            var isChain = rest is { Opcode: Opcode.Add, Wraps: false } && rest.Type == sum.Type && TapOf(rest) is null;
            if (TapOf(isChain ? rest[1] : rest) is not { } tap || !isCurrent(tap.Load) || !Precedes(tap, taps.LastOrDefault(), sum.Type))
            {
                break;
            }

            taps.Add(tap);
            rest = isChain ? rest[0] : null;
        }

        taps.Reverse();
        if (taps.Count < FewestTerms || loads[taps[0].Load.Value].Count() < Graph.DelayLines.Shortest)
        {
            return null;
        }

        return new(sum, [rest ?? new(Opcode.Constant, sum.Type, []), taps[0].Start], Pattern.Dot) { Dot = Loop(taps) };
    }

    static bool Precedes(Tap tap, Tap? later, Word sum)
    {
        var fits = (tap.Load.Type, sum) is (Word.I16, Word.I32) || ((tap.Load.Type, sum) is (Word.I32, Word.I64) && tap.Sign == 0);
        var stride = later?.Offset - tap.Offset;
        return fits && tap.Load.Type.Wrap(tap.Coefficient) == tap.Coefficient && (later is null
            || ((later.Load.Value, later.Start, later.Sign) == (tap.Load.Value, tap.Start, tap.Sign) && stride is > 0 and <= LongestStride
                && (tap.Sign == 0 || tap.Mirror - later.Mirror == stride)));
    }

    static Tap? TapOf(Instruction term)
    {
        var isProduct = term is { Opcode: Opcode.Multiply, Wraps: false } && term[1].Opcode == Opcode.Constant;
        var (samples, coefficient) = isProduct ? (term[0], term[1].Value) : (term, 1);
        if (ElementOf(samples) is var (load, start, offset))
        {
            return new(load, start, offset, 0, 0, coefficient);
        }

        return samples is { Opcode: Opcode.Add or Opcode.Subtract, Wraps: false } && ElementOf(samples[0]) is { } near
            && ElementOf(samples[1]) is { } far
            && (near.Load.Value, near.Start, near.Load.Opcode) == (far.Load.Value, far.Start, far.Load.Opcode)
            ? new(near.Load, near.Start, near.Offset, far.Offset, samples.Opcode == Opcode.Add ? 1 : -1, coefficient)
            : null;
    }

    /// <summary>The loops over one array share a table. Each starts on an even row, so that two rows can be loaded as one word.</summary>
    Dot Loop(List<Tap> taps)
    {
        var (first, array) = (taps[0], taps[0].Load.Value);
        if (!tables.TryGetValue(array, out var shared))
        {
            List<long> values = [];
            shared = tables[array] = (new("taps", "The coefficients of a sum over a delay line, from its newest values on.",
                first.Load.Type, 0, 1, values), values);
        }

        var (row, count) = (shared.Values.Count + shared.Values.Count % 2, (int)(taps[taps.Count - 1].Offset - first.Offset) + 1);
        shared.Values.AddRange(new long[row + count - shared.Values.Count]);
        taps.ForEach(tap => shared.Values[row + (int)(tap.Offset - first.Offset)] = tap.Coefficient);
        return new(array, shared.Table, row, count, first.Offset, first.Mirror, first.Sign, loads[array].Count() <= MostUnrolled + 1);
    }

    sealed record Tap(Instruction Load, Instruction Start, long Offset, long Mirror, int Sign, long Coefficient);
}
