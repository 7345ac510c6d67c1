using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>What a filter does on a step.</summary>
internal enum Beat
{
    /// <summary>Its one linear update.</summary>
    Run,

    /// <summary>Every state keeps its value, so the filter's own time stands still.</summary>
    Hold,

    /// <summary>Every state takes a value that owes nothing to the states.</summary>
    Restart,
}

/// <summary>A state's update on the beats that run, and its value after each beat that restarts.</summary>
internal sealed record Update(LinearForm Run, IReadOnlyList<LinearForm> Restarts);

/// <summary>
/// The conditions that hold or reset a filter, and its beat for each way that they can come out. States that follow one
/// clock behave as a plain filter does from some start, so the same worst case holds of them.
/// </summary>
internal sealed class Clock(Design design, LinearForms forms, IReadOnlyList<Node> conditions, IReadOnlyList<Beat> beats)
{
    const int MaxConditions = 4;

    readonly Dictionary<Node, Update?> updates = [];

    /// <summary>Equal for clocks that always beat alike.</summary>
    public string Key => string.Join(" ", conditions.Select(condition => condition.Id).Concat(beats.Select(beat => (int)beat)));

    /// <summary>The states that its conditions compare.</summary>
    public IEnumerable<Node> Readings => conditions.SelectMany(condition => condition.Operands)
        .SelectMany(side => forms[side].Terms).Select(term => term.Atom).Where(atom => atom.Op == Op.State);

    public bool EverRuns => beats.Contains(Beat.Run);

    /// <summary>The clock of a linear loop, or null if its selects do more than hold and reset it.</summary>
    public static Clock? Of(Design design, LinearForms forms, IReadOnlyList<Node> loop)
    {
        Node[] conditions =
            [.. loop.Where(node => node.Op == Op.Select).Select(select => select[0]).Distinct().OrderBy(node => node.Id)];
        if (conditions.Length > MaxConditions)
        {
            return null;
        }

        var states = loop.Where(node => node.Op == Op.State).ToList();
        var beats = new Beat[1 << conditions.Length];
        var clock = new Clock(design, forms, conditions, beats);
        for (var outcome = 0; outcome < beats.Length; outcome++)
        {
            beats[outcome] = states.All(state => clock.Next(state, outcome) == LinearForm.Of(state)) ? Beat.Hold
                : states.Any(state => clock.Next(state, outcome).Terms.Any(term => loop.Contains(term.Atom))) ? Beat.Run
                : Beat.Restart;
        }

        return !clock.EverRuns || states.All(state => clock.UpdateOf(state) is not null) ? clock : null;
    }

    /// <summary>Null for a state that does not follow this clock.</summary>
    public Update? UpdateOf(Node state)
    {
        if (!updates.TryGetValue(state, out var update))
        {
            var next = beats
                .Select((beat, outcome) => (Beat: beat, Form: Next(state, outcome)))
                .ToLookup(step => step.Beat, step => step.Form);
            var follows = next[Beat.Run].Distinct().Count() == 1 && next[Beat.Hold].All(form => form == LinearForm.Of(state));
            updates[state] = update = follows ? new(next[Beat.Run].First(), [.. next[Beat.Restart]]) : null;
        }

        return update;
    }

    LinearForm Next(Node state, int outcome) => forms[design.States[state.Index].Next].Substitute(atom =>
        atom.Op == Op.Select && conditions.TakeWhile(condition => condition != atom[0]).Count() is var at && at < conditions.Count
            ? forms.Branch(atom, (outcome >> at & 1) != 0)
            : null);
}
