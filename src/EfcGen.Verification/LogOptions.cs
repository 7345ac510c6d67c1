namespace EfcGen.Verification;

/// <summary>Settles what a log does not say about itself. Each member is a flag of <c>efcgen verify</c>.</summary>
public sealed record LogOptions
{
    /// <summary>
    /// <c>--map</c>: for an input (<c>i_alpha</c>), a phase (<c>i_a</c>) or the time (<c>t</c>), its column's name, or its
    /// number from 1.
    /// </summary>
    public IDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// <c>--scale</c>: value = (cell − offset) × scale, in place of the column's own unit. A key is an input, a phase, a
    /// column, a vector (<c>i</c>), or <c>*</c> for everything but the time.
    /// </summary>
    public IDictionary<string, double> Scale { get; init; } = new Dictionary<string, double>();

    /// <summary><c>--offset</c>: the cell that stands for zero, keyed as <see cref="Scale"/> is.</summary>
    public IDictionary<string, double> Offset { get; init; } = new Dictionary<string, double>();

    /// <summary><c>--rate</c>: the log's sample rate in Hz. Its time column is then not read.</summary>
    public double? SampleRate { get; init; }

    /// <summary><c>--separator</c>: what stands between cells. A space means any run of blanks.</summary>
    public char? Separator { get; init; }

    /// <summary><c>--decimal</c>: a point or a comma. The other one then groups thousands.</summary>
    public char? DecimalMark { get; init; }

    /// <summary><c>--header</c>: the line that holds the columns' names, from 1, or 0 for none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>
    /// <c>--resample</c>: brings a faster, slower or unevenly sampled log to the design's rate, by linear interpolation.
    /// </summary>
    public bool Resample { get; init; }

    /// <summary>Whether a log with no header and a column for each input has them in the ports' order.</summary>
    internal bool MayBeInPortOrder { get; init; }

    /// <summary>What is wrong with these options whatever the log, if anything.</summary>
    internal string? Fault() => this switch
    {
        { SampleRate: { } rate } when !(double.IsFinite(rate) && rate > 0) => "--rate must be above 0 Hz.",
        { DecimalMark: not (null or '.' or ',') } => "--decimal must be point or comma.",
        { Separator: { } c } when char.IsLetterOrDigit(c) || c is '"' or '\r' or '\n' or '.' or '-' =>
            "--separator cannot be part of a cell.",
        { HeaderLine: < 0 } => "--header must be a line's number, or 0.",
        _ when Scale.Values.Any(scale => scale == 0 || !double.IsFinite(scale)) => "--scale must be finite and not 0.",
        _ => null,
    };
}
