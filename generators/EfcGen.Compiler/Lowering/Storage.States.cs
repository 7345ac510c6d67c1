using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

// This part gives each state its slot. The elements of an array are laid out and written as one, in the name of the first.
internal sealed partial class Storage
{
    readonly Dictionary<(int State, Node Source), Fixed> stored = [];
    readonly Dictionary<ArrayWrite, Instruction> stores = [];

    /// <summary>For each state that feeds back, the raw range that intervals give its new value, before any guard.</summary>
    public (long Lo, long Hi)?[] Reached { get; }

    StateArrays Arrays => plan.Analysis.Ranged.Arrays;

    public Fixed ReadState(int index) => SlotOf(index).Array is { } array
        ? ReadElement(array, code.Constant(Arrays.PositionOf(index)))
        : Read(index, plan.Design.States[index].Signal);

    public Fixed ReadElement(StateArray array, Raw position) =>
        new(code.LoadAt(SlotOf(array.States[0]), position), SlotOf(array.States[0]).Lsb);

    public void WriteState(int index)
    {
        if (Arrays.WriteTo(index) is { } write)
        {
            Written(write);
        }
        else
        {
            var gates = LineUpdate(index)?.Gates ?? [];
            code.Store(index, SlotOf(index), Gated(gates, Stored(index).Raw, () => code.Load(index, SlotOf(index))));
        }
    }

    /// <summary>An element of an array as the step leaves it. Its error is unknown if rounding can change which is written.</summary>
    public Fixed Reread(int index)
    {
        var (slot, write) = (SlotOf(index), Arrays.WriteTo(index)!);
        var decisions = write.Sequence.SelectMany(each => each.Update.Gates.Select(gate => gate.Condition).Append(each.Subscript));
        var isSure = decisions.All(node => lower(node, null).Error == 0);
        var raw = code.LoadAt(slot, code.Constant(Arrays.PositionOf(index)), Written(write));
        var worst = write.Sequence.Select(each => Stored(write.Array.States[0], each.Update.Value)).OrderBy(value => -value.Error).First();
        return isSure ? worst with { Raw = raw } : new(raw, slot.Lsb, double.PositiveInfinity);
    }

    /// <summary>Once the state has been written. It is unknown if rounding can change whether or where that happens.</summary>
    public double UpdateErrorOf(int index)
    {
        var writes = Arrays.WriteTo(index)?.Sequence.ToList();
        var updates = writes?.ConvertAll(write => write.Update) ?? (LineUpdate(index) is { } line ? [line] : []);
        var decisions = updates.SelectMany(update => update.Gates.Select(gate => gate.Condition))
            .Concat(writes?.Select(write => write.Subscript) ?? []);
        if (decisions.Any(node => lower(node, null).Error > 0))
        {
            return double.PositiveInfinity;
        }

        return writes?.Max(write => Stored(write.Array.States[0], write.Update.Value).Error) ?? Stored(index).Error;
    }

    Instruction Written(ArrayWrite write)
    {
        if (!stores.TryGetValue(write, out var store))
        {
            var (first, earlier) = (write.Array.States[0], write.Earlier is null ? null : Written(write.Earlier));
            var (slot, position) = (SlotOf(first), lower(write.Subscript, null).Raw);
            var value = Gated(write.Update.Gates, Stored(first, write.Update.Value).Raw, () => code.LoadAt(slot, position, earlier));
            store = stores[write] = code.StoreAt(slot, position, value);
        }

        return store;
    }

    Raw Gated(IEnumerable<(Node Condition, bool Holds)> gates, Raw value, Func<Raw> kept) => gates.Reverse().Aggregate(
        value, (inner, gate) => code.Select(lower(gate.Condition, null).Raw, gate.Holds ? inner : kept(), gate.Holds ? kept() : inner));

    /// <summary>A delay line that nothing feeds back into holds its values as they are, even on the steps when it does not move.</summary>
    GatedUpdate? LineUpdate(int index) => plan.Analysis.Recurrences[index] is null ? plan.Analysis.Lines.UpdateOf(index) : null;

    /// <summary>What the step puts into a state or its array, at the slot's scale and within its claim.</summary>
    public Fixed Stored(int index) => Stored(index, SourceOf(index));

