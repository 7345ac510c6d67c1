namespace EfcGen.Verification.Logs;

/// <summary>A unit as a multiple of its SI unit, which <paramref name="Base"/> names.</summary>
internal readonly record struct Unit(string Base, double Factor);

internal static class Units
{
    static readonly Dictionary<string, Unit> Known = Table();

    /// <summary>The unit that a text names, or null where it is none that we know.</summary>
    public static Unit? Find(string text)
    {
        text = Bare(text).Replace(" ", "").Replace("·", "").Replace("*", "");
        if (Known.TryGetValue(text, out var unit))
        {
            return unit;
        }

        // Headers come in any case, and no drive logs megaamperes or megaseconds: MA is mA.
        (string Prefix, double Factor)[] prefixes =
        [
            ("milli", 1e-3), ("micro", 1e-6), ("nano", 1e-9), ("kilo", 1e3),
            ("m", 1e-3), ("u", 1e-6), ("\u00B5", 1e-6), ("\u03BC", 1e-6), ("\u039C", 1e-6), ("n", 1e-9), ("k", 1e3),
        ];
        foreach (var (prefix, factor) in prefixes)
        {
            if (text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) && Known.TryGetValue(text[prefix.Length..], out unit))
            {
                var mega = text[0] == 'M' && prefix == "m" && (unit.Base is "W" or "Hz" or "Pa" or "ohm");
                return unit with { Factor = unit.Factor * (mega ? 1e6 : factor) };
            }
        }

        return null;
    }

    public static bool IsKnown(string text) => Find(text) is not null || IsRaw(text);

    /// <summary>A unit without the brackets around it.</summary>
    public static string Bare(string text) => Numbers.Tidy(text).Trim(' ', '[', ']', '(', ')', '{', '}', '<', '>');

    /// <summary>Whether a cell could stand in a row of units.</summary>
    public static bool LooksLikeUnit(string cell) =>
        IsKnown(cell) || Numbers.Tidy(cell) is ['[', .., ']'] or ['(', .., ')'];

    /// <summary>Whether a unit says that the numbers are not physical values.</summary>
    public static bool IsRaw(string text) =>
        Bare(text).ToUpperInvariant() is "COUNT" or "COUNTS" or "CNT" or "LSB" or "RAW" or "ADC" or "DIGIT" or "DIGITS" or "TICKS"
            or "PU" or "P.U." or "Q15" or "Q31" or "S16A" or "S16V";

    static Dictionary<string, Unit> Table()
    {
        (string Names, string Base, double Factor)[] rows =
        [
            ("s sec secs second seconds sek", "s", 1), ("min minutes", "s", 60), ("millis", "s", 1e-3), ("micros", "s", 1e-6),
            ("A amp amps ampere amperes", "A", 1),
            ("V volt volts", "V", 1),
            ("rad radian radians rad_el radel elrad", "rad", 1), ("deg degree degrees ° °el deg_el degel eldeg", "rad", Math.PI / 180),
            ("rev turn turns", "rad", Math.Tau),
            ("rad/s rad/sec rad_s radps", "rad/s", 1), ("deg/s °/s dps", "rad/s", Math.PI / 180),
            ("rpm r/min 1/min U/min rev/min", "rad/s", Math.Tau / 60), ("rps rev/s", "rad/s", Math.Tau),
            ("Hz", "Hz", 1), ("W watt watts", "W", 1), ("Nm N.m", "Nm", 1), ("N", "N", 1), ("Wb Vs", "Wb", 1), ("H", "H", 1),
            ("ohm ohms \u03A9 \u2126", "ohm", 1), ("m", "m", 1), ("cm", "m", 0.01), ("m/s", "m/s", 1),
            ("m/s2 m/s^2 m/s²", "m/s²", 1), ("g", "g", 1), ("Ah", "Ah", 1), ("Wh", "Wh", 1),
            ("Pa", "Pa", 1), ("hPa", "Pa", 100), ("bar", "Pa", 1e5), ("°C degC", "°C", 1), ("%", "1", 0.01),
        ];
        return rows.SelectMany(row => row.Names.Split(' ').Select(name => (name, unit: new Unit(row.Base, row.Factor))))
            .DistinctBy(row => row.name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(row => row.name, row => row.unit, StringComparer.OrdinalIgnoreCase);
    }
}
