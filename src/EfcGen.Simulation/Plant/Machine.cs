using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>The truth about a simulated motor and the power stage that feeds it.</summary>
/// <param name="R">Stator resistance, in Ω.</param>
/// <param name="Ld">Inductance of the d axis, in H.</param>
/// <param name="Lq">Inductance of the q axis, in H.</param>
/// <param name="Flux">The magnet's flux linkage, in Wb.</param>
/// <param name="PolePairs">Electrical turns per turn of the shaft.</param>
/// <param name="Inertia">Of rotor and load, in kg·m².</param>
/// <param name="Bus">The DC bus, in V.</param>
/// <param name="FullLoad">Rated torque, in N·m.</param>
/// <param name="MaxCurrent">The full scale of the current sensors, in A.</param>
/// <param name="RatedRpm">The speed that a run holds unless told otherwise.</param>
internal sealed record Machine(
    double R, double Ld, double Lq, double Flux, int PolePairs,
    double Inertia, double Bus, double FullLoad, double MaxCurrent, double RatedRpm)
{
    /// <summary>The paper's 1 kW motor. The paper gives neither the inertia nor the sensors' range.</summary>
    public static Machine Paper { get; } = new(1.38, 3.21e-3, 3.21e-3, 0.148, 4, 2e-3, 300, 4, 16, 1000);

    /// <summary>The 2.2 kW interior-magnet motor of motulator's examples.</summary>
    public static Machine Interior { get; } = new(3.6, 36e-3, 51e-3, 0.545, 3, 15e-3, 540, 14, 16, 1000);

    /// <summary>A drone's, with 20 A at full load. R, L and ψ are OpenDRIVE's for the enRoute 5828; the rest is ours.</summary>
    public static Machine Drone { get; } = new(0.0717, 38.6e-6, 38.6e-6, 2.72e-3, 7, 1e-4, 24, 0.57, 80, 3000);

    /// <summary>A direct-drive hub motor with its wheel, of our own invention. 20 A at full load.</summary>
    public static Machine Hub { get; } = new(0.12, 0.3e-3, 0.3e-3, 0.022, 15, 0.05, 48, 10, 60, 300);

    /// <summary>The parameters that an observer should be given.</summary>
    public Motor Motor => new(R, Lq, Flux);

    /// <summary>N·m per A of q current, with no d current.</summary>
    public double TorqueConstant => 1.5 * PolePairs * Flux;

    /// <summary>The q current at full load, in A.</summary>
    public double FullLoadCurrent => FullLoad / TorqueConstant;

    /// <summary>The electrical speed, in rad/s, of a shaft speed.</summary>
    public double SpeedOf(double rpm) => rpm * PolePairs * Math.Tau / 60;

    /// <summary>The shaft speed of an electrical speed in rad/s.</summary>
    public double RpmOf(double speed) => speed / SpeedOf(1);
}
