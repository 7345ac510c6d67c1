using EfcGen.Twins;
using EfcGen.Verification.Logs;
using EfcGen.Verification.Measuring;

namespace EfcGen.Verification.Stimuli;

internal sealed class LogFeed(string path, LogOptions options, Manifest manifest, Held held) : Feed
{
    readonly double[] row = new double[manifest.Inputs.Count];

    readonly LogReader reader = LogReader.Open(
        path,
        [.. manifest.Inputs.Select((port, i) =>
            new LogSignal(port.Name, port.Unit, port.Wraps, IsOptional: held.Inputs.ContainsKey(i), IsWhole: port.IsWhole()))],
        options,
        manifest.SampleRate);

    public override string Description => $"the log {Path.GetFileName(path)}";

    public override double? SampleRate => reader.SampleRate;

    public override double Progress => reader.Progress;

    public override IEnumerable<string> Conversions => reader.Conversions;

    public override IEnumerable<string> Warnings => reader.Warnings;

    public override Frame? Next() => reader.Read(row) ? new Frame(row, [], double.IsNaN(reader.Time) ? null : reader.Time) : null;

    public override void Dispose() => reader.Dispose();
}
