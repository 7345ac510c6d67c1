namespace EfcGen.Blocks;

/// <summary>Finds a lost phase: one that carries no current while the current vector should have pointed every way.</summary>
internal sealed class PhaseWatch(Nameplate plate)
{
    // In rad: two turns, in which a sound phase peaks four times.
    const double Window = 2 * Math.Tau;

    // In A: above a sensor's offset and noise. A reference of twice as much must show.
    readonly double least = plate.WorkingCurrent / 12;

    bool seenA, seenB, seenC;
    double travelled;

    public bool HasSeenAll => seenA && seenB && seenC;

    public void Restart() => (seenA, seenB, seenC, travelled) = (false, false, false, 0);

    public void Note(Abc i) =>
        (seenA, seenB, seenC) = (seenA || Math.Abs(i.A) > least, seenB || Math.Abs(i.B) > least, seenC || Math.Abs(i.C) > least);

    /// <summary>Advances by one slow step of a turning current, and returns whether a phase is lost.</summary>
    public bool Step(Dq reference, double speed)
    {
        var isDriven = Math.Abs(reference.D) + Math.Abs(reference.Q) > 2 * least;
        travelled = Math.Min(travelled + plate.SlowTs * Math.Abs(speed), 2 * Window);
        if (HasSeenAll || !isDriven)
        {
            Restart();
        }

        return travelled > Window;
    }
}
