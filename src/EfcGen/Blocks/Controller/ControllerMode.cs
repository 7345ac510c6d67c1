namespace EfcGen.Blocks;

/// <summary>What a <see cref="MotorController"/> is doing.</summary>
public enum ControllerMode
{
    /// <summary>The gates are off: it waits for a command, for its next attempt, or for a fault to be cleared.</summary>
    Stopped,

    /// <summary>The gates are off, and it measures the offset of the currents.</summary>
    Calibrating,

    /// <summary>It shorts the windings briefly, to see whether and how the rotor turns.</summary>
    Catching,

    /// <summary>It finds a resting rotor by pulses of voltage.</summary>
    Locating,

    /// <summary>It controls the current: in open loop at first, and then locked to the rotor.</summary>
    Driving,
}
