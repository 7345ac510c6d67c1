namespace EfcGen.Blocks;

/// <summary>What a <see cref="VectorDrive"/> is told in each step.</summary>
/// <param name="Command">The speed in electrical rad/s, or the torque in N·m.</param>
/// <param name="Handover">The speed that the observer must show before it takes over, in rad/s.</param>
/// <param name="Acceleration">The slope of the speed's reference, in rad/s².</param>
/// <param name="Halls">The Hall sensors.</param>
/// <param name="IsGuided">Whether they or injection tell the angle at low speed.</param>
/// <param name="IsLabouring">Whether this start is for a heavy load: all the current, and half the acceleration.</param>
/// <param name="Tuning">The tuning in use.</param>
internal readonly record struct Orders(
    double Command, double Handover, double Acceleration, HallSensors Halls, bool IsGuided, bool IsLabouring, ControllerTuning Tuning)
{
    public double StartCurrent => IsLabouring ? MostStartCurrent : UsualStartCurrent;

    public double UsualStartCurrent => Math.Min(Tuning.StartCurrent, MostStartCurrent);

    double MostStartCurrent => Tuning.CurrentLimit / ControllerTuning.Headroom;
}
