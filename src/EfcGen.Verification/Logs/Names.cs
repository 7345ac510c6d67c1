namespace EfcGen.Verification.Logs;

/// <summary>The usual names of the wanted signals, as <see cref="Column.KeyOf"/> spells them, the closest first.</summary>
internal sealed class Names(IReadOnlyList<LogSignal> signals)
{
    public static readonly string[] Index = ["n", "k", "no", "index", "idx", "sample", "step", "row"];

    /// <summary>The three phases, and the three voltages between them.</summary>
    public static readonly string[] Phases = ["a", "b", "c", "ab", "bc", "ca"];

    static readonly string[][] PhaseSpellings =
    [
        ["a", "u", "1", "l1", "an"], ["b", "v", "2", "l2", "bn"], ["c", "w", "3", "l3", "cn"],
        ["ab", "uv", "12"], ["bc", "vw", "23"], ["ca", "wu", "31"],
    ];

    static readonly string[] Currents = ["i", "is", "current", "currents", "cur", "curr", "strom"];
    static readonly string[] Voltages = ["v", "u", "vs", "us", "voltage", "voltages", "volt", "volts", "spannung"];
    static readonly string[] Angles =
    [
        "theta", "angle", "thetae", "thetael", "elangle", "helangle", "rotorangle", "encoder", "phase", "winkel",
    ];

    /// <summary>The vectors among the signals: <c>i</c> for <c>i_alpha</c> and <c>i_beta</c>.</summary>
    public IReadOnlyList<string> Vectors { get; } =
    [
        .. signals.Select(signal => Split(signal.Name)).Where(name => name.Axis == "alpha").Select(name => name.Stem)
            .Where(stem => signals.Any(signal => Split(signal.Name) == (stem, "beta"))),
    ];

    public static (string Stem, string Axis) Split(string name) =>
        name.LastIndexOf('_') is var last && name[(last + 1)..] is "alpha" or "beta" or "d" or "q"
            ? (name[..Math.Max(last, 0)], name[(last + 1)..])
            : (name, "");

    /// <summary>Which of <see cref="Phases"/> a signal is, where it is a phase's current or voltage: <c>i_a</c>, <c>ub</c>.</summary>
    public static int? PhaseOf(string name) =>
        Column.KeyOf(name) is [.. var stem, >= 'a' and <= 'c' and var letter] && Currents.Concat(Voltages).Contains(stem)
            ? letter - 'a'
            : null;

    public IEnumerable<string> Of(LogSignal signal)
    {
        if (PhaseOf(signal.Name) is { } phase)
        {
            return OfPhase(Column.KeyOf(signal.Name)[..^1], phase);
        }

        var (stem, axis) = Split(signal.Name);
        string[] axes = axis switch { "alpha" => ["alpha", "alfa", "al"], "beta" => ["beta", "be"], _ => [axis] };
        var aliases = signal.IsAngle && signals.Count(other => other.IsAngle) == 1 ? Angles : Join(Stems(stem), axes);
        return aliases.Prepend(Column.KeyOf(signal.Name));
    }

    public IEnumerable<string> OfPhase(string vector, int phase) =>
        Join(Stems(vector), [.. PhaseSpellings[phase].SelectMany(name => new[] { name, "phase" + name, "ph" + name })]);

    public bool IsCurrent(string vector) => Stems(vector).Contains("current");

    /// <summary>How many of <see cref="Phases"/> a vector has. A current i_ab is a delta winding's, and not i_a − i_b.</summary>
    public int PhaseCount(string vector) => IsCurrent(vector) ? 3 : Phases.Length;

    static IEnumerable<string> Join(IEnumerable<string> stems, string[] parts) =>
        stems.SelectMany(stem =>
            parts.SelectMany(part => stem.Length > 2 || part.Length > 3 ? [stem + part, part + stem] : new[] { stem + part }));

    // A vector is "the current" by its name, or by being the only one in amperes.
    IEnumerable<string> Stems(string stem)
    {
        var key = Column.KeyOf(stem);
        bool IsThe(string[] names, string unit) => names.Contains(key)
            || (signals.Where(signal => signal.Unit == unit && Split(signal.Name).Axis != "").Select(signal => Split(signal.Name).Stem)
                .Distinct().SequenceEqual([stem]) && !signals.Any(signal => names.Contains(Column.KeyOf(Split(signal.Name).Stem))));
        return (IsThe(Currents, "A") ? Currents : IsThe(Voltages, "V") ? Voltages : []).Prepend(key);
    }
}
