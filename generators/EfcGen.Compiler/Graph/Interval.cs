namespace EfcGen.Compiler.Graph;

/// <summary>The real numbers from <paramref name="Lo"/> to <paramref name="Hi"/>, both included.</summary>
internal readonly partial record struct Interval(double Lo, double Hi)
{
    public double Magnitude => Math.Max(Math.Abs(Lo), Math.Abs(Hi));

    public double LeastMagnitude => Lo > 0 ? Lo : Hi < 0 ? -Hi : 0;

    public double Width => Hi - Lo;

    public bool Contains(double value) => Lo <= value && value <= Hi;
}
