using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

internal enum SettingKind
{
    Names,
    Units,
    TimeUnit,
    Interval,
    Rate,

    /// <summary>It says nothing that is needed, but shows that the rows around it are settings too.</summary>
    Other,
}

/// <summary>Something that an instrument wrote about its recording, such as <c>Sample Interval,1e-4</c>.</summary>
/// <param name="Kind">What its key stands for.</param>
/// <param name="Line">The line that it is on.</param>
/// <param name="Column">The cell of its key.</param>
/// <param name="KeyUnit">The unit in its key, as in <c>Interval (ms)</c>.</param>
/// <param name="Values">The cells that follow, up to the next key, each with its column.</param>
internal sealed partial record Setting(SettingKind Kind, long Line, int Column, string? KeyUnit, List<(int Column, string Text)> Values)
{
    // As Tektronix, Keysight, Rigol, Siglent, GW Instek, Yokogawa, Digilent and LabVIEW spell them.
    static readonly Dictionary<string, SettingKind> Keys = new (SettingKind Kind, string Keys)[]
    {
        (SettingKind.Names, "source tracename channelname channelnames signalname signalnames"),
        (SettingKind.Units, "unit units einheit einheiten verticalunit verticalunits vunit yunit yunits yunitlabel"),
        (SettingKind.TimeUnit, "horizontalunit horizontalunits hunit xunit xunits xunitlabel timeunit timeunits"),
        (SettingKind.Interval, "sampleinterval samplinginterval sampleperiod samplingperiod interval deltax deltat dt timestep "
            + "xinc xincrement tinc hresolution"),
        (SettingKind.Rate, "samplerate samplingrate samplefrequency samplingfrequency fs abtastrate"),
        (SettingKind.Other, "recordlength memorylength blocksize points triggerpoint xdimension x0 xorg hoffset verticalscale "
            + "verticaloffset horizontalscale probeattenuation"),
    }.SelectMany(row => row.Keys.Split(' ').Select(key => (key, row.Kind))).ToDictionary();

    /// <summary>The settings in a row: a key and its values, in cells of their own or as <c>key: value</c>.</summary>
    public static List<Setting> In(Row row)
    {
        var hasCells = row.Width > 1 && row.Line.Text.AsSpan().ContainsAny("\t,;|");
        var cells = hasCells ? row.Cells : CellEnd().Split(Cells.Comment(row.Line.Text) ?? row.Line.Text);
        List<Setting> settings = [];
        for (var column = 0; column < cells.Length; column++)
        {
            var parts = cells[column].Split([':', '='], 2, StringSplitOptions.TrimEntries);
            var key = parts[0].Length is > 1 and < 40 && char.IsLetter(parts[0][0])
                ? Logs.Column.Read(parts[0]).FirstOrDefault(reading => Keys.ContainsKey(reading.Key))
                : null;
            if (key is not null)
            {
                settings.Add(new(Keys[key.Key], row.Line.Number, column, key.Unit, parts is [_, not ""] ? [(column, parts[1])] : []));
            }
            else if (settings.Count > 0 && parts is not [""])
            {
                settings[^1].Values.Add((column, cells[column].Trim()));
            }
        }

        return settings;
    }

    /// <summary>Of an interval or a rate: the rate in Hz, and how far off it may be for the digits that were written.</summary>
    public (double Hertz, double Doubt)? Rate()
    {
        if (Kind is not (SettingKind.Interval or SettingKind.Rate) || Values.Count == 0
            || Quantity().Match(Values[0].Text) is not { Success: true } match
            || Numbers.Plain(match.Groups["number"].Value.Replace(',', '.')) is not (> 0 and var number))
        {
            return null;
        }

        var following = Values.Count > 1 && Units.Find(Values[1].Text) is not null ? Values[1].Text : null;
        var written = match.Groups["unit"].Value is { Length: > 0 } suffix ? PerSecond().Replace(suffix, "Hz") : KeyUnit ?? following;
        var wanted = Kind == SettingKind.Rate ? "Hz" : "s";

        // LabVIEW gives a step of 1 to values that came without a clock.
        if (Units.Find(written ?? wanted) is not { } unit || unit.Base != wanted || (written is null && number == 1))
        {
            return null;
        }

        var digits = Numbers.Plain(string.Concat(match.Groups["digits"].Value.Where(char.IsDigit))) ?? 1;
        return (Kind == SettingKind.Rate ? number * unit.Factor : 1 / (number * unit.Factor), Math.Min(0.5 / digits, 0.02));
    }

    [GeneratedRegex(@"[\t;]|,(?!\d)|(?<!\d),")]
    private static partial Regex CellEnd();

    [GeneratedRegex(@"^(\w+:)?\s*(?<number>\+?(?<digits>[0-9]+[.,]?[0-9]*)([eE][-+]?[0-9]+)?)\s*(?<unit>[\p{L}/]*)(\s|$)")]
    private static partial Regex Quantity();

    [GeneratedRegex("(Sa?|samples)/s(ec)?$|sps$", RegexOptions.IgnoreCase)]
    private static partial Regex PerSecond();
}
