using System.Numerics;
using EfcGen.Tooling.Shell;
using EfcGen.Verification;
using EfcGen.Verification.Logs;

namespace EfcGen.Tooling.Identification;

/// <summary>The <c>identify</c> command: reads a log, fits a motor to it and prints the result.</summary>
internal sealed record IdentifyJob(string Path, LogOptions Options, bool UseEncoder, bool Json)
{
    const int MostSamples = 2_000_000;

    // Squares and products of the signals must stay finite.
    const double LargestValue = 1e9;

    static readonly LogSignal[] Signals =
    [
        new("i_alpha", "A"), new("i_beta", "A"), new("v_alpha", "V"), new("v_beta", "V"),
        new("theta", IsAngle: true, IsOptional: true),
    ];

    public ExitStatus Run(Terminal terminal)
    {
        var log = Read(terminal);
        var report = new IdentifyReport(log, MotorEstimate.From(log));
        if (Json)
        {
            terminal.WriteJson(report.ToJson());
        }
        else
        {
            report.Write(terminal);
        }

        return ExitStatus.Fine;
    }

    MotorLog Read(Terminal terminal)
    {
        using var reader = LogReader.Open(Path, UseEncoder ? Signals : Signals[..^1], Options);
        var rate = reader.SampleRate ?? throw new UsageException($"{Path} has no time column. Give its sample rate with --rate HZ.");
        var (rows, read) = LongestStretch(reader, terminal);
        foreach (var line in reader.Conversions.Select(line => $"Reading {line}.").Concat(reader.Warnings))
        {
            terminal.Error.WriteLine(line);
        }

        if (rows.Count < MotorEstimate.FewestSamples)
        {
            throw new UsageException($"{Path} has {rows.Count} rows without a gap, and a fit needs {MotorEstimate.FewestSamples}.");
        }

        if (rows.Count < read)
        {
            terminal.Error.WriteLine(rows.Count == MostSamples
                ? $"Only {MostSamples} rows are fitted; the rest of the log was not read."
                : $"Only the longest stretch without a gap is fitted: {rows.Count} of {read} rows.");
        }

        if (rows.TrueForAll(row => row.V.Magnitude < 1 / LargestValue))
        {
            throw new UsageException($"{Path}: the voltage is 0 throughout. Record the motor while it is driven.");
        }

        if (rows.Exists(row => row.V.Magnitude > LargestValue || row.I.Magnitude > LargestValue))
        {
            throw new UsageException($"{Path}: a current or a voltage is above {LargestValue:0e0}. Bring it to A or V with --scale.");
        }

        double[]? angle = UseEncoder && reader.Has(Signals.Length - 1) ? [.. rows.Select(row => row.Angle)] : null;
        return new(1 / rate, [.. rows.Select(row => row.I)], [.. rows.Select(row => row.V)], angle);
    }

    static (List<Row> Rows, long Read) LongestStretch(LogReader reader, Terminal terminal)
    {
        using var progress = new Progress(terminal, "Reading");
        var (longest, stretch, values, read) = (new List<Row>(), new List<Row>(), new double[Signals.Length], 0L);
        while (reader.Read(values))
        {
            read++;
            if (stretch.Count == MostSamples)
            {
                break;
            }

            stretch = reader.FollowsGap ? [] : stretch;
            stretch.Add(new(new(values[0], values[1]), new(values[2], values[3]), values[4]));
            longest = stretch.Count > longest.Count ? stretch : longest;
            progress.Report(reader.Progress);
        }

        return (longest, read);
    }

    readonly record struct Row(Complex I, Complex V, double Angle);
}
