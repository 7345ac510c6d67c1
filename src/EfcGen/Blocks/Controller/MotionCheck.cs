namespace EfcGen.Blocks;

/// <summary>
/// Says whether the observer follows a turning rotor. On a jammed one it can spin on the errors of R and of the dead time,
/// but they give it too little back-EMF, or too little for its speed.
/// </summary>
internal sealed class MotionCheck(ControllerSettings settings)
{
    // The shares by which R and the dead-time voltage may be wrong. Copper that is 125 K warmer has half as much R again.
    const double ResistanceError = 0.5;
    const double DeadTimeError = 0.4;

    // In rad/s, and in s. A jam shows in about 20 ms.
    const double Bandwidth = 200;
    const double Patience = 0.005;

    readonly Nameplate plate = settings.Plate;
    readonly double pole = Math.Min(Bandwidth * settings.Plate.SlowTs, 0.5);
    readonly int mostDoubts = (int)Math.Ceiling(Patience / settings.Plate.SlowTs);
    double radius = settings.Plate.Motor.Flux;
    double proof;
    int doubts;

    /// <summary>The observer's speed, lightly filtered, in rad/s.</summary>
    public double Speed { get; private set; }

    /// <summary>Whether the rotor has made a whole turn with the back-EMF that was asked for.</summary>
    public bool IsProven => proof > Math.Tau;

    /// <summary>Which way it went when that was last so.</summary>
    public bool WasForwards { get; private set; }

    /// <summary>Whether that back-EMF has been missing for too long.</summary>
    public bool IsLost => doubts == mostDoubts;

    /// <summary>The back-EMF that the errors could feign at a q current, in V.</summary>
    public double Feigned(double q) => ResistanceError * plate.Motor.R * Math.Abs(q) + DeadTimeError * plate.DeadTimeVoltage;

    public void Preset(double speed) => (Speed, WasForwards, radius, proof, doubts) = (speed, speed > 0, plate.Motor.Flux, 0, 0);

    /// <summary>Advances by one slow step.</summary>
    /// <param name="turn">How far the observer turned in it, in rad.</param>
    /// <param name="length">The length of its flux vector, in Wb.</param>
    /// <param name="leastEmf">The back-EMF to ask for, in V.</param>
    public void Step(double turn, double length, double leastEmf)
    {
        Speed += pole * (Math.Clamp(turn / plate.SlowTs, -settings.SpeedRange, settings.SpeedRange) - Speed);
        radius += pole * (length - radius);
        var isTurning = Math.Abs(Speed) * radius > leastEmf && radius > 0.35 * plate.Motor.Flux;
        proof = isTurning ? Math.Min(proof + Math.Abs(turn), 2 * Math.Tau) : 0;
        doubts = isTurning ? 0 : Math.Min(doubts + 1, mostDoubts);
        if (IsProven)
        {
            WasForwards = Speed > 0;
        }
    }
}
