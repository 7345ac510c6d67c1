using System.Globalization;

namespace EfcGen.Verification.Logs;

/// <summary>A column in the role of a signal, a phase or the time.</summary>
/// <param name="Role">Its name in <c>--map</c>.</param>
/// <param name="Column">The column.</param>
/// <param name="Unit">The unit that the log gives it.</param>
/// <param name="IsMapped">Whether the user chose it.</param>
internal sealed record Source(string Role, Column Column, string? Unit, bool IsMapped);

/// <summary>Finds the column for each role: where the user mapped it, or else by its usual names.</summary>
internal sealed class ColumnFinder
{
    public const string TimeRole = "t";

    readonly List<(string Name, string[] Keys)> roles;
    readonly Dictionary<string, string> map = [];
    readonly HashSet<string> known;
    readonly int signalCount;

    public ColumnFinder(IReadOnlyList<LogSignal> signals, Names names, LogOptions options)
    {
        signalCount = signals.Count;
        Time = signals.Any(signal => signal.Name == TimeRole) ? "time" : TimeRole;
        roles =
        [
            .. signals.Select(signal => (signal.Name, names.Of(signal).ToArray())),
            .. names.Vectors.SelectMany(vector => Enumerable.Range(0, names.PhaseCount(vector))
                .Select(phase => (PhaseRole(vector, phase), names.OfPhase(vector, phase).ToArray()))),
            (Time, TimeNames.Usual),
        ];
        foreach (var (left, right) in options.Map)
        {
            // "CH1=i_alpha" can only mean what "i_alpha=CH1" does.
            var (role, column) = RoleOf(left) is { } named ? (named, right) : (RoleOf(right), left);
            if (role is null)
            {
                var phases = names.Vectors.SelectMany(vector => Enumerable.Range(0, 3).Select(phase => PhaseRole(vector, phase)));
                var all = signals.Select(signal => signal.Name).Concat(phases).Append(Time);
                throw new LogFault($"--map names {LogFault.Quote(left)}, which is none of {string.Join(", ", all)}.");
            }

            if (!map.TryAdd(role, column))
            {
                throw new LogFault($"--map gives {role} two columns.");
            }
        }

        known = [.. roles.SelectMany(role => role.Keys), .. map.Values.Where(name => NumberOf(name) is null).Select(Column.KeyOf)];
    }

    /// <summary>The name of the time's role.</summary>
    public string Time { get; }

    public static string PhaseRole(string vector, int phase) => $"{vector}_{Names.Phases[phase]}".TrimStart('_');

    /// <summary>
    /// The columns that a user's word stands for: by title, by title without its unit, or by number. #2 is always a number.
    /// </summary>
    public static List<Column> Named(string name, IReadOnlyList<Column> columns)
    {
        Func<Column, bool>[] tests =
        [
            column => column.Titles.Contains(name),
            column => column.Titles.Any(title => Column.KeyOf(title) == Column.KeyOf(name)),
            column => column.Readings.Any(reading => reading.Key == Column.KeyOf(name)),
        ];
        var byNumber = columns.Where(column => column.Index + 1 == NumberOf(name)).ToList();
        var byTitle = tests.Select(test => columns.Where(test).ToList()).FirstOrDefault(found => found.Count > 0);
        if (byTitle is null || (byNumber.Count > 0 && !char.IsDigit(name[0])))
        {
            return byNumber;
        }

        return byNumber is [var numbered] && byTitle[0] != numbered
            ? throw new LogFault($"{name} is ambiguous: it is the name of column {byTitle[0].Index + 1}, and the number of the column "
                + $"named {numbered}. Write #{byTitle[0].Index + 1} for the former, or #{name} for the latter.")
            : byTitle;
    }

    /// <summary>Sentences on the columns that were found, and on how to correct that.</summary>
    public static string List(Header header)
    {
        var named = header.Columns.Where(column => column.Titles.Count > 0).ToList();
        return (named.Count == 0
            ? $"The log has {header.Columns.Count} columns and no header. "
            : $"The names are {string.Join(", ", named.Take(40))}{(named.Count > 40 ? " and more" : "")}. ") + header.Guess;
    }

