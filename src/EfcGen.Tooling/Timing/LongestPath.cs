namespace EfcGen.Tooling.Timing;

/// <summary>
/// The most cycles that a function can take under the model, by abstract execution (Gustafsson et al. 2006): both sides of
/// every branch that the data decides are followed and joined again, and a counted loop runs its turns.
/// </summary>
internal sealed class LongestPath(ThumbListing listing, Core core)
{
    // A loop that the data ends would be followed for ever. No step that fits a sample period comes near these.
    const int MostInstructions = 300_000, DeepestCall = 32;

    readonly CycleModel model = new(core);
    readonly Dictionary<uint, ControlFlow> flows = [];
    int followed;

    /// <summary>Whether the C never moves two 16-bit elements as one word, so that every address is aligned.</summary>
    public bool IsAligned { get; init; }

    /// <exception cref="UnboundedException">It has a loop that the data ends, or a computed jump.</exception>
    public int Of(string function) => Call(listing.Named(function).Start, new(new(listing), 0, null), returnTo: null, depth: 0).Cycles;

    Path Call(uint entry, Path start, ThumbInstruction? returnTo, int depth)
    {
        var flow = flows[entry] = flows.GetValueOrDefault(entry) ?? new(listing, entry);
        var pending = new SortedDictionary<((int, int) Rank, uint Address, uint? Before), Path> { [(default, entry, null)] = start };
        Path? returned = null;
        while (pending.Count > 0)
        {
            var (key, path) = pending.First();
            pending.Remove(key);
            var now = flow.At(key.Address);
            if (++followed > MostInstructions || depth > DeepestCall)
            {
                throw new UnboundedException($"a loop in {listing.Around(now.Address).Name} has no fixed count");
            }

            var runs = path.Values.Runs(now);
            if (runs != true)
            {
                Reach(now, now.Next, new(runs is null ? path.Values.Copy() : path.Values, path.Cycles + CycleModel.Skipped, null));
            }

            if (runs != false)
            {
                Follow(now, Run(now, path));
            }
        }

        return returned ?? throw new UnboundedException($"{listing.Around(entry).Name} never returns");

        void Follow(ThumbInstruction now, Path path)
        {
            if (ControlFlow.IsReturn(now))
            {
                returned = path.After(model.Refill(now, returnTo)).Join(returned);
            }
            else if (flow.IsCall(now))
            {
                Reach(now, now.Next, Call(now.Target, path.After(model.Refill(now, flow.At(now.Target))), flow.At(now.Next), depth + 1));
            }
            else if (flow.Targets(now) is [_, ..] targets)
            {
                foreach (var target in targets)
                {
                    Reach(now, target, path.After(model.Refill(now, flow.At(target))) with { Values = path.Values.Copy() });
                }
            }
            else
            {
                Reach(now, now.Next, path);
            }
        }

        // An instruction's cost depends on the one before it, so paths from different ones join an instruction later.
        void Reach(ThumbInstruction from, uint to, Path path)
        {
            var key = (flow.Rank(from.Address, to), to, path.Before?.Address);
            pending[key] = path.Join(pending.GetValueOrDefault(key));
        }
    }

    Path Run(ThumbInstruction now, Path path)
    {
        var cycles = model.Run(now, path.Before, registers: null) + Misalignment(now, path.Values);
        path.Values.Apply(now);
        return new(path.Values, path.Cycles + cycles, now);
    }

    // C aligns each element. Only two 16-bit elements that are moved as one word can straddle two words.
    int Misalignment(ThumbInstruction now, KnownValues values)
    {
        if (core == Core.M0 || IsAligned || !now.MayBeUnaligned || now.Width < 4)
        {
            return 0;
        }

        var (low, knownBits) = values.AddressOf(now).Low;
        return knownBits < 2 ? 1 : CycleModel.Misalignment(now, low);
    }

    sealed record Path(KnownValues Values, int Cycles, ThumbInstruction? Before)
    {
        public Path After(int cycles) => this with { Cycles = Cycles + cycles };

        public Path Join(Path? other)
        {
            if (other is null)
            {
                return this;
            }

            Values.Join(other.Values);
            return this with { Cycles = Math.Max(Cycles, other.Cycles) };
        }
    }
}
