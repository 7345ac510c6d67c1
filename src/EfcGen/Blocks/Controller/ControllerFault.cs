namespace EfcGen.Blocks;

/// <summary>Why a <see cref="MotorController"/> has stopped. A fault stays until it is cleared.</summary>
public enum ControllerFault
{
    /// <summary>There is no fault.</summary>
    None,

    /// <summary>One sample of a phase's current was past the trip level.</summary>
    OverCurrent,

    /// <summary>The bus was too high.</summary>
    OverVoltage,

    /// <summary>The bus was too low while the motor was driven.</summary>
    UnderVoltage,

    /// <summary>The motor ran, stalled, and could not be brought back.</summary>
    Stall,

    /// <summary>A phase carried no current when it should have.</summary>
    LostPhase,

    /// <summary>No attempt got the motor running.</summary>
    FailedStart,
}
