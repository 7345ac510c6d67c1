using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

// This part keeps running sums. Each loses exactly the counts that it once gained, so it cannot drift and its guard never acts.
internal sealed partial class Storage
{
    /// <summary>The new value of a running sum.</summary>
    public Fixed Slide(Window window)
    {
        var slot = SlotOf(window.Sum.Index);
        var gain = Math.Abs(window.Gain);
        Fixed Counted(Fixed element) => grid.Shift(element, slot.Lsb / gain, tolerance: double.PositiveInfinity);
        var (entering, leaving) = (Counted(Stored(window.Elements[0].Index)), Counted(lower(window.Leaving, null)));
        var change = window.Gain > 0 ? code.Subtract(entering.Raw, leaving.Raw) : code.Subtract(leaving.Raw, entering.Raw);
        var sum = code.Add(ReadState(window.Sum.Index).Raw, change);
        return new(IsFree(window) ? code.Confine(sum, slot.Min, slot.Max) : sum, slot.Lsb, gain * (entering.Error + leaving.Error));
    }

    /// <summary>Whether no limit of the design's can act on it.</summary>
    bool IsFree(Window window) => window.FreeRange(plan.Design, element => plan.Analysis.Ranged.States[element.Index]) is not null;

    Shelf Fit(Window window)
    {
        var elements = window.Elements.Select(element => SlotOf(element.Index)).ToList();
        var (offset, sign) = (window.Offset(plan.Design) / Math.Abs(window.Gain), Math.Sign(window.Gain));
        var (largest, range) =
            (elements.Max(slot => Math.Max(-slot.Min, slot.Max) * slot.Lsb), plan.Analysis.Ranged.States[window.Sum.Index]);
        var reach = IsFree(window) ? elements.Count * largest + Math.Abs(offset) : range.Magnitude / Math.Abs(window.Gain);
        var finest = Finest(elements[0].Lsb, reach + 2 * largest);
        var unit = Nearest(offset / elements[0].Lsb) * elements[0].Lsb == offset ? Math.Max(finest, elements[0].Lsb) : finest;

        long Total(Func<Slot, long> raw) =>
            Nearest(offset / unit) + sign * elements.Sum(slot => (long)Math.Floor(raw(slot) * Power(Exponent(slot.Lsb / unit))));
        var lsb = unit * Math.Abs(window.Gain);
        var (a, b) = IsFree(window) ? (Total(slot => slot.Min), Total(slot => slot.Max)) : (AtMost(range.Lo, lsb), AtLeast(range.Hi, lsb));
        return new(lsb, Math.Min(a, b), Math.Max(a, b), Total(slot => slot.Initial));
    }
}
