namespace EfcGen.Tooling.Identification;

/// <summary>A way to hold the motor's equations against one recording.</summary>
internal interface IMotorModel
{
    /// <summary>The unknowns that are always fitted.</summary>
    Unknown[] Basic { get; }

    /// <summary>The unknowns that stay zero unless the recording calls for them.</summary>
    Unknown[] Optional { get; }

    /// <summary>Where to start the search; the best end is kept.</summary>
    Parameters[] Starts { get; }

    /// <summary>What the equations leave unexplained, in order of time, as fractions of the signal.</summary>
    double[] Residuals(Parameters p);

    /// <summary>The same model of the same instants, on other samples.</summary>
    IMotorModel On(MotorLog other);
}
