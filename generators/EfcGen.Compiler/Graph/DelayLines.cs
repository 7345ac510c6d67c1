namespace EfcGen.Compiler.Graph;

/// <summary>States of which each takes the value of the one before, all on the same steps.</summary>
/// <param name="Update">What enters the first, and when.</param>
/// <param name="States">From the newest to the oldest.</param>
internal sealed record DelayLine(GatedUpdate Update, IReadOnlyList<Node> States);

/// <summary>Finds the long delay lines of a design.</summary>
internal sealed class DelayLines
{
    /// <summary>From this length on, moving every value costs more than keeping a ring.</summary>
    public const int Shortest = 11;

    readonly Dictionary<int, (DelayLine Line, int Age)> members = [];

    public DelayLines(Design design)
    {
        var updates = design.Nodes.Where(node => node is { Op: Op.State, Kind: not Kind.Boolean } && !design.States[node.Index].IsWatched)
            .ToDictionary(state => state, state => GatedUpdate.Of(design, state));
        bool Follows(Node state) => updates[state].Value != state && updates.TryGetValue(updates[state].Value, out var earlier)
            && earlier.Gates.SequenceEqual(updates[state].Gates);
        var followers = updates.Keys.Where(Follows).ToLookup(state => updates[state].Value);
        foreach (var first in updates.Keys.Where(state => !Follows(state)))
        {
            List<Node> states = [first];
            while (followers[states[states.Count - 1]].FirstOrDefault() is { } next)
            {
                states.Add(next);
            }

            var line = new DelayLine(updates[first], states);
            for (var age = 1; states.Count >= Shortest && age <= states.Count; age++)
            {
                members[states[age - 1].Index] = (line, age);
            }
        }
    }

    public IEnumerable<DelayLine> All => members.Values.Where(member => member.Age == 1).Select(member => member.Line);

    /// <summary>The line of a state, and how many of its moves ago the state's value entered it.</summary>
    public (DelayLine Line, int Age)? Find(int state) => members.TryGetValue(state, out var member) ? member : null;

    /// <summary>The update of a state of a line.</summary>
    public GatedUpdate? UpdateOf(int state) =>
        Find(state) is var (line, age) ? line.Update with { Value = age == 1 ? line.Update.Value : line.States[age - 2] } : null;
}
