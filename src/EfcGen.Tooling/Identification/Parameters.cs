namespace EfcGen.Tooling.Identification;

/// <summary>What a fit can solve for.</summary>
internal enum Unknown
{
    /// <summary>R, in Ω.</summary>
    R,

    /// <summary>L_q, in H.</summary>
    L,

    /// <summary>ψ, in Wb.</summary>
    Flux,

    /// <summary>L_d − L_q, in H.</summary>
    Saliency,

    /// <summary>The voltage that each phase loses against its current, in V.</summary>
    DeadTime,

    /// <summary>How many rows later than the log says a voltage reaches the motor.</summary>
    Delay,

    /// <summary>The rotor's angle less the encoder's, in rad.</summary>
    EncoderOffset,

    /// <summary>How late the encoder reads, in s.</summary>
    EncoderLag,

    /// <summary>The α voltage that the sensors' offsets amount to, in V.</summary>
    OffsetAlpha,

    /// <summary>The same for β.</summary>
    OffsetBeta,

    /// <summary>The rotor's acceleration for each ampere of i_q, in rad/(s²·A).</summary>
    Acceleration,
}

/// <summary>A value for every <see cref="Unknown"/>; zero unless set.</summary>
internal sealed class Parameters
{
    readonly double[] values;

    Parameters(double[] values) => this.values = values;

    public static Parameters Zero { get; } = new(new double[Enum.GetValues<Unknown>().Length]);

    public double this[Unknown unknown] => values[(int)unknown];

    public Parameters With(Unknown unknown, double value)
    {
        double[] copy = [.. values];
        copy[(int)unknown] = value;
        return new(copy);
    }
}
