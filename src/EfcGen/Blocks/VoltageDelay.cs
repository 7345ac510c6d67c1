namespace EfcGen.Blocks;

/// <summary>Turns the latest voltage command into the voltage that has just acted, where the PWM unit holds commands back.</summary>
/// <param name="periods">From a command to the start of its voltage, whole or not: 1 where the PWM unit buffers its duties.</param>
public sealed class VoltageDelay(double periods)
{
    readonly AlphaBeta[] commands = periods is >= 0 and <= 16
        ? new AlphaBeta[(int)periods + 2]
        : throw new ArgumentOutOfRangeException(nameof(periods), "The delay is in periods, from 0 to 16.");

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