    /// <summary>Maps each signal to the column in its place, where the user has mapped none.</summary>
    public bool TryMapInOrder()
    {
        var isFree = map.Count == 0;
        for (var index = 0; index < signalCount && isFree; index++)
        {
            map[roles[index].Name] = $"#{index + 1}";
        }

        return isFree;
    }

    public bool IsKnown(string title) =>
        known.Contains(Column.KeyOf(title)) || Column.Read(title).Any(reading => known.Contains(reading.Key));

    public bool IsMapped(string role) => map.ContainsKey(role);

    /// <summary>The role that a user's word stands for.</summary>
    public string? RoleOf(string name) =>
        roles.Where(role => role.Name == name).Concat(roles.Where(role => role.Keys[0] == Column.KeyOf(name)))
            .Concat(roles.Where(role => role.Keys.Contains(Column.KeyOf(name)))).Select(role => role.Name).FirstOrDefault();

    public Source? Find(string role, Header header) => Candidates(role, header).FirstOrDefault() switch
    {
        null => null,
        [var only] => only,
        var rivals => throw new LogFault(
            $"columns {rivals[0].Column.Index + 1} ({rivals[0].Column}) and {rivals[1].Column.Index + 1} ({rivals[1].Column}) "
            + $"could both be {role}. Choose one by its number: --map {role}={rivals[0].Column.Index + 1}."),
    };

    /// <summary>The columns that could play a role, in groups of equal likelihood, the likeliest first.</summary>
    public IEnumerable<List<Source>> Candidates(string role, Header header)
    {
        var keys = roles.First(other => other.Name == role).Keys;
        if (map.TryGetValue(role, out var name))
        {
            var mapped = Named(name, header.Columns)
                .ConvertAll(column => new Source(role, column, MappedUnit(column, keys), true));
            return mapped.Count > 0 ? [mapped] : throw new LogFault(
                $"--map {role}={name}: there is no such column, and numbers count from 1. {List(header)}");
        }

        // A column that is another signal's by its own name, or by the user's word, is not free to be an alias.
        var taken = roles.Take(signalCount).Where(other => other.Name != role).Select(other => other.Keys[0]).ToHashSet();
        var chosen = map.Values.SelectMany(other => Named(other, header.Columns)).Select(column => column.Index).ToHashSet();
        return header.Columns
            .Select(column => (column, reading: column.Readings.FirstOrDefault(r => keys.Contains(r.Key) || taken.Contains(r.Key))))
            .Where(found => found.reading is not null && (found.column.Titles[0] == role
                || (found.reading.Key == keys[0] ? !found.column.Titles.Any(title => roles.Take(signalCount).Any(r => r.Name == title))
                    : !taken.Contains(found.reading.Key) && !chosen.Contains(found.column.Index))))
            .GroupBy(
                found => (found.column.Titles[0] != role, found.reading!.Key != keys[0], Units.IsRaw(found.reading.Unit ?? "")),
                found => new Source(role, found.column, found.column.UnitCell ?? found.reading!.Unit, false))
            .OrderBy(group => group.Key).Select(group => group.ToList());
    }

    // The "A" of "Channel A" is no unit, while that of "CH1 (A)" and the "mA" of "shunt_mA" are.
    static string? MappedUnit(Column column, string[] keys) =>
        column.UnitCell ?? (column.Readings.FirstOrDefault(reading => keys.Contains(reading.Key)) is { } reading
            ? Units.IsKnown(reading.Unit ?? "") ? reading.Unit : null
            : column.Unit is { Length: 1 } letter && column.Titles[0].EndsWith(letter, StringComparison.Ordinal) ? null : column.Unit);

    static int? NumberOf(string name) =>
        int.TryParse(name.TrimStart('#', '$'), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
