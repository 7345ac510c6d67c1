namespace EfcGen.Blocks;

/// <summary>Three Hall sensors, 120° apart, which tell the sixth of a turn that the rotor is in.</summary>
/// <param name="Code">The sum of 1, 2 and 4 for those of A, B and C that are high.</param>
/// <param name="Offset">The electrical angle at the middle of the half turn in which A is high.</param>
internal readonly record struct HallSensors(int Code, Angle Offset)
{
    const double HalfSector = Math.PI / 6;

    // Within the sector the sensors say little. This much pull brings the estimate for a resting rotor to the middle.
    const double Centring = 1 / 100.0;

    // The share of the error that is taken out in a slow step.
    const double Firmness = 1 / 8.0;

    static readonly int[] SectorOfCode = [0, 0, 2, 1, 4, 5, 3, 0];

    /// <summary>All low or all high means that the sensors are missing or broken.</summary>
    public bool AreSound => Code is > 0 and < 7;

    public Angle Middle => Offset + Angle.FromRadians(2 * HalfSector * SectorOfCode[Math.Clamp(Code, 0, 7)]);

    /// <summary>
    /// For an <see cref="AngleGuide"/>, from speeds in rad a slow step. The drift shows only at the edges, so it is learnt at
    /// their rate: learnt faster, it would throw the estimate from one edge of a sector to the other.
    /// </summary>
    public static PiGains Gains(double speed, double handover) =>
        new(Firmness, Firmness * Math.Min(Math.Abs(speed) / 4 + handover / 16, Firmness / 4));

    /// <summary>How far an estimate must turn to be in the sector, in rad. At each edge, that makes it exact.</summary>
    public double Error(Angle estimate)
    {
        var toMiddle = (Middle - estimate).Radians;
        return toMiddle - (1 - Centring) * Math.Clamp(toMiddle, -HalfSector, HalfSector);
    }
}
