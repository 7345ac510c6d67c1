namespace EfcGen.Compiler.Integer;

/// <summary>The limits and wraps on one expression that rest on range analysis alone, and that no proof has shown idle.</summary>
/// <param name="Name">The expression.</param>
/// <param name="Instructions">Those that would act.</param>
internal sealed record Guard(string Name, IReadOnlyList<Instruction> Instructions)
{
    const int LongestName = 80;

    /// <summary>A limit that gives no reason is a guard too, so none can go unlisted.</summary>
    public static bool Is(Instruction instruction) => Limit.Of(instruction).Length > 0
        ? instruction.Reason is null or { Cause: Cause.Guard }
        : instruction is { Wraps: true, Reason.Cause: Cause.Guard };

    public static IReadOnlyList<Guard> In(IntegerProgram program) =>
    [
        .. from routine in program.Routines
           from instruction in routine.Body
           where Is(instruction)
           group instruction by NameOf(instruction) into guard
           select new Guard(guard.Key, [.. guard.Distinct()]),
    ];

    static string NameOf(Instruction instruction) => instruction.Reason?.Node?.Origin.Text switch
    {
        null or "" => "a value in between",
        { Length: > LongestName } text => text.Substring(0, LongestName) + "...",
        var text => text,
    };
}
