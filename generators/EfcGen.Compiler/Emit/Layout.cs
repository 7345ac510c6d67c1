using EfcGen.Compiler.Emit.Text;

namespace EfcGen.Compiler.Emit;

/// <summary>Where a live operation is printed: as a statement, or else inside the expression that uses it.</summary>
/// <param name="Index">Its position in the routine.</param>
/// <param name="Variable">The variable that it is assigned to, if any.</param>
/// <param name="Comments">The lines that stand above its statement.</param>
internal sealed record Placement(int Index, string? Variable, IReadOnlyList<string> Comments);

/// <summary>Splits a routine into statements that a reviewer can follow. Statements keep the routine's order.</summary>
internal sealed class Layout
{
    // In characters, as estimated.
    const int LongestExpression = 100;
    const int TemporaryLength = 3;

    readonly Operation[] operations;
    readonly List<int>[] users;
    readonly bool[] isVariable;

    Layout(IReadOnlyList<Operation> routine)
    {
        operations = [.. routine];
        users = [.. routine.Select(_ => new List<int>())];
        isVariable = new bool[routine.Count];
    }

    public static IReadOnlyList<Placement> Arrange(IReadOnlyList<Operation> routine, NameScope names)
    {
        var layout = new Layout(routine);
        layout.FindUsers();
        layout.ChooseVariables();
        layout.KeepLoadsBeforeStores();
        return layout.Place(names);
    }

    IEnumerable<int> Live => Enumerable.Range(0, operations.Length).Where(index => operations[index].Writes || users[index].Count > 0);

    bool IsStatement(int index) => isVariable[index] || operations[index].Writes;

    void FindUsers()
    {
        for (var index = operations.Length - 1; index >= 0; index--)
        {
            foreach (var operand in operations[index].Writes || users[index].Count > 0 ? operations[index].Operands : [])
            {
                users[operand].Add(index);
            }
        }
    }

    void ChooseVariables()
    {
        var lengths = new int[operations.Length];
        int Length(int index) => isVariable[index] ? operations[index].Name?.Length ?? TemporaryLength : lengths[index];
        foreach (var index in Live)
        {
            var operation = operations[index];
            var inlined = operation.Operands.Where(operand => !isVariable[operand] && operations[operand].Effect == Effect.Compute);
            foreach (var longest in inlined.OrderByDescending(Length).ToList())
            {
                isVariable[longest] = !operation.Writes && operation.Operands.Sum(Length) + operation.Length > LongestExpression;
            }

            lengths[index] = operation.Operands.Sum(Length) + operation.Length;
            if (operation.IsLabelled && users[index].SequenceEqual([index + 1])
                && operations[index + 1] is { Writes: true, IsLabelled: false })
            {
                operations[index + 1] = operations[index + 1] with { Comments = operation.Comments, Scale = operation.Scale };
            }
            else
            {
                var takesWork = operation.Effect == Effect.Compute || (operation.Effect == Effect.Load && operation.Operands.Count > 0);
                isVariable[index] = !operation.Writes
                    && (operation.IsLabelled || (takesWork && users[index].Count > 1));
            }
        }
    }

    void KeepLoadsBeforeStores()
    {
        var lastRead = new int[operations.Length];
        var nextStore = new Dictionary<int, int>();
        foreach (var index in Live.Reverse())
        {
            var operation = operations[index];
            lastRead[index] = IsStatement(index) ? index : users[index].Max(user => lastRead[user]);
            if (operation.Effect == Effect.Store)
            {
                nextStore[operation.Slot] = index;
            }
            else if (operation.Effect == Effect.Load && nextStore.TryGetValue(operation.Slot, out var store)
                && store < lastRead[index])
            {
                isVariable[index] = true;
            }
        }
    }

    Placement[] Place(NameScope names)
    {
        // The source's own variables choose their names first.
        var variables = new string?[operations.Length];
        foreach (var index in Live.Where(index => isVariable[index]).OrderBy(index => operations[index].Scale is null))
        {
            variables[index] = operations[index].Name is { } name ? names.Claim(Identifiers.ForC(name)) : names.Temporary();
        }

        // A comment stands above all the statements that lead up to its own.
        var comments = new IReadOnlyList<string>?[operations.Length];
        int? first = null;
        foreach (var index in Live.Where(IsStatement))
        {
            first ??= index;
            comments[first.Value] = CommentsOf(operations[index]);
            first = comments[first.Value]!.Count > 0 || operations[index].Writes ? null : first;
        }

        return [.. Live.Select(index => new Placement(index, variables[index], comments[index] ?? []))];
    }

    static List<string> CommentsOf(Operation operation)
    {
        var lines = operation.Comments.SelectMany(Lines.OfComment).ToList();
        if (operation.Scale is not { } scale)
        {
            return lines;
        }

        // The scale shares the last line where there is room.
        var last = lines.Count == 0 ? [scale] : Lines.Fill([lines[lines.Count - 1] + "   ", scale]);
        return [.. lines.Take(lines.Count - 1), .. last.Select(line => line.TrimEnd())];
    }
}