    Fixed Stored(int index, Node source)
    {
        var slot = SlotOf(index);
        if (!stored.TryGetValue((index, source), out var value))
        {
            using var subject = code.About(source);
            var tolerance = Math.Min(plan.Tolerances.Of(source), plan.Tolerances.OfUpdate(index));
            var next = lower(source, slot.Lsb);
            value = plan.Design.States[index].Signal.Kind == Kind.Boolean ? next with { Raw = code.Convert(next.Raw, Word.I32) }
                : slot.IsAngle ? sums.Phase(next, tolerance)
                : grid.Place(next, slot.Lsb, slot.Type.Min(), slot.Type.Max(), tolerance, Cause.Guard);
            var starts = Arrays.Beside(index).Select(state => SlotOf(state).Initial).ToList();
            starts.AddRange(Reached[index] is var (lo, hi) ? [lo, hi] : []);
            Reached[index] = plan.StateScales[index] is null ? null : Hull(value.Raw, starts);
            value = stored[(index, source)] =
                value with { Raw = code.Clamp(value.Raw, slot.Min, slot.Max, code.Because(Cause.Guard, slot.Lsb)) };
        }

        return value;
    }

    Node SourceOf(int index) => (Arrays.WriteTo(index)?.Update ?? LineUpdate(index))?.Value ?? plan.Design.States[index].Next;

    Slot SlotOf(int index)
    {
        if (slots[index] is null)
        {
            var members = Arrays.Beside(index);
            var range = members.Select(member => plan.Analysis.Ranged.States[member]).Aggregate((a, b) => a.Hull(b));
            var (lsb, lo, hi, start) = StackGuard.Run(() => Fit(members, range));
            foreach (var member in members)
            {
                var (signal, value, _) = plan.Design.States[member];
                var initial = start ?? Nearest(value / lsb);
                initial = signal.IsAngle ? Word.I32.Wrap(initial) : Math.Max(lo, Math.Min(initial, hi));
                slots[member] = new(signal.Name, SlotRole.State, hi > int.MaxValue
                    && lo >= 0 ? Word.U32 : Word.I32, initial, lo, hi, lsb, range, signal.IsAngle)
                {
                    Array = Arrays.WriteTo(index)?.Array,
                };
            }
        }

        return slots[index]!;
    }

    Shelf Fit(IReadOnlyList<int> members, Interval range)
    {
        var (first, signal) = (members[0], plan.Design.States[members[0]].Signal);
        if (signal.IsAngle || signal.Kind != Kind.Real)
        {
            return signal.IsAngle ? new(Scales.Phase, int.MinValue, int.MaxValue) : new(1, AtMost(range.Lo, 1), AtLeast(range.Hi, 1));
        }

        if ((plan.StateScales[first] ?? SharedScale(first, range)) is { } scale)
        {
            var margin = range.Magnitude * Grid.Margin;
            var (lo, hi) = claims[first] ?? (AtMost(range.Lo - margin, scale), AtLeast(range.Hi + margin, scale));
            return new(scale, lo, hi);
        }

        if (plan.Analysis.WindowOf(first) is { } window)
        {
            return Fit(window);
        }

        // A state that only delays a value keeps that value as it is.
        var (source, starts) = (SourceOf(first), members.Select(member => plan.Design.States[member].Initial).Distinct().ToList());
        using var subject = code.About(source);
        var value = stored[(first, source)] = starts.Aggregate(AsSample(first, grid.Guard(lower(source, null), range, 4)), (next, start) =>
            grid.Align(next, grid.Constant(start, next.Lsb), next.Lsb, plan.Tolerances.Of(source)).A);
        var (least, most) = Hull(value.Raw, starts.ConvertAll(start => Nearest(start / value.Lsb)));
        return new(value.Lsb, least, most);
    }

    /// <summary>For an array that takes several values in a step, a scale that holds them all.</summary>
    double? SharedScale(int first, Interval range)
    {
        if (Arrays.WriteTo(first) is not { Earlier: not null } write)
        {
            return null;
        }

        var varying = write.Sequence.Select(each => each.Update.Value).FirstOrDefault(value => value.Op != Op.Constant);
        return Finest(varying is null ? 1 : lower(varying, null).Lsb, range.Magnitude * (1 + 2 * Grid.Margin));
    }

    /// <summary>What enters the delay line of a filter has 16 bits, where products need that and the filter can bear it.</summary>
    Fixed AsSample(int first, Fixed value)
    {
        var lsb = Finest(value.Lsb, value.Span.Magnitude, short.MaxValue - 1);
        var isNarrowed = plan.Analysis.Lines.Find(first) is (var line, 1) && plan.Analysis.Filters.Reads(line)
            && !new TapSums(code).Takes(value)
            && lsb <= 8 * plan.Tolerances.Of(line.Update.Value);
        return isNarrowed ? grid.Shift(value, lsb, tolerance: 0) : value;
    }

    static (long Lo, long Hi) Hull(Raw value, List<long> starts) => (Math.Min(value.Lo, starts.Min()), Math.Max(value.Hi, starts.Max()));

    /// <summary>A slot's scale and claim, and its raw value at the start where that is not simply the nearest.</summary>
    sealed record Shelf(double Lsb, long Lo, long Hi, long? Initial = null);
}
