using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>Evaluates curves by table.</summary>
/// <param name="code">Where the instructions go.</param>
/// <param name="tables">Fits them.</param>
/// <param name="isFine">Whether a format with no long products may make them in parts, for as many bits as one that has.</param>
internal sealed class Lookup(Assembler code, Tables tables, bool isFine)
{
    /// <summary>A clamp before a table is worth its instructions if it leaves less than this share of the rows.</summary>
    const double WorthClamping = 0.6;

    readonly Dictionary<(TableRequest, int Degree, Word), Approximation> finest = [];

    /// <summary>The least error, as a share of its largest value, that is worth asking of a table.</summary>
    public double Resolution => Power(-Math.Max(code.Target.TableBits, isFine ? SplitHorner.Bits : 0));

    /// <summary>A curve over the range proven for its argument, or null if no table of a sensible size is accurate enough.</summary>
    public Fixed? Direct(Curve curve, Fixed x, Interval range, Goal goal)
    {
        long Inside(long count) => Math.Max(x.Raw.Lo, Math.Min(count, x.Raw.Hi));
        Domain Covering(Interval part) => new(Inside(AtMost(part.Lo, x.Lsb)), Inside(AtLeast(part.Hi, x.Lsb)), x.Lsb);

        var whole = new Domain(x.Raw.Lo, x.Raw.Hi, x.Lsb);
        var active = Covering(Tables.Active(curve, range, goal.Tolerance / 2));
        Domain[] domains = active.Span.Width < WorthClamping * whole.Span.Width ? [active] : [whole, active];
        foreach (var domain in domains)
        {
            // A row starts with a whole word, so only how far the curve moves limits a table.
            var samples = Enumerable.Range(0, 33).Select(k => curve.At(domain.Span.Lo + domain.Span.Width * k / 32)).ToList();
            var largest = samples.Max(Math.Abs);
            var least = Math.Max(Math.Min(largest, samples.Max() - samples.Min()) * Resolution, largest * Math.Min(Resolution, Power(-28)));
            var request = new TableRequest(curve.Name!, curve, domain, Math.Max(goal.Tolerance, least), goal.Unit)
            {
                IsExactAtZero = true,
                MaySplit = isFine,
                MostError = 4 * Math.Max(goal.Tolerance, least),
                NearZero = x.IsResidual ? 1.0 / 8 : 1,
            };
            if (least <= goal.Tolerance * 4 && tables.Find(request) is { } table)
            {
                var isCut = domain.Span.Lo > Math.Max(range.Lo, x.Span.Lo) || domain.Span.Hi < Math.Min(range.Hi, x.Span.Hi);
                var reached = new Interval(Math.Min(range.Lo, domain.Span.Lo), Math.Max(range.Hi, domain.Span.Hi));
                var inherited = x.Error == 0 ? 0 : x.Error * curve.Steepness(isCut ? domain.Span : reached);
                var isFlatBeyond = active.Span.Lo > range.Lo || active.Span.Hi < range.Hi;
                var inside = isFlatBeyond ? code.Clamp(x.Raw, domain.Lo, domain.Hi) : code.Confine(x.Raw, domain.Lo, domain.Hi);
                return table.At(code, inside).Off(inherited + (isCut ? goal.Tolerance / 2 : 0));
            }
        }

        return null;
    }

    /// <summary>There is always a table for a reduced argument. Its values are near 1, and too fine a tolerance is eased.</summary>
    public Approximation Reduced(TableRequest request)
    {
        // Powers of two let nearly equal requests share a table.
        var tolerance = Power(Exponent(Math.Max(Resolution, Math.Min(request.Tolerance, 1.0 / 512))));
        var table = tables.Find(request with { Tolerance = tolerance, MaySplit = isFine })!;

        // A finer table of the same kind takes no longer to read, and is there already.
        var kind = (request with { Tolerance = 0 }, table.Degree, table.Table.Type);
        return finest[kind] = finest.TryGetValue(kind, out var known) && known.Error <= table.Error ? known : table;
    }
}
