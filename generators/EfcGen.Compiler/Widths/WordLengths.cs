using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Measuring;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Widths;

/// <summary>
/// The one place that trades bits for cost: word-length optimisation by simulation (Sung and Kum 1995). It lowers a design under a
/// <see cref="Budget"/>, measures the result, and tries again with more bits for the values to blame.
/// </summary>
internal sealed class WordLengths
{
    /// <summary>
    /// The remedies, from the cheapest on: further bits in fixed point, and then exponents too for the values that leave so many of
    /// their top bits unused where an output falls short.
    /// </summary>
    static readonly (int Further, double? Unused)[] Remedies =
        [(2, null), (6, null), (12, null), (16, null), (6, 18), (6, 11), (12, 5), (12, double.NegativeInfinity), (16, null)];

    /// <summary>
    /// A remainder keeps more bits of a long sum than a mantissa does, so it is given up only where this many are unused.
    /// </summary>
    const double UnusedInSums = 16;

    /// <summary>A filter that amplifies its rounding this much carries a remainder.</summary>
    const double SharpFilter = 256;

    /// <summary>A design that has once fallen short is taken this much further than would have passed.</summary>
    const double Enough = 1.0 / 2;

    /// <summary>One that needs exponents is the more likely to have weak spots that no episode finds.</summary>
    const double EnoughWithExponents = 1.0 / 8;

    /// <summary>Exponents make a step several times as slow, so a smaller shortfall than this is left as it is.</summary>
    const double WorthExponents = 2;

    /// <summary>Further bits are not tried if they would have to do this many bits' more good than their number.</summary>
    const int Luck = 4;

    /// <summary>A dearer program must cut the shortfall by this factor. Less may be chance.</summary>
    const double LeastGain = 2;

    readonly Analysis analysis;
    readonly Func<Budget, Plan> plans;
    readonly CancellationToken cancellation;
    IReadOnlyList<Episode>? episodes;

    WordLengths(RangedDesign ranged, NumberFormat format, CancellationToken cancellation)
    {
        (analysis, this.cancellation) = (new(ranged), cancellation);
        var tables = Plan.TablesFor(ranged.Design, format);
        plans = budget => new(analysis, format, budget, tables, cancellation);
    }

    Design Design => analysis.Design;

    public static Assessment Choose(RangedDesign ranged, NumberFormat format, CancellationToken cancellation = default)
    {
        var search = new WordLengths(ranged, format, cancellation);
        var accurate = search.Widen(search.Usual());
        return ranged.Design.FavoursSpeed ? new Narrowing(accurate, search.Lower, cancellation).Run() : accurate;
    }

    /// <summary>The format's usual bits, with whichever way of choosing scales takes fewer instructions.</summary>
    Assessment Usual()
    {
        var budget = Budget.Usual(Design);
        var lowered = Lower(budget);
        if (Design.Outputs.Count(output => output.Signal is { Kind: Kind.Real, IsAngle: false }) > 1)
        {
            var early = budget with { ScalesEarly = true };
            var other = Lower(early);
            (budget, lowered) = Costs.Of(other.Program.Step) < Costs.Of(lowered.Program.Step) ? (early, other) : (budget, lowered);
        }

        return Assess(budget, lowered);
    }

    Lowered Lower(Budget budget) => Lowerer.Lower(plans(budget));

    Assessment Assess(Budget budget, Lowered lowered)
    {
        episodes ??= Episodes.For(Design, lowered.Draft.Inputs, [.. lowered.Program.Tunables.Select(tunable => tunable.Port)]);
        return new(analysis, budget, lowered, [.. Measurement.Of(lowered, episodes, asWritten: false, cancellation)]);
    }

    /// <summary>Tries ever dearer remedies, each on top of the last, until one is enough.</summary>
    Assessment Widen(Assessment first)
    {
        var (best, latest) = (first, first);
        foreach (var (further, unused) in Remedies.TakeWhile(_ => best.Shortfall > (best == first ? 1 : AimOf(best))))
        {
            var budget =
                WithBits(latest, further) with { Floating = unused is null ? latest.Budget.Floating : Exponents(latest, unused.Value) };
            var isWorthTrying = unused is null
                ? latest.Shortfall <= Math.Pow(2, further + Luck)
                : best.Shortfall >= WorthExponents || best.Budget.Floating.Contains(true);
            if (budget.Equals(latest.Budget) || !isWorthTrying)
            {
                continue;
            }

            var lowered = Lower(budget);
            if (Helps(lowered, latest))
            {
                latest = Assess(budget, lowered);
                best = latest.Shortfall * LeastGain < best.Shortfall || (latest.Shortfall <= 1 && best.Shortfall > 1) ? latest : best;
            }
            else if (unused is not null)
            {
                // Bits that do nothing are taken back, but exponents may help once others have them too.
                latest = new(analysis, budget, lowered, latest.Observations);
            }
        }

        return best;
    }

    /// <summary>Whether a program does better in the episode where the last one did worst.</summary>
    bool Helps(Lowered lowered, Assessment last)
    {
        var worst = last.Observations.OrderByDescending(last.ShortfallOf).First().Episode;
        return Measurement.Of(lowered, [worst], asWritten: false, cancellation).All(now => last.ShortfallOf(now) < 0.8 * last.Shortfall);
    }

    Budget WithBits(Assessment last, int bits)
    {
        var failing = Failures(last).Select(observation => observation.Output).Distinct().ToList();
        var (outputs, states) = (last.Budget.Outputs.ToArray(), last.Budget.States.ToArray());
        failing.ForEach(output => outputs[output] = Math.Max(outputs[output], bits));
        foreach (var state in Blame.Sources(Design, failing).Where(node => node.Op == Op.State))
        {
            states[state.Index] = Math.Max(states[state.Index], bits);
        }

        return last.Budget with { Outputs = outputs, States = states };
    }

    bool[] Exponents(Assessment last, double unusedBits)
    {
        var floating = last.Budget.Floating.ToArray();
        foreach (var failures in Failures(last).GroupBy(observation => observation.Output))
        {
            foreach (var node in Blame.Sources(Design, [failures.Key]).Where(node => FloatingNodes.CanFloat(analysis, node)))
            {
                var least = CarriesRemainder(node) ? Math.Max(UnusedInSums, unusedBits) : unusedBits;
                floating[node.Id] |= failures.Any(failure => Blame.UnusedBits(analysis, node, failure) >= least);
            }
        }

        return floating;
    }

    bool CarriesRemainder(Node node) => analysis.IsInUndampedLoop(node) || (analysis.OwnerOf(node) is { } state
        && (analysis.Recurrences[state]!.IsIntegrator || analysis.Ranged.NoiseGains[state] > SharpFilter));

    static double AimOf(Assessment assessment) => assessment.Budget.Floating.Contains(true) ? EnoughWithExponents : Enough;

    static IEnumerable<Observation> Failures(Assessment assessment) =>
        assessment.Observations.Where(observation => assessment.ShortfallOf(observation) > AimOf(assessment));
}
