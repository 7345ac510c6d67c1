using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

/// <summary>What the settings above, below and beside a log's names say about its columns.</summary>
internal sealed partial class Preamble
{
    readonly Body body;
    readonly List<Row> above;
    readonly List<Setting> settings;

    public Preamble(Body body, Header header)
    {
        this.body = body;
        var first = header.Data[0].Line.Number;
        above = [.. body.Rows.Where(row => row.Line.Number < first && row.Line.Number != header.Line)];
        settings =
        [
            .. above.SelectMany(Setting.In),

            // Among names, only a key that brings its own value is a setting: a column may well be called dt.
            .. body.Rows.Where(row => row.Line.Number == header.Line).SelectMany(Setting.In)
                .Where(setting => setting.Values.Exists(value => value.Column == setting.Column)),
            .. header.Data.Take(body.Beside.Count > 0 ? Body.SettingRows : 0).SelectMany(Setting.In)
                .Select(setting => setting with { Values = setting.Values.FindAll(value => value.Column <= setting.Column + 2) }),
        ];
    }

    /// <summary>The sample rate that the settings state, if any.</summary>
    public StatedRate? Rate => settings
        .Select(setting =>
            setting.Rate() is var (hertz, doubt) ? new StatedRate(hertz, doubt, $"the setting on line {setting.Line}") : null)
        .FirstOrDefault(rate => rate is not null);

    /// <summary>The columns, with the names and units that they lack and that the settings give.</summary>
    public List<Column> Complete(IReadOnlyList<Column> columns)
    {
        List<Column> result = [.. columns];
        void Give(int index, string? unit, string? title = null)
        {
            if (result.ElementAtOrDefault(index) is { } column)
            {
                var isFree = column.Unit is null && !column.Titles.Any(each => TimeNames.UnitIn(each) is not null);
                result[index] = new(
                    index,
                    title is null || column.Titles.Count > 0 ? column.Titles : [title],
                    isFree && unit is not null && Units.Bare(unit) is not ("" or "-" or "1" or "?" or "U")
                        ? Units.Bare(unit)
                        : column.UnitCell);
            }
        }

        foreach (var key in body.Beside)
        {
            string? Value(SettingKind kind) =>
                settings.Find(each => each.Kind == kind && each.Column == key && each.Values.Count > 0)?.Values[0].Text;
            Give(key + 3, Value(SettingKind.TimeUnit) ?? "s", key == body.Beside[0] ? "time" : null);
            Give(key + 4, Value(SettingKind.Units), Value(SettingKind.Names));
        }

        foreach (var column in columns)
        {
            Give(column.Index, column.Titles.Select(title => UnitByName(title, columns)).FirstOrDefault(unit => unit is not null));
        }

        var lists = settings.Where(each => each.Kind == SettingKind.Units && !body.Beside.Contains(each.Column)).GroupBy(each => each.Line);
        foreach (var (index, unit) in lists.SelectMany(line => UnitsByPlace([.. line])))
        {
            Give(index, unit);
        }

        if (body.Numeric is [0, _, ..] && settings.Find(each => each.Kind == SettingKind.TimeUnit)?.Values is [var time, ..]
            && Units.Find(time.Text)?.Base == "s")
        {
            Give(0, time.Text);
        }

        return result;
    }

    // "Vertical Units,V,A" stands over its columns; "Units: s, mA, V" and a key for each channel only keep their order.
    IEnumerable<(int Index, string Unit)> UnitsByPlace(List<Setting> line)
    {
        var values = line.SelectMany(setting => setting.Values).Where(value => !value.Text.AsSpan().ContainsAny(':', '=')).ToList();
        var inOrder = values is [var only]
            ? only.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : [.. values.Select(each => each.Text)];
        var standOver =
            values.TrueForAll(value => body.Numeric.Contains(value.Column) && line.TrueForAll(key => key.Column != value.Column));
        var timeColumns = body.Numeric.Count - inOrder.Length;
        if (timeColumns == 0 || (timeColumns == 1 && !standOver))
        {
            return body.Numeric.Skip(timeColumns).Zip(inOrder);
        }

        return standOver ? values : [];
    }

    // As in "CH1:mA", "ia in mA" and "CH1 unit = mA".
    string? UnitByName(string title, IReadOnlyList<Column> columns)
    {
        foreach (var text in above.Select(row => row.Line.Text))
        {
            for (var at = 0; (at = text.IndexOf(title, at, StringComparison.OrdinalIgnoreCase)) >= 0; at += title.Length)
            {
                if ((at == 0 || !char.IsLetterOrDigit(text[at - 1]))
                    && UnitAfterName().Match(text, at + title.Length) is { Success: true } match
                    && match.Groups["unit"].Value.TrimEnd('.') is var unit && Units.Find(unit) is not null
                    && !columns.Any(column => column.Titles.Contains(unit)))
                {
                    return unit;
                }
            }
        }

        return null;
    }

    [GeneratedRegex(
        @"\G([ _]units?\s*[:=,;\t]| (is )?in | ?[:=\[(])\s*(units?\s*[:=]\s*)?(?<unit>[^\s,;\])""]{1,12})",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex UnitAfterName();
}
