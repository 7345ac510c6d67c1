using EfcGen.Twins;

namespace EfcGen.Verification.Measuring;

/// <summary>Tells of the guards that acted in a run.</summary>
internal static class GuardReport
{
    public static IEnumerable<string> Of(Lane lane) =>
        from guard in (lane.Twin as IGuarded)?.Guards ?? []
        where guard.Count > 0
        select FormattableString.Invariant(
            $"In {lane.Manifest.Format} the guard on '{guard.Expression}' acted {guard.Count} times, so the code has left the equations. ")
            + "Rounding has taken that value outside the range found for it. Use Q31, or give it a limit of your own.";
}
