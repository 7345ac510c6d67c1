using System.Numerics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// Bounds a form by replacing each slot with what the step before stored in it, again and again: the sum of the impulse
/// response. It may stop at any depth, since the slots were within their bounds then too, so nothing need be known of
/// stability. It works in doubles, and adds a bound on every rounding to its result.
/// </summary>
internal sealed class Unrolling(Knowledge knowledge)
{
    const int MaxSlots = 96;
    const long MaxWork = 2_000_000;

    /// <summary>What the remaining past may still add, as a share of the bound, when the search stops.</summary>
    const double Negligible = 1e-3;

    /// <summary>Twice the relative error of one operation on doubles.</summary>
    const double Rounding = 2.3e-16;

    static readonly BigInteger SlowPole = Affine.One - (Affine.One >> 13);
    static readonly double Unit = Math.Pow(2, -Affine.Point);

    readonly Dictionary<int, Past> pasts = [];

    /// <summary>Takes note of how the loads of one loop came by their values.</summary>
    public void Record(IReadOnlyList<Past> loop)
    {
        var places = Enumerable.Range(0, loop.Count).ToDictionary(at => loop[at].Load);
        var cycles = new Components(loop.Count, at => loop[at].Stored.Atoms.Where(places.ContainsKey).Select(load => places[load]));
        foreach (var members in cycles.Members.Where(members => members.Length <= MaxSlots))
        {
            // An integrator's past only adds up, so it is not worth following.
            bool IsIntegrator(Past past) => members.Length == 1 && past.Stored.FactorOf(past.Load) >= Affine.One;
            foreach (var past in members.Select(at => loop[at]).Where(past => !IsIntegrator(past)))
            {
                pasts[past.Load] = past with { IsAlone = members.Length == 1 };
            }
        }
    }

    public void Forget(int load) => pasts.Remove(load);

    /// <summary>What a load can give, which is at most what is known already.</summary>
    public Bounds Reach(int load)
    {
        if (!pasts.TryGetValue(load, out var past))
        {
            return knowledge[load];
        }

        // With x′ = a·x + r and 0 ≤ a < 1, x stays between its start and r / (1 − a).
        var (known, pole) = (knowledge[load], past.Stored.FactorOf(load));
        if (past.IsAlone && pole >= 0)
        {
            var rest = past.Stored.Folding(share => share.Atom != load, atom => knowledge[atom]).Rest;
            known = new Bounds(rest.Lo / (Affine.One - pole) - 1, rest.Hi / (Affine.One - pole) + 1)
                .Hull(Bounds.Point(past.Initial))
                .Within(known);
        }

        return known.Lo > knowledge[load].Lo || known.Hi < knowledge[load].Hi ? known : Narrow(Affine.Of(load), known);
    }

    public Bounds Narrow(Affine form, Bounds known) =>
        new Bounds(-(Ceiling(-form, -known.Lo) ?? -known.Lo), Ceiling(form, known.Hi) ?? known.Hi).Within(known);

    /// <summary>The most that a form can be, or null if that is not shown to be within a limit.</summary>
    public BigInteger? Ceiling(Affine form, BigInteger limit)
    {
        List<int> loads = [.. form.Atoms.Where(IsFollowed)];
        for (var at = 0; at < loads.Count && loads.Count < MaxSlots; at++)
        {
            loads.AddRange([.. pasts[loads[at]].Stored.Atoms.Where(atom => IsFollowed(atom) && !loads.Contains(atom))]);
        }

        // This step's other atoms are free of the past. One count covers the fraction that Range drops.
        var present = knowledge.Range(form with { Shares = [.. form.Shares.Where(share => !loads.Contains(share.Atom))] }).Hi + 1;
        var past = loads.Count > 0 ? Follow(form, loads, (double)(limit - present)) : null;
        return past is { } most && present + new BigInteger(Math.Ceiling(most)) is var ceiling && ceiling <= limit ? ceiling : null;
    }

    /// <summary>A slow lag would take long to follow, and its own bounds say nearly as much.</summary>
    bool IsFollowed(int atom) => pasts.TryGetValue(atom, out var past) && !(past.IsAlone && past.Stored.FactorOf(atom) > SlowPole);

    double? Follow(Affine form, List<int> loads, double limit)
    {
        // Columns: the loads, the other atoms, then each stored form's rest.
        var atoms = loads.Concat(loads.SelectMany(load => pasts[load].Stored.Atoms)).Distinct().ToList();
        var columns = Enumerable.Range(0, atoms.Count).ToDictionary(at => atoms[at]);
        (int Row, int Column, double Factor)[] entries = [.. loads.SelectMany((load, row) =>
            pasts[load].Stored.Shares
                .Select(share => (row, columns[share.Atom], (double)share.Factor * Unit))
                .Append((row, atoms.Count + row, Unit)))];
        var ranges = atoms.Select(atom => knowledge[atom]).Concat(loads.Select(load => pasts[load].Stored.Rest)).ToList();
        var (lo, hi) = (ranges.Select(range => (double)range.Lo).ToArray(), ranges.Select(range => (double)range.Hi).ToArray());
        var initial = loads.Select(load => (double)pasts[load].Initial).ToArray();

        // Every product that a step back forms from a load's factor is within that factor times this.
        var sizes = loads.Select(load => (double)knowledge[load].Magnitude + Math.Abs((double)pasts[load].Initial)).ToArray();
        Array.ForEach(entries, entry => sizes[entry.Row] += Math.Abs(entry.Factor) * Math.Max(-lo[entry.Column], hi[entry.Column]));

        var (row, next) = (new double[lo.Length], new double[lo.Length]);
        loads.ForEach(load => row[columns[load]] = (double)form.FactorOf(load) * Unit);
        var (sum, peak, error) = (0.0, double.NegativeInfinity, 0.0);
        for (long work = 0; ; work += entries.Length + lo.Length)
        {
            var (start, tail, spread, size) = (0.0, 0.0, 0.0, 0.0);
            for (var at = 0; at < initial.Length; at++)
            {
                start += row[at] * initial[at];
                tail += row[at] * (row[at] > 0 ? hi[at] : lo[at]);
                spread += Math.Abs(row[at]) * (hi[at] - lo[at]);
                size += Math.Abs(row[at]) * sizes[at];
            }

            // The routine may have run only this many times, or more.
            peak = Math.Max(peak, sum + start);
            error += Rounding * (2 * lo.Length + 8) * (size + Math.Abs(sum));
            if (!(peak + error <= limit) || spread <= Negligible * Math.Abs(peak) + 0.5 || work > MaxWork)
            {
                return Math.Max(peak, sum + tail) + error is var most && most <= limit ? most : null;
            }

            Array.Clear(next, 0, next.Length);
            foreach (var entry in entries)
            {
                next[entry.Column] += row[entry.Row] * entry.Factor;
            }

            for (var at = initial.Length; at < next.Length; at++)
            {
                sum += next[at] * (next[at] > 0 ? hi[at] : lo[at]);
            }

            (row, next) = (next, row);
        }
    }
}

/// <summary>A load gives <paramref name="Initial"/> on the first step, and on any other what the last one stored.</summary>
internal sealed record Past(int Load, long Initial, Affine Stored)
{
    /// <summary>Whether no other slot is in a linear loop with this one.</summary>
    public bool IsAlone { get; init; }
}
