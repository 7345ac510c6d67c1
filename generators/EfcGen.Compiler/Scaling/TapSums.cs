using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Scaling;

/// <summary>
/// A long sum of constants times samples of one scale, with one multiply-accumulate a term and no shift between. Samples that share
/// a coefficient, as in a linear-phase filter, are added first. Where one accumulator leaves the coefficients too few bits, the sum is
/// cut into runs that each have a scale of their own.
/// </summary>
internal sealed class TapSums(Assembler code)
{
    /// <summary>Each halving of the coefficients' scale at most doubles the runs.</summary>
    const int MostHalvings = 6;

    /// <summary>
    /// The RMS error that rounded coefficients may give for white noise of full scale, in tolerances: a little over a count.
    /// </summary>
    const double MostNoise = 2.5;

    /// <summary>Whether the products of a format can take such a sample whole.</summary>
    public bool Takes(Fixed sample) =>
        sample.Raw.Type == Word.I32 && sample.Raw.Lo >= code.Target.Port.Min() && sample.Raw.Hi <= code.Target.Port.Max();

    /// <summary>A term for each run.</summary>
    /// <param name="taps">Terms of one factor, from the newest sample to the oldest.</param>
    /// <param name="unit">The runs' scales are akin to this.</param>
    /// <param name="tolerance">The coefficients' rounding may give <see cref="MostNoise"/> times this.</param>
    public IEnumerable<Term> Build(IReadOnlyList<Term> taps, double unit, double tolerance)
    {
        var items = Folded(taps);
        var runs = Cut(items, unit, double.PositiveInfinity);
        var lsb = runs[0].Lsb;
        for (var halving = 0; halving < MostHalvings && !code.Target.HasLongProducts && Noise(runs) > MostNoise * tolerance; halving++)
        {
            var finer = Cut(items, unit, lsb /= 2);
            runs = Noise(finer) < 0.9 * Noise(runs) ? finer : runs;
        }

        return runs.Select(run => new Term(1, Sum(run)));
    }

    static double Noise(List<Run> runs) =>
        Math.Sqrt(runs.Sum(run =>
            run.Items.Select((item, at) => Math.Pow(run.Miss(at) * item.Reach, 2) / (item.Mirror is null ? 3 : 6)).Sum()));

    List<Item> Folded(IReadOnlyList<Term> taps)
    {
        var (count, slack) = (taps.Count, 1e-9 * taps.Max(tap => Math.Abs(tap.Coefficient)));
        bool IsMirrored(int sign) =>
            Enumerable.Range(0, count / 2).All(at => Math.Abs(taps[at].Coefficient - sign * taps[count - 1 - at].Coefficient) <= slack);
        var sign = code.Target.HasLongProducts ? 0 : Array.Find([1, -1], IsMirrored);
        return sign == 0
            ? [.. taps.Select(tap => new Item(tap, null, 0))]
            : [.. taps.Take((count + 1) / 2).Select((tap, at) => new Item(tap, 2 * at + 1 == count ? null : taps[count - 1 - at], sign))];
    }

    /// <summary>Runs that are as long as they can be at a scale. Their terms go in twos, as a dual multiplier takes them.</summary>
    List<Run> Cut(List<Item> items, double unit, double lsb)
    {
        var room = code.Target.ProductRoom;
        var most = code.Target.Port.Max() - 1.0;
        double Finest(IEnumerable<Item> run) => Math.Max(
            Scales.Finest(unit, run.Sum(item => Math.Abs(item.Weight) * item.Reach), room - (run.Sum(item => item.Reach) / 2)),
            Scales.Finest(unit, run.Max(item => Math.Abs(item.Weight)), most));

        List<List<Item>> runs = [[]];
        for (var at = 0; at < items.Count; at += 2)
        {
            var (last, next) = (runs[runs.Count - 1], items.Skip(at).Take(2).ToList());
            if (last.Count > 0 && !double.IsInfinity(lsb)
                && Finest(last.Concat(next)) > Math.Max(lsb, Math.Min(Finest(last), Finest(next))))
            {
                runs.Add(last = []);
            }

            last.AddRange(next);
        }

        return runs.ConvertAll(run => Rounded(run, Finest(run)));
    }

    /// <summary>Rounds by largest remainder, so that the coefficients keep their sum, which is the filter's gain at rest.</summary>
    static Run Rounded(List<Item> items, double lsb)
    {
        long[] counts = [.. items.Select(item => Nearest(item.Weight / lsb))];
        var run = new Run(items, counts, lsb);
        var excess = Nearest(items.Select((_, at) => run.Miss(at) / lsb).Sum());
        foreach (var at in Enumerable.Range(0,
            counts.Length).OrderBy(at => -Math.Sign(excess) * run.Miss(at)).Take((int)Math.Abs(excess)).ToList())
        {
            counts[at] -= Math.Sign(excess);
        }

        return run;
    }

    Fixed Sum(Run run)
    {
        var (sum, error) = (code.Constant(0), 0.0);
        foreach (var ((tap, mirror, sign), at) in run.Items.Select((item, at) => (item, at)))
        {
            var samples =
                mirror is null ? tap.A.Raw : sign > 0 ? code.Add(tap.A.Raw, mirror.A.Raw) : code.Subtract(tap.A.Raw, mirror.A.Raw);
            sum = code.Add(sum, code.Multiply(samples, code.Constant(run.Counts[at])));
            error += Math.Abs(run.Miss(at)) * run.Items[at].Reach + tap.InheritedError(wraps: false);
            error += mirror is null
                ? 0
                : mirror.InheritedError(wraps: false) + Math.Abs(mirror.Coefficient - sign * tap.Coefficient) * mirror.A.Magnitude;
        }

        var shift = sum.Type == Word.I64 ? Math.Max(1, FloorExponent(sum.Magnitude / Room) + 1) : 0;
        shift = shift == 31 ? 32 : shift;
        return new(code.Round(sum, shift), run.Lsb * Power(shift), error + (shift > 0 ? run.Lsb * Power(shift - 1) : 0));
    }

    /// <summary>
    /// A sample, with the one that is added to it or taken from it, by <paramref name="Sign"/>, before they are multiplied.
    /// </summary>
    sealed record Item(Term Tap, Term? Mirror, int Sign)
    {
        /// <summary>What one count of the samples adds to the sum.</summary>
        public double Weight => Tap.Coefficient * Tap.A.Lsb;

        /// <summary>In counts.</summary>
        public double Reach { get; } = Tap.A.Raw.Magnitude + (Mirror?.A.Raw.Magnitude ?? 0);
    }

    sealed record Run(List<Item> Items, long[] Counts, double Lsb)
    {
        public double Miss(int at) => Counts[at] * Lsb - Items[at].Weight;
    }
}
