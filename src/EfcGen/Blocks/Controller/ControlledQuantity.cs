namespace EfcGen.Blocks;

/// <summary>What the command of a <see cref="MotorController"/> asks for.</summary>
public enum ControlledQuantity
{
    /// <summary>The shaft's speed, in rpm.</summary>
    Speed,

    /// <summary>The shaft's torque, in N·m.</summary>
    Torque,
}
