namespace EfcGen.Compiler.Frontend.Values;

/// <summary>The contents of all cells at one point on one path, as the last write and the moment before it.</summary>
internal sealed class Moment(Moment? before, Cell cell, Value? old, Value? written)
{
    public Moment? Before { get; } = before;

    public int Depth { get; } = (before?.Depth ?? 0) + 1;

    public Cell Cell { get; } = cell;

    public Value? Old { get; } = old;

    public Value? Written { get; } = written;
}

/// <summary>
/// The tree of writes along every path through a step. Going from one path to another undoes and redoes only what differs,
/// so a branch costs what it writes, however large the design is. Null is the moment before the first write.
/// </summary>
internal sealed class History
{
    public Moment? Now { get; private set; }

    public void Write(Cell cell, Value? value)
    {
        Now = new(Now, cell, cell.Content, value);
        cell.Content = value;
    }

    public void GoTo(Moment? target)
    {
        var (_, undone, redone) = Fork(Now, target);
        undone.ForEach(moment => moment.Cell.Content = moment.Old);
        redone.Reverse();
        redone.ForEach(moment => moment.Cell.Content = moment.Written);
        Now = target;
    }

    /// <summary>Goes to a new moment, in which each cell that differs between two others holds a blend of its two values.</summary>
    public void Join(Moment? first, Moment? second, Func<Value, Value, Value> blend)
    {
        var (fork, left, right) = Fork(first, second);
        left.Reverse();
        right.Reverse();
        var cells = left.Concat(right).Select(moment => moment.Cell).Where(cell => !cell.IsDead).Distinct().ToList();
        GoTo(first);
        var firsts = cells.ConvertAll(cell => cell.Content);
        GoTo(second);
        var seconds = cells.ConvertAll(cell => cell.Content);
        GoTo(fork);
        for (var index = 0; index < cells.Count; index++)
        {
            var (a, b) = (firsts[index], seconds[index]);
            Write(cells[index], a is null || b is null ? a ?? b : blend(a, b));
        }
    }

    /// <summary>The last moment that two share, and the writes of each since then, newest first.</summary>
    static (Moment? Shared, List<Moment> First, List<Moment> Second) Fork(Moment? first, Moment? second)
    {
        var (left, right) = (new List<Moment>(), new List<Moment>());
        while (first != second)
        {
            if (first is not null && first.Depth >= (second?.Depth ?? 0))
            {
                left.Add(first);
                first = first.Before;
            }
            else if (second is not null)
            {
                right.Add(second);
                second = second.Before;
            }
        }

        return (first, left, right);
    }
}
