namespace EfcGen.Blocks;

/// <summary>What a <see cref="VectorDrive"/> is told in each step.</summary>
/// <param name="Command">The speed in electrical rad/s, or the torque in N·m.</param>
/// <param name="Handover">The speed that the observer must show before it takes over, in rad/s.</param>
/// <param name="Acceleration">The slope of the speed's reference, in rad/s².</param>
/// <param name="Halls">The Hall sensors.</param>
/// <param name="IsGuided">Whether they or injection tell the angle at low speed.</param>
/// <param name="Tuning">The tuning in use.</param>
internal readonly record struct Orders(
    double Command, double Handover, double Acceleration, HallSensors Halls, bool IsGuided, ControllerTuning Tuning)
{
    public double StartCurrent => Math.Min(Tuning.StartCurrent, Tuning.CurrentLimit / ControllerTuning.Headroom);
}
