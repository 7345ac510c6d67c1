using EfcGen.Twins;

namespace EfcGen.Verification.Stimuli;

internal sealed class RowFeed(string description, IEnumerable<Frame> frames, Manifest manifest, int? length) : Feed
{
    readonly IEnumerator<Frame> frames = frames.GetEnumerator();
    long count;

    public override string Description => description;

    public override double Progress => (double)count / length ?? 0;

    public override Frame? Next()
    {
        if (!frames.MoveNext())
        {
            return null;
        }

        count++;
        var row = frames.Current.Inputs;
        if (row.Length != manifest.Inputs.Count || !Array.TrueForAll(row, double.IsFinite))
        {
            var names = string.Join(", ", manifest.Inputs.Select(port => port.Name));
            throw new ArgumentException($"Row {count} of {description} must hold a finite value for each of {names}.");
        }

        return frames.Current;
    }

    public override void Dispose() => frames.Dispose();
}
