using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// States that each step replaces by linear forms of the states and of sources: any other atoms, each free to take any
/// value of its range on any step. The worst case of a combination c·x is then the sum, over its impulse response
/// c·Aᵏ·B, of the worst that each source can add.
/// </summary>
internal sealed class LinearSystem
{
    const double Negligible = 1e-13;
    const long MaxWork = 40_000_000;
    const int StepsBetweenChecks = 16;

    /// <summary>The octave of steps from which strides may grow: after any delay line of a dense system has emptied.</summary>
    const int FirstOctave = 7;

    readonly Dictionary<Node, int> columns = [];
    readonly IReadOnlyList<Poles> loops;
    readonly Entry[][] starts;
    readonly List<Entry[]> strides;
    double[][]? longest;

    /// <param name="states">The states.</param>
    /// <param name="updates">Each state's next value.</param>
    /// <param name="starts">The ways to start, each with a form for each state of atoms whose ranges are known.</param>
    /// <param name="loops">The loops among the states, all stable.</param>
    public LinearSystem(
        IReadOnlyList<Node> states,
        IReadOnlyList<LinearForm> updates,
        IReadOnlyList<IReadOnlyList<LinearForm>> starts,
        IReadOnlyList<Poles> loops)
    {
        var forms = updates.Concat(starts.SelectMany(start => start));
        Atoms = [.. states.Concat(forms.SelectMany(form => form.Terms).Select(term => term.Atom)).Distinct()];
        for (var column = 0; column < Atoms.Length; column++)
        {
            columns[Atoms[column]] = column;
        }

        (Order, this.loops) = (states.Count, loops);
        strides = [Entries(updates)];
        this.starts = [.. starts.Select(Entries)];
    }

    /// <summary>The states, then the sources. One more column, the last, stands for the constant 1.</summary>
    public Node[] Atoms { get; }

    public int Order { get; }

    /// <summary>Follows a combination of the states back in time until what the earlier past can add is negligible.</summary>
    /// <param name="combination">Multiples of states.</param>
    /// <param name="ranges">The range of each atom, with 0 for a state of <paramref name="unknown"/>.</param>
    /// <param name="unknown">How many of the first states have no known range yet.</param>
    public Response Follow(IEnumerable<LinearTerm> combination, IReadOnlyList<Interval> ranges, int unknown)
    {
        Interval[] range = [.. ranges, Interval.Point(1)];
        var (row, next, gains) = (RowOf(combination), new double[range.Length], new double[range.Length]);
        var (sum, ripple, peaks) = (Interval.Point(0), 0.0, new Peaks());
        for (long time = 0, steps = 0, work = 0, stride = 0, octave = FirstOctave; ; steps++)
        {
            peaks.Add(sum + Started(row, range), isSampled: stride > 0);
            if (steps % StepsBetweenChecks == 0)
            {
                var (tail, leftover) = (Dot(row, range, 0, Order), row.Take(unknown).Sum(Math.Abs));
                var hasDiedAway = leftover <= Negligible && !(tail.Magnitude > Negligible * peaks.Hull.Magnitude);
                if (hasDiedAway || work > MaxWork || !peaks.Hull.IsFinite)
                {
                    return new(peaks.Hull.Hull(sum + tail) + Interval.Around(ripple), leftover, gains);
                }
            }

            if (time >= 1L << (int)octave && Order <= Poles.MaxOrder && loops.Count > 0)
            {
                stride = loops.Min(loop => loop.Stride((int)octave));
                octave++;
            }

            var entries = Stride((int)stride);
            Apply(entries, row, next);
            for (var source = Order; source < range.Length; source++)
            {
                // Within the stride in which a response changes sign, its sum hides up to a quarter of that change.
                var hidden = stride > 0 && next[source] * row[source] < 0 ? Math.Abs(next[source] - row[source]) / 2 : 0;
                ripple += hidden > 0 ? hidden * range[source].Width / 2 : 0;
                gains[source] += Math.Abs(next[source]) + hidden;
            }

            sum += Dot(next, range, Order, range.Length);
            (row, next, time, work) = (next, row, time + (1L << (int)stride), work + entries.Length + range.Length);
        }
    }

