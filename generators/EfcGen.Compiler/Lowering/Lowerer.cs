using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Turns a ranged design into an integer program.</summary>
internal static class Lowerer
{
    /// <summary>With the usual bits for the format, and no measuring.</summary>
    public static IntegerProgram Lower(RangedDesign ranged, NumberFormat format) =>
        Lower(new(new(ranged), format, Budget.Usual(ranged.Design), Plan.TablesFor(ranged.Design, format), CancellationToken.None)).Program;

    /// <summary>
    /// A state's raw range is first claimed as its proven range and a margin, with a guard where intervals cannot
    /// confirm that. The range that they did give is then tried as the claim, and kept if it holds with no guard.
    /// </summary>
    public static Lowered Lower(Plan plan)
    {
        var claims = new (long Lo, long Hi)?[plan.Design.States.Count];
        var (first, reached) = Build(plan, claims);
        claims = [.. reached.Select((range, index) => Proposed(range, first.Program.Slots[index]))];
        for (var attempt = 0; attempt < 3 && claims.Any(claim => claim is not null); attempt++)
        {
            (var tried, reached) = Build(plan, claims);
            var held = claims
                .Select((claim, index) => claim?.Lo <= reached[index]?.Lo && reached[index]?.Hi <= claim?.Hi ? claim : null)
                .ToArray();
            if (held.SequenceEqual(claims))
            {
                return tried;
            }

            claims = held;
        }

        return first;
    }

    static (long Lo, long Hi)? Proposed((long Lo, long Hi)? reached, Slot slot)
    {
        if (reached is not var (lo, hi) || (lo, hi) == (slot.Min, slot.Max))
        {
            return null;
        }

        var slack = lo >= slot.Min && hi <= slot.Max ? 0 : (hi - lo) / 64;
        return hi - lo <= 2 * (slot.Max - slot.Min) && lo - slack >= int.MinValue && hi + slack <= int.MaxValue
            ? (lo - slack, hi + slack)
            : null;
    }

    static (Lowered Lowered, (long Lo, long Hi)?[] Reached) Build(Plan plan, IReadOnlyList<(long Lo, long Hi)?> claims)
    {
        var design = plan.Design;
        var code = new Assembler(plan.Target);
        var values = new Values(plan, code, claims);
        var outputs = new OutputPort[design.Outputs.Count];
        void Output(int index)
        {
            var port = Ports.Of(design.Outputs[index], plan.Analysis.Ranged, plan.Target);
            outputs[index] = new(port, Useful(values.Outputs.Write(index, port), port), design.Outputs[index].Tolerance);
        }

        // In the order of the source, which is the order that a reviewer expects.
        var results = design.States.Select((state, index) => (state.Next.Id, Write: new Action(() => values.Storage.WriteState(index))))
            .Concat(design.Outputs.Select((output, index) => (output.Value.Id, Write: new Action(() => Output(index)))));
        foreach (var result in results.OrderBy(result => result.Id))
        {
            result.Write();
        }

        values.Floating.WriteStates();
        var setters = new Setters(design, plan.Tunables, Storage.Accept, code, values.Storage.Slots);
        TunablePort[] tunables = [.. plan.Tunables.Select((_, index) => setters.PortOf(index))];
        IntegerProgram program =
            new(design, plan.Format, plan.Inputs, outputs, tunables, setters.Slots, setters.Step) { Prepare = setters.Prepare };
        return (new(program, code, values), values.Storage.Reached);
    }

    /// <summary>A bound that spans much of the range says nothing. One that is given also covers the rounding in its own sums.</summary>
    static double? Useful(double error, Port port) =>
        port.Signal.Kind != Kind.Real ? (error < Math.Max(1, port.Range.Width) ? error : null)
        : error <= Math.Max(port.Range.Width / 4, 4 * port.Lsb) ? error * (1 + 1e-9) + port.Range.Magnitude * 1e-12
        : null;
}
