namespace EfcGen.Blocks;

/// <summary>The stator's voltage equation, η' = v − R·i − L·i', over one period, with the trapezoidal rule for R·i.</summary>
internal sealed class VoltageModel(double sampleRate)
{
    readonly double ts = 1 / sampleRate;
    AlphaBeta previous;

    /// <summary>How far the rotor's flux vector η moved in the period that ends now, in Wb.</summary>
    public AlphaBeta Step(Motor motor, AlphaBeta i, AlphaBeta v)
    {
        var change = ts * (v - motor.R / 2 * (i + previous)) - motor.L * (i - previous);
        previous = i;
        return change;
    }
}
