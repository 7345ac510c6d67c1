namespace EfcGen.Blocks;

/// <summary>All that is known before a motor is measured, and the bounds that follow for what can be found.</summary>
/// <param name="Bus">The usual DC bus, in V.</param>
/// <param name="Current">The largest current of the tests, in A.</param>
/// <param name="SampleRate">In Hz.</param>
internal readonly record struct TestBench(double Bus, double Current, double SampleRate)
{
    /// <summary>In V: a little under what the bus can make.</summary>
    public double MostVoltage => Bus / 2;

    public double MostR => MostVoltage / Current;

    /// <summary>With this, the whole bus takes 64 samples to drive the test current.</summary>
    public double MostL => 64 * Bus / (Current * SampleRate);

    /// <summary>With this, the back-EMF takes the whole bus at 0.009 rad a sample.</summary>
    public double MostFlux => 64 * Bus / SampleRate;

    public double MostDeadTime => 0.1 / SampleRate;
}
