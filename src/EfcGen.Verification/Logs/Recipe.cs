namespace EfcGen.Verification.Logs;

/// <summary>How a signal is made from a row: the weighted sum of its columns.</summary>
internal sealed record Recipe(LogSignal Signal, IReadOnlyList<(Scaled Column, double Weight)> Terms)
{
    static readonly double Root3 = Math.Sqrt(3);

    // The amplitude-invariant Clarke transform. From three phases it drops their common part; from two it takes that as zero.
    static readonly (int[] Phases, double[] Alpha, double[] Beta)[] Transforms =
    [
        ([0, 1, 2], [2 / 3.0, -1 / 3.0, -1 / 3.0], [0, 1 / Root3, -1 / Root3]),
        ([3, 4], [2 / 3.0, 1 / 3.0], [0, 1 / Root3]),
        ([0, 1], [1, 0], [1 / Root3, 2 / Root3]),
        ([0, 2], [1, 0], [-1 / Root3, -2 / Root3]),
        ([1, 2], [-1, -1], [1 / Root3, -1 / Root3]),
    ];

    /// <summary>The indices of the columns that it reads.</summary>
    public IEnumerable<int> Columns => Terms.Select(term => term.Column.Source.Column.Index);

    /// <summary>A recipe for each signal, which has no terms where an optional signal is missing.</summary>
    public static Recipe[] ForAll(
        IReadOnlyList<LogSignal> signals, Names names, ColumnFinder finder, Header header, Scaling scaling, List<string> warnings)
    {
        var recipes = signals.Select(signal =>
        {
            var (vector, axis) = Names.Split(signal.Name);
            var hasPhases = axis is "alpha" or "beta" && names.Vectors.Contains(vector);
            var phasesMapped = hasPhases && Enumerable.Range(0, 6).Any(phase => finder.IsMapped(ColumnFinder.PhaseRole(vector, phase)));
            var direct = phasesMapped && !finder.IsMapped(signal.Name) ? null : finder.Find(signal.Name, header);
            var terms = direct is not null ? [(direct, 1)] : hasPhases ? FromPhases(vector, axis, names, finder, header, warnings) : [];
            return (signal, terms);
        }).ToList();

        var missing = recipes.Where(recipe => recipe.terms.Count == 0 && !recipe.signal.IsOptional)
            .Select(recipe => recipe.signal.Name).ToList();
        if (missing.Count > 0)
        {
            var example = header.Line is null
                ? missing.Select((name, index) => $"{name}={index + 1}")
                : missing.Select(name => $"{name}=COLUMN");
            var phases = names.Vectors.FirstOrDefault(vector => missing.Contains(vector + "_alpha")) is { } stem
                ? $" Phases are mapped as {stem}_a, {stem}_b and {stem}_c."
                : "";
            throw new LogFault($"there is no column for {string.Join(", ", missing)}. {ColumnFinder.List(header)} "
                + $"Say which is which, by name or by number from 1, as in --map {string.Join(',', example)}.{phases}");
        }

        return [.. recipes.Select(recipe =>
            new Recipe(recipe.signal, [.. recipe.terms.Select(term => (scaling.Apply(term.Source, recipe.signal), term.Weight))]))];
    }

    public override string ToString() =>
        Terms.Count == 1 ? $"{Terms[0].Column}" : $"Clarke({string.Join(", ", Terms.Select(term => term.Column))})";

    static List<(Source Source, double Weight)> FromPhases(
        string vector, string axis, Names names, ColumnFinder finder, Header header, List<string> warnings)
    {
        var found = Enumerable.Range(0, names.PhaseCount(vector))
            .Select(phase => finder.Find(ColumnFinder.PhaseRole(vector, phase), header)).ToList();
        var (phases, alpha, beta) = Array.Find(
            Transforms, transform => transform.Phases.All(phase => found.ElementAtOrDefault(phase) is not null));
        if (phases is null)
        {
            return [];
        }

        var sources = phases.Select(phase => found[phase]!).ToList();
        if (phases is [< 3, _] && !sources.TrueForAll(source => source.IsMapped))
        {
            // Two shunts are usual. Two voltages are not, and "va, vb" is as likely to mean alpha and beta.
            var (first, second) = (sources[0], sources[1]);
            var asAxes = $"--map {vector}_alpha={first.Column.Index + 1},{vector}_beta={second.Column.Index + 1}";
            if (!names.IsCurrent(vector))
            {
                throw new LogFault($"{first.Column} and {second.Column} may be two phases of three, or alpha and beta. Settle it with "
                    + $"--map {first.Role}={first.Column.Index + 1},{second.Role}={second.Column.Index + 1} or {asAxes}.");
            }

            warnings.Add($"{first.Column} and {second.Column} were read as two of three phases that sum to zero. "
                + $"If they are alpha and beta, use {asAxes}.");
        }

        return [.. sources.Zip(axis == "alpha" ? alpha : beta)];
    }
}