    /// <summary>Every value that a combination of the states can take within so many steps of a start.</summary>
    public Interval Within(IEnumerable<LinearTerm> combination, IReadOnlyList<Interval> ranges, int steps)
    {
        Interval[] range = [.. ranges, Interval.Point(1)];
        var (row, next, sum) = (RowOf(combination), new double[range.Length], Interval.Point(0));
        var hull = Started(row, range);
        for (var step = 0; step < steps && hull.IsFinite; step++)
        {
            Apply(strides[0], row, next);
            sum += Dot(next, range, Order, range.Length);
            (row, next) = (next, row);
            hull = hull.Hull(sum + Started(row, range));
        }

        return hull.IsFinite ? hull : Interval.Entire;
    }

    static Interval Dot(double[] row, Interval[] ranges, int first, int end)
    {
        var (lo, hi) = (0.0, 0.0);
        for (var column = first; column < end; column++)
        {
            var term = row[column] * ranges[column];
            (lo, hi) = (lo + term.Lo, hi + term.Hi);
        }

        return new(lo, hi);
    }

    static void Apply(Entry[] matrix, double[] row, double[] product)
    {
        Array.Clear(product, 0, product.Length);
        foreach (var entry in matrix)
        {
            product[entry.Column] += row[entry.Row] * entry.Value;
        }
    }

    double[] RowOf(IEnumerable<LinearTerm> combination)
    {
        var row = new double[Atoms.Length + 1];
        foreach (var (state, factor) in combination)
        {
            row[columns[state]] = factor;
        }

        return row;
    }

    Interval Started(double[] row, Interval[] ranges)
    {
        var hull = Interval.Empty;
        foreach (var start in starts)
        {
            var factors = start.Length == 0 ? [] : new double[ranges.Length];
            Apply(start, row, factors);
            hull = hull.Hull(Dot(factors, ranges, 0, factors.Length));
        }

        return hull;
    }

    Entry[] Entries(IReadOnlyList<LinearForm> forms) =>
    [
        .. forms.SelectMany((form, row) => form.Terms.Select(term => new Entry(row, columns[term.Atom], term.Factor))),
        .. forms.Select((form, row) => new Entry(row, Atoms.Length, form.Constant)).Where(entry => entry.Value != 0),
    ];

    /// <summary>The update over 2^<paramref name="level"/> steps with the sources held: [Aᴸ | (I + A + … + Aᴸ⁻¹)·B].</summary>
    Entry[] Stride(int level)
    {
        while (strides.Count <= level)
        {
            var half = longest;
            if (half is null)
            {
                half = [.. Enumerable.Range(0, Order).Select(_ => new double[Atoms.Length + 1])];
                Array.ForEach(strides[0], entry => half[entry.Row][entry.Column] = entry.Value);
            }

            longest = Matrix.Times(half, half);
            List<Entry> entries = [];
            for (var row = 0; row < Order; row++)
            {
                for (var column = 0; column <= Atoms.Length; column++)
                {
                    // What has died away is dropped before it becomes subnormal, and so slow to compute with.
                    if (Math.Abs(longest[row][column] += column < Order ? 0 : half[row][column]) > 1e-200)
                    {
                        entries.Add(new(row, column, longest[row][column]));
                    }
                }
            }

            strides.Add([.. entries]);
        }

        return strides[level];
    }

    readonly record struct Entry(int Row, int Column, double Value);

    /// <summary>The hull of a smooth course from samples of it, with room for a peak that falls between two.</summary>
    sealed class Peaks
    {
        Interval before;
        Interval last;

        public Interval Hull { get; private set; } = Interval.Empty;

        public void Add(Interval sample, bool isSampled)
        {
            static double Crest(double a, double b, double c) => b > a && b > c ? b + (2 * b - a - c) / 4 : c;
            Hull =
                Hull.Hull(isSampled ? new(-Crest(-before.Lo, -last.Lo, -sample.Lo), Crest(before.Hi, last.Hi, sample.Hi)) : sample);
            (before, last) = (last, sample);
        }
    }
}

/// <param name="Range">Every value that a combination of states can take, but for what is left over.</param>
/// <param name="Leftover">The share of the largest state of unknown range that may come on top.</param>
/// <param name="Gains">For each atom that is a source, the sum of the magnitudes of the response to it.</param>
internal sealed record Response(Interval Range, double Leftover, double[] Gains);
