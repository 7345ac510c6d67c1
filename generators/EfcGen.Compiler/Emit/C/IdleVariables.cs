namespace EfcGen.Compiler.Emit.C;

/// <summary>
/// Finds where a variable is not needed for a long while. With eight registers it is better off on the stack: left to
/// itself, GCC keeps it in a high register and pays for that in moves all around it.
/// </summary>
internal static class IdleVariables
{
    /// <summary>In operations.</summary>
    const int LongWhile = 30;

    /// <summary>The variables to set aside after each statement, by its position in the routine.</summary>
    public static ILookup<int, string> After(IReadOnlyList<Operation> operations, IReadOnlyList<Placement> placements)
    {
        List<(int Statement, string Variable)> idle = [];
        Dictionary<int, (string Name, int Statement, int Time)> lastSeen = [];
        IEnumerable<int> VariablesIn(int index) =>
            operations[index].Operands.SelectMany(operand => lastSeen.ContainsKey(operand) ? [operand] : VariablesIn(operand));

        var time = 0;
        foreach (var (index, variable, _) in placements)
        {
            time += operations[index].Effect == Effect.Leaf ? 0 : 1;
            foreach (var used in variable is not null || operations[index].Writes ? VariablesIn(index).Distinct().ToList() : [])
            {
                var (name, statement, since) = lastSeen[used];
                if (time - since > LongWhile)
                {
                    idle.Add((statement, name));
                }

                lastSeen[used] = (name, index, time);
            }

            if (variable is not null)
            {
                lastSeen[index] = (variable, index, time);
            }
        }

        return idle.ToLookup(entry => entry.Statement, entry => entry.Variable);
    }
}
