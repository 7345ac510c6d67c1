namespace EfcGen.Simulation;

/// <summary>Three Hall sensors, 120° apart. Each is high while the magnet's north is within a quarter turn of its phase's axis.</summary>
internal static class Halls
{
    // Turning forwards from phase A's axis, a sixth of a turn each.
    static readonly int[] Codes = [1, 3, 2, 6, 4, 5];

    /// <summary>A + 2·B + 4·C.</summary>
    public static int CodeAt(Angle theta) => Codes[(int)Math.Round(theta.Radians * 6 / Math.Tau + 6) % 6];
}
