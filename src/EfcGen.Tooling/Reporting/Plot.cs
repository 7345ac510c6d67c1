using System.Globalization;
using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace EfcGen.Tooling.Reporting;

/// <summary>A plot as SVG, which stands inside a page or as a file of its own.</summary>
/// <param name="XLabel">The horizontal axis, with its unit.</param>
/// <param name="YLabel">The vertical axis, with its unit.</param>
internal sealed partial record Plot(string XLabel, string YLabel)
{
    /// <summary>How the markup of a <see cref="Chart"/> starts.</summary>
    public const string ChartTag = """<div class="chart" """;

    // Okabe and Ito's palette, which colour-blind readers can tell apart.
    static readonly OxyColor[] Colours =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse),
    ];

    public int Width { get; init; } = 960;

    public int Height { get; init; } = 240;

    /// <summary>Heights at which a dashed line marks a limit.</summary>
    public IReadOnlyList<double> Limits { get; init; } = [];

    /// <summary>A stretch of the horizontal axis that is greyed out.</summary>
    public (double From, double To)? Shaded { get; init; }

    /// <summary>The vertical axis's range in SVG, where it is not to follow the data.</summary>
    public (double From, double To)? YRange { get; init; }

    /// <summary>Whether the curves nearly coincide, so that each must be thinner than the one before it.</summary>
    public bool IsOverlaid { get; init; }

    /// <summary>Whether its chart keeps out of the zoom that those with the same horizontal axis share.</summary>
    public bool ZoomsAlone { get; init; }

    /// <summary>Curves for a page, where the reader can zoom them. Without scripts it shows as <see cref="Lines"/> does.</summary>
    public Markup Chart(params Curve[] curves)
    {
        var details = Array.ConvertAll(curves, curve => curve.Detail.ToList());
        var origin = details.SelectMany(points => points.Take(1)).Select(point => point.X).DefaultIfEmpty().Min();
        var clocks = Array.ConvertAll(details, points => Packed(points.Select(point => point.X - origin)));
        var distinct = clocks.Distinct().ToList();
        var data = JsonSerializer.Serialize(new
        {
            xLabel = XLabel,
            yLabel = YLabel,
            height = Height,
            limits = Limits,
            shaded = Shaded is var (from, to) ? new[] { from, to } : null,
            overlaid = IsOverlaid,
            group = ZoomsAlone ? null : XLabel,
            origin,
            clocks = distinct,
            curves = curves.Select((curve, i) => new
            {
                name = curve.Name,
                colour = $"#{Colours[i % Colours.Length].ToUint() & 0xFFFFFF:x6}",
                clock = distinct.IndexOf(clocks[i]),
                values = Packed(details[i].Select(point => point.Y)),
            }),
        });

        // The serializer has escaped every apostrophe and ampersand. It escapes base 64's plus too, which only takes room.
        return new($"{ChartTag}data-chart='{data.Replace(@"\u002B", "+")}'>{Lines(curves).Text}</div>");
    }

    /// <summary>Curves, with a legend where there are several. The vertical axis leaves out the shaded stretch.</summary>
    public Markup Lines(params Curve[] curves) => Export(YRange ?? RangeOutsideShade(curves), curves.Select((curve, i) =>
    {
        var series = new LineSeries
        {
            Title = curves.Length > 1 ? Printable(curve.Name) : null,
            Color = Colours[i % Colours.Length],
            StrokeThickness = IsOverlaid ? Math.Min(curves.Length - i, 4) : 1.2,
            LineStyle = curve.IsDashed ? LineStyle.Dash : LineStyle.Solid,
            MinimumSegmentLength = 0,
        };
        series.Points.AddRange(curve.Points);
        return series;
    }));

    /// <summary>Bars that stand on zero.</summary>
    public Markup Bars(IEnumerable<(double From, double To, double Height)> bars)
    {
        var series = new RectangleBarSeries { FillColor = Colours[0], StrokeColor = OxyColors.White, StrokeThickness = 0.5 };
        foreach (var (from, to, height) in bars)
        {
            series.Items.Add(new(from, 0, to, height));
        }

        return Export(YRange, [series]);
    }

    static string Packed(IEnumerable<double> values) =>
        Convert.ToBase64String(MemoryMarshal.AsBytes<float>(values.Select(value => (float)value).ToArray()));

    static string Printable(string text) => string.Concat(text.Where(System.Xml.XmlConvert.IsXmlChar));

    static LinearAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = Printable(title),
        IntervalLength = position == AxisPosition.Left ? 36 : 70,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.Parse("#E6E8EB"),
        TickStyle = TickStyle.None,
        MinimumPadding = position == AxisPosition.Left ? 0.05 : 0,
        MaximumPadding = position == AxisPosition.Left ? 0.05 : 0,
        LabelFormatter = value =>
            value.ToString(value != 0 && Math.Abs(value) is < 1e-3 or >= 1e7 ? "0.###e0" : "0.######", CultureInfo.InvariantCulture),
    };

    (double From, double To)? RangeOutsideShade(Curve[] curves)
    {
        if (Shaded is not var (from, to))
        {
            return null;
        }

        var values = curves.SelectMany(curve => curve.Detail).Where(point => point.X < from || point.X > to)
            .Select(point => point.Y).DefaultIfEmpty().ToList();
        var room = 0.05 * (values.Max() - values.Min());
        return room > 0 ? (values.Min() - room, values.Max() + room) : null;
    }

    Markup Export((double From, double To)? range, IEnumerable<Series> series)
    {
        var (x, y) = (Axis(AxisPosition.Bottom, XLabel), Axis(AxisPosition.Left, YLabel));
        (y.Minimum, y.Maximum) = range ?? (double.NaN, double.NaN);
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "sans-serif",
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColor.Parse("#9AA1A9"),
            PlotMargins = new(76, double.NaN, 18, double.NaN), // The same on every plot, so that stacked ones line up.
            Axes = { x, y },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.TopRight,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendPadding = 2,
                    LegendMargin = 2,
                },
            },
        };
        series.ToList().ForEach(model.Series.Add);
        foreach (var limit in Limits)
        {
            model.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = limit, Color = Colours[1] });
        }

        if (Shaded is var (from, to))
        {
            model.Annotations.Add(new RectangleAnnotation { MinimumX = from, MaximumX = to, Fill = OxyColor.FromArgb(36, 0, 0, 0) });
        }

        var svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false, new TextMeasure());
        svg = LongDecimals()
            .Replace(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..], match => Tenths().Replace(match.Value, "$1"));

        // OxyPlot numbers its clip paths from 1 in every plot, and a page has one space of ids for all of them.
        var id = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(svg)))[..8];
        svg = ClipPath().Replace(svg, $"${{1}}clip{id}-");
        var label = WebUtility.HtmlEncode(Printable($"{YLabel} against {XLabel}"));
        return new(FormattableString.Invariant($"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{label}" """) + svg[5..]);
    }

    /// <summary>
    /// Allows for the widest usual sans-serif font. OxyPlot's own measure is Helvetica's, and knows only Latin letters.
    /// </summary>
    sealed class TextMeasure() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.62 * fontSize * (text?.Length ?? 0), 1.2 * fontSize);
    }

    [GeneratedRegex("""(id="|url\(#)clipPath""")]
    private static partial Regex ClipPath();

    [GeneratedRegex("""<polyline points="[^"]*""")]
    private static partial Regex LongDecimals();

    [GeneratedRegex(@"(\.\d)\d+")]
    private static partial Regex Tenths();
}
