namespace EfcGen.Tooling.Timing;

/// <summary>The step's code has no bound that the analysis can find. The message is a clause that says why.</summary>
internal sealed class UnboundedException(string message) : Exception(message);

/// <summary>The instructions that a function can reach before it returns, and an order in which to visit them.</summary>
internal sealed class ControlFlow
{
    readonly ThumbListing listing;
    readonly Dictionary<uint, int> position = [];

    // For the head of each loop, the last position from which a branch goes back to it.
    readonly Dictionary<uint, int> lastOfLoop = [];

    public ControlFlow(ThumbListing listing, uint entry)
    {
        this.listing = listing;
        var order = Postorder(entry);
        order.Reverse();
        order.ForEach(address => position[address] = position.Count);
        foreach (var from in order)
        {
            foreach (var head in Successors(At(from)).Where(to => position[to] <= position[from]))
            {
                lastOfLoop[head] = position[from];
            }
        }
    }

    /// <summary>
    /// When to follow an edge, lowest first. In reverse postorder all paths to a join arrive before any leaves it, and a loop
    /// starts its next turn only when every path has ended this one.
    /// </summary>
    public (int Position, int Inner) Rank(uint from, uint to) =>
        position[to] > position[from] ? (position[to], int.MinValue) : (lastOfLoop[to], -position[to]);

    public ThumbInstruction At(uint address) =>
        listing.At(address) ?? throw new UnboundedException($"it may run into data at 0x{address:x}");

    /// <summary>The Cortex-M0 also uses <c>bl</c> for a jump that is too far for <c>b</c>.</summary>
    public bool IsCall(ThumbInstruction now) =>
        now.Name == "bl" && (listing.Around(now.Target) != listing.Around(now.Address) || listing.Around(now.Target).Start == now.Target);

    public static bool IsReturn(ThumbInstruction now) =>
        now is { Name: "bx", Operands: ["lr"] }
        || (now.Results.Contains(ThumbInstruction.Pc) && (now.Name == "pop" || now.Operands[0] == "sp!" || now.Place is ["sp"]));

    /// <summary>Where a jump can go. It is empty for any other instruction, a call and a return among them.</summary>
    public IReadOnlyList<uint> Targets(ThumbInstruction now)
    {
        if (IsReturn(now) || IsCall(now))
        {
            return [];
        }

        return now.Kind switch
        {
            ThumbKind.Branch => [now.Target],
            ThumbKind.TableBranch => Table(now),
            _ when now.Kind == ThumbKind.RegisterBranch || now.Results.Contains(ThumbInstruction.Pc) =>
                throw new UnboundedException($"{listing.Around(now.Address).Name} jumps to a computed address"),
            _ => [],
        };
    }

    // The table follows the instruction, and may end in a byte of padding.
    List<uint> Table(ThumbInstruction branch)
    {
        List<uint> targets = [];
        for (var entry = branch.Next; listing.Constant(entry, branch.Width) is { } halfwords; entry += (uint)branch.Width)
        {
            targets.Add(branch.Next + 2 * halfwords);
        }

        return targets.FindAll(target => listing.At(target) is not null);
    }

    IEnumerable<uint> Successors(ThumbInstruction now)
    {
        var targets = Targets(now);
        var alwaysLeaves = (targets.Count > 0 || IsReturn(now)) && now.Condition is null && now.Name is not ("cbz" or "cbnz");
        return alwaysLeaves ? targets : [.. targets, now.Next];
    }

    List<uint> Postorder(uint entry)
    {
        List<uint> order = [];
        HashSet<uint> seen = [];
        var pending = new Stack<(uint Address, bool Finished)>([(entry, false)]);
        while (pending.TryPop(out var next))
        {
            if (next.Finished)
            {
                order.Add(next.Address);
            }
            else if (seen.Add(next.Address))
            {
                pending.Push((next.Address, true));
                foreach (var successor in Successors(At(next.Address)))
                {
                    pending.Push((successor, false));
                }
            }
        }

        return order;
    }
}
