namespace EfcGen.Blocks;

/// <summary>Turns the latest voltage command into the voltage that has just acted, where the PWM unit holds commands back.</summary>
/// <param name="periods">From a command to the start of its voltage: 1 where the PWM unit buffers its duties. It may be a fraction.</param>
public sealed class VoltageDelay(double periods)
{
    readonly AlphaBeta[] commands = new AlphaBeta[(int)periods + 2];
    readonly double fraction = periods - (int)periods;

    /// <summary>Advances by one sample and returns the mean voltage over the period that ends now, in V.</summary>
    /// <param name="command">What the previous step commanded, in V.</param>
    public AlphaBeta Step(AlphaBeta command)
    {
        var oldest = commands.Length - 1;
        for (var age = oldest; age > 0; age--)
        {
            commands[age] = commands[age - 1];
        }

        commands[0] = command;
        return (1 - fraction) * commands[oldest - 1] + fraction * commands[oldest];
    }
}
