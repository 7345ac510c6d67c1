using static System.FormattableString;

namespace EfcGen.Verification.Logs;

/// <summary>A column in a signal's unit: (cell − offset) × scale.</summary>
/// <param name="Source">The column.</param>
/// <param name="Offset">The cell that stands for zero.</param>
/// <param name="Scale">The value of one unit of the cell.</param>
/// <param name="IsAssumed">Whether neither the log nor the user gave the unit.</param>
internal sealed record Scaled(Source Source, double Offset, double Scale, bool IsAssumed)
{
    public override string ToString() =>
        (Offset == 0 ? $"{Source.Column}" : Invariant($"({Source.Column} {(Offset < 0 ? '+' : '-')} {Math.Abs(Offset):G7})"))
        + (Scale == 1 ? "" : Invariant($" * {Scale:G7}"));
}

/// <summary>Brings columns to their signals' units, by the user's <c>--scale</c> and <c>--offset</c> or by their own units.</summary>
internal sealed class Scaling(LogOptions options, ColumnFinder finder, Header header, List<string> warnings)
{
    readonly HashSet<(string Flag, string Key)> used = [];

    public Scaled Apply(Source source, LogSignal signal)
    {
        var offset = Setting("--offset", options.Offset, source, signal);
        var scale = Setting("--scale", options.Scale, source, signal);
        var unit = source.Unit ?? ConventionalUnit(source);
        if (scale is null && unit is null && source.Column.Titles.Any(title => title.Contains(" (") || title.Contains(" ["))
            && source.Column.Readings.Select(reading => reading.Unit).FirstOrDefault(each => each is not null) is { } unknown
            && !Units.IsKnown(unknown) && unknown != signal.Unit)
        {
            warnings.Add($"{LogFault.Quote(unknown)} in {source.Column} is no unit that is known, so the column was read as it is. "
                + $"Give a factor with --scale {source.Role}=FACTOR.");
        }

        return new(source, offset ?? 0, scale ?? (unit is null ? 1 : Convert(unit, source, signal)), scale is null && unit is null);
    }

    /// <summary>A setting that changed nothing is a slip, and the result would not be what the user meant.</summary>
    public void CheckAllUsed()
    {
        var given = options.Scale.Keys.Select(key => (Flag: "--scale", Key: key))
            .Concat(options.Offset.Keys.Select(key => ("--offset", key)));
        foreach (var (flag, key) in given.Where(setting => !used.Contains(setting)))
        {
            // Nothing reads the time beside --rate, nor an encoder's column that the design has no input for.
            if (finder.RoleOf(key) != finder.Time && ColumnFinder.Named(key, header.Columns).Count == 0)
            {
                throw new LogFault($"{flag} names {LogFault.Quote(key)}, which is neither read from this log nor a column of it. "
                    + ColumnFinder.List(header));
            }

            warnings.Add($"{flag} {key} has no effect: that column is not read.");
        }
    }

    // VESC Tool's Phase is in degrees, and loggers put the unit of time anywhere in its name.
    string? ConventionalUnit(Source source)
    {
        if (source.Role == finder.Time)
        {
            return source.Column.Titles.Select(TimeNames.UnitIn).FirstOrDefault(unit => unit is not null);
        }

        return source.Column.Readings is [{ Key: "phase" }, ..] && header.Columns.Any(other => other.Titles.Contains("V_zero"))
            ? "deg"
            : null;
    }

    double Convert(string unit, Source source, LogSignal signal)
    {
        var wanted = signal.IsAngle ? "rad" : string.IsNullOrEmpty(signal.Unit) ? null : signal.Unit;
        switch (Units.Find(unit), wanted is null ? null : Units.Find(wanted))
        {
            case ({ } from, { } to) when from.Base == to.Base:
                return from.Factor / to.Factor;
            case (_, null) when string.Equals(unit, wanted, StringComparison.OrdinalIgnoreCase):
                return 1;
            case (null, _) when wanted is null && source.Column.UnitCell is not null && !Units.IsRaw(unit):
                return 1;
            case ({ } from, null) when wanted is null && (from.Factor == 1 || from.Base is not ("rad" or "rad/s" or "1")):
                return from.Factor;
            case ({ Base: "V" } from, _) when source.IsMapped && wanted is not null && source.Role != finder.Time:
                warnings.Add($"{source.Column} is in {unit} and was read as 1 {wanted} per volt. "
                    + $"Give a probe's factor with --scale {source.Role}=FACTOR.");
                return from.Factor;
            default:
                throw new LogFault(
                    $"{source.Column} is in {LogFault.Quote(unit)}, "
                    + $"but {source.Role} {(wanted is null ? "has no unit" : $"is in {wanted}")}. "
                    + $"Give the factor between them with --scale {source.Role}=FACTOR.");
        }
    }

    double? Setting(string flag, IDictionary<string, double> settings, Source source, LogSignal signal)
    {
        var isTime = source.Role == finder.Time;
        var axis = Names.PhaseOf(signal.Name) is { } phase ? Names.Phases[phase] : Names.Split(signal.Name).Axis;
        bool IsColumn(string key) => ColumnFinder.Named(key, header.Columns).Exists(column => column.Index == source.Column.Index);
        Func<string, bool>[] tests =
        [
            key => !key.Contains('*') && finder.RoleOf(key) == source.Role,
            key => !key.Contains('*') && IsColumn(key) && !(finder.RoleOf(key) is { } role && finder.IsMapped(role)),
            key => !key.Contains('*') && finder.RoleOf(key) == signal.Name,
            key => axis != "" && key != "*" && finder.RoleOf($"{key.TrimEnd('*')}_{axis}") == signal.Name,
            key => !isTime && key.EndsWith('*') && signal.Name.StartsWith(key.TrimEnd('*'), StringComparison.OrdinalIgnoreCase),
        ];
        var keys = tests.SelectMany(settings.Keys.Where).ToList();
        used.UnionWith(keys.Select(key => (flag, key)));
        return keys.Count == 0 ? null : settings[keys[0]];
    }
}
