using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.Bodies;

/// <summary>
/// Finds where a variable is not needed for a long while. With eight registers it is better off on the stack: left to
/// itself, GCC keeps it in a low register, and pays for that in moves all around it.
/// </summary>
internal sealed class IdleVariables(Locals variables)
{
    /// <summary>In rough cycles.</summary>
    const int LongWhile = 48;

    /// <summary>By the place of an item in a scope, the scope's own variables that first lie idle after it.</summary>
    public ILookup<int, Instruction> In(Scope scope)
    {
        var own = new HashSet<Instruction>(scope.Declared.Where(variable => variable.Type != Word.Flag && !variables.IsPartial(variable)));
        return Pauses(
            scope, command => variables.AtomsOf(command).Append(variables.TargetOf(command)).OfType<Instruction>().Where(own.Contains))
            .GroupBy(pause => pause.Value, (_, pauses) => pauses.First()).ToLookup(pause => pause.After, pause => pause.Value);
    }

    /// <summary>Whether the pointer to the outputs lies idle, before one of them is written.</summary>
    public bool IsOutIdle(Scope root) =>
        Pauses(root, command => command is Compute { It.Opcode: Opcode.Output } ? [0] : Array.Empty<int>(), given: [0]).Any();

    static IEnumerable<Command> CommandsOf(Item item) =>
        item.Inner.SelectMany(inner => inner.Tree).SelectMany(inner => inner.Items).Prepend(item).Select(each => each.Command)
            .OfType<Command>();

    IEnumerable<(int After, T Value)> Pauses<T>(Scope scope, Func<Command, IEnumerable<T>> mentions, T[]? given = null)
        where T : notnull
    {
        var lastSeen = (given ?? []).ToDictionary(value => value, _ => (Item: -1, Time: 0));
        for (var (at, time) = (0, 0); at < scope.Items.Count; at++)
        {
            foreach (var command in CommandsOf(scope.Items[at]))
            {
                time += CostOf(command);
                foreach (var value in mentions(command))
                {
                    if (lastSeen.TryGetValue(value, out var last) && last.Item < at && time - last.Time > LongWhile)
                    {
                        yield return (last.Item, value);
                    }

                    lastSeen[value] = (at, time);
                }
            }
        }
    }

    int CostOf(Command command) => (command is Compute compute ? Costs.Of(compute.It) : 1)
        + command.Reads.Where(value => !variables.Has(value) && !value.IsWrite).Select(variables.SourceOf).OfType<Compute>().Sum(CostOf);
}
