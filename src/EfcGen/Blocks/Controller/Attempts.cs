namespace EfcGen.Blocks;

/// <summary>Counts failed starts and stalls, and times a motor that strains without turning.</summary>
internal sealed class Attempts(ControllerSettings settings)
{
    // In s of sound running, after which the failures before it no longer count.
    const double Forgiveness = 2;

    readonly int forgiveAfter = (int)(Forgiveness / settings.Plate.SlowTs);
    readonly int stallAfter = (int)Math.Ceiling(settings.StallTime / settings.Plate.SlowTs);
    int sound, strained;
    bool hasRun;

    public int Failures { get; private set; }

    /// <summary>The fault that the failures so far amount to.</summary>
    public ControllerFault Fault => (Failures >= settings.Attempts, hasRun) switch
    {
        (false, _) => ControllerFault.None,
        (true, true) => ControllerFault.Stall,
        (true, false) => ControllerFault.FailedStart,
    };

    public void Restart() => (Failures, hasRun) = (0, false);

    public void CountFailure() => (Failures, sound, strained) = (Math.Min(Failures + 1, settings.Attempts), 0, 0);

    /// <summary>Advances by one slow step, and returns whether the motor has strained for too long.</summary>
    public bool Step(bool isTurning, bool isStrainingInVain)
    {
        sound = isTurning && !isStrainingInVain ? Math.Min(sound + 1, forgiveAfter) : 0;
        strained = isStrainingInVain ? Math.Min(strained + 1, stallAfter) : 0;
        hasRun |= isTurning;
        if (sound == forgiveAfter)
        {
            Failures = 0;
        }

        return strained == stallAfter;
    }
}
