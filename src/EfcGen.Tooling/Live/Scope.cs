using System.Globalization;
using System.Text;
using EfcGen.Tooling.Emulation;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Live;

/// <summary>Holds a capture until a signal crosses a level, in its unit. <c>Before</c> is the share that comes first.</summary>
internal sealed record Trigger(int Signal, double Level, bool Falls, double Before)
{
    /// <summary>The words beyond the level, as the link compares them: from the first up to the last, modulo 2³².</summary>
    public (int First, int Last) Window(ManifestPort port)
    {
        var upwards = Falls == (port.Lsb < 0);
        if (port.IsFloat())
        {
            // Floats are ordered as integers are, but backwards below 0. One side of the level is always a single stretch.
            var bits = BitConverter.SingleToInt32Bits((float)Level);
            var (first, last) = bits >= 0 ? (bits, int.MaxValue) : (bits, -1);
            return upwards == (bits >= 0) ? (first, last) : (unchecked(last + 1), first);
        }

        // The link compares 16 bits as the top of a word, with anything below them.
        var (shift, half) = (32 - port.Bits(), Math.ScaleB(1, port.Bits() - 1));
        var least = port.Type[0] == 'u' ? 0 : -half;
        var most = least + 2 * half - 1;
        var level = Math.Clamp((Level - port.Offset) / port.Lsb, least, most);
        var (from, to) = upwards ? (Math.Ceiling(level), most) : (least, Math.Floor(level));
        return unchecked(((int)((long)from << shift), (int)((((long)to + 1) << shift) - 1)));
    }
}

/// <summary>What the page asks the scope to capture.</summary>
/// <param name="Signals">Their numbers in the <see cref="LiveInterface"/>.</param>
/// <param name="Every">One step in this many is sampled.</param>
/// <param name="Trigger">Null to capture at once.</param>
/// <param name="Repeats">Whether a finished capture starts the next.</param>
internal sealed record Scope(IReadOnlyList<int> Signals, int Every, Trigger? Trigger, bool Repeats)
{
    /// <summary>As the link takes them: the trigger's first, and at least four.</summary>
    List<int> Channels
    {
        get
        {
            List<int> wanted = [.. Signals.Prepend(Trigger?.Signal ?? Signals[0]).Distinct()];
            return [.. wanted, .. Enumerable.Repeat(wanted[0], Math.Max(0, LinkClient.FewestChannels - wanted.Count))];
        }
    }

    /// <summary>Why it cannot be captured, or null.</summary>
    public string? Fault(LiveInterface design, int words) => this switch
    {
        { Signals: null or [] } => "Choose a signal.",
        { Every: < 1 or > ushort.MaxValue } => $"The decimation must be from 1 to {ushort.MaxValue}.",
        { Trigger.Before: < 0 or > 1 } => "The share before the trigger must be from 0 to 100 %.",
        _ when Channels.Exists(signal => signal < 0 || signal >= design.Signals.Count) => "There is no such signal.",
        _ when Channels.Count > LinkClient.MostChannels => $"At most {LinkClient.MostChannels} signals can be captured at once.",
        _ when Rows(words) < 2 => $"The firmware's buffer of {words} words is too small for {Channels.Count} channels.",
        _ => null,
    };

    public Started Start(LinkClient link, LiveInterface design, int words)
    {
        static Stage Any(int count) => new(0, -1, count);
        var (rows, before) = (Rows(words), Before(words));
        Stage[] stages = [Any(rows)];
        if (Trigger?.Window(design.Signals[Trigger.Signal].Port) is var (first, last))
        {
            // An edge is a sample outside the window, and then one inside.
            stages = [Any(before - 1), unchecked(new(last + 1, first - 1, 1)), new(first, last, 1), Any(rows - before - 1)];
        }

        return new(this, link.Start(Channels, rows, Every, stages.Where(stage => stage.Count > 0)));
    }

    public Capture Fetch(LinkClient link, LiveInterface design, LinkStatus status, int lowHalves, Action between)
    {
        var (channels, rows) = (Channels, Rows(status.Words));
        var words = link.Read(rows * channels.Count, between);
        Channel Decode(int signal)
        {
            var (channel, port) = (channels.IndexOf(signal), design.Signals[signal].Port);
            var first = (long)(uint)status.Oldest + channel;
            var shift = (lowHalves >> channel & 1) != 0 ? 0 : 32 - port.Bits();
            double Value(int row) => port.ValueOfWord(words[(first + row * channels.Count) % words.Length] >> shift);
            return new(design.Signals[signal].Name, port.Unit, [.. Enumerable.Range(0, rows).Select(Value)]);
        }

        return new([.. Signals.Distinct().Order().Select(Decode)], Every, Every / design.Manifest.SampleRate, Before(status.Words));
    }

    int Rows(int words) => Math.Min(words / Channels.Count, ushort.MaxValue);

    int Before(int words) => Trigger is null ? 0 : Math.Clamp((int)Math.Round(Rows(words) * Trigger.Before), 1, Rows(words) - 1);
}

/// <summary>A capture that the firmware is making, with the link's answer to its start.</summary>
internal sealed record Started(Scope Scope, int LowHalves);

internal sealed record Channel(string Name, string? Unit, double[] Values);

/// <summary>A finished capture, in the design's units.</summary>
/// <param name="Channels">Each has the same number of samples.</param>
/// <param name="Every">The steps from one sample to the next.</param>
/// <param name="Period">The same in seconds, where the design has a rate.</param>
/// <param name="Triggered">The sample that set off the trigger, or 0.</param>
internal sealed record Capture(IReadOnlyList<Channel> Channels, int Every, double? Period, int Triggered)
{
    static readonly string[] TimeColumns = ["t", "time"];

    /// <summary>As a log that the other commands read.</summary>
    public string ToCsv()
    {
        // An input keeps its name, even that of the time.
        var names = Channels.Select(channel => channel.Name).ToList();
        var time = Period is null ? null : TimeColumns.Except(names).FirstOrDefault();
        var text = new StringBuilder().AppendJoin(',', time is null ? names : names.Prepend(time)).Append('\n');
        for (var row = 0; row < Channels[0].Values.Length; row++)
        {
            text.Append(time is null ? "" : FormattableString.Invariant($"{row * Period:G12},"))
                .AppendJoin(',', Channels.Select(channel => channel.Values[row].ToString("R", CultureInfo.InvariantCulture)))
                .Append('\n');
        }

        return text.ToString();
    }
}
