using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Values;

/// <summary>A throw that is reached where all of <paramref name="Hold"/> hold, and none of <paramref name="Fail"/> does.</summary>
internal sealed record DroppedThrow(Origin Origin, string Cause, IReadOnlyList<Node> Hold, IReadOnlyList<Node> Fail);

/// <summary>
/// Turns control flow into selects. Both arms of a branch are run and their memories blended. A path that leaves early
/// (return, break, continue) waits as an exit until reading reaches its target, and is blended in there.
/// </summary>
internal sealed class Flow(GraphBuilder graph, Memory memory, Cursor cursor)
{
    // An exit is taken if its condition holds and no earlier exit is taken. So a run of early returns
    // becomes the same nested selects as a chain of else-ifs.
    readonly List<Exit> exits = [];
    readonly Stack<Node> arms = [];

    /// <summary>The places where plain C# would throw and firmware goes on.</summary>
    public List<DroppedThrow> Dropped { get; } = [];

    /// <summary>Whether any path reaches the point being read.</summary>
    public bool IsReached { get; set; } = true;

    /// <summary>How many branches of the running design enclose the point being read.</summary>
    public int Depth => arms.Count;

    /// <summary>The number of waiting exits. Take it before a construct, to give to <see cref="Arrive"/> after it.</summary>
    public int Mark => exits.Count;

    public void Leave(object target)
    {
        if (IsReached)
        {
            exits.Add(new(target, graph.Boolean(true), memory.History.Now, cursor.At));
            IsReached = false;
        }
    }

    /// <summary>Notes that plain C# throws here, and that the reading trusts the design never to get here.</summary>
    /// <param name="cause">What is wrong then, as a clause.</param>
    /// <param name="unless">A further condition under which all is well.</param>
    public void DropThrow(string cause, Node? unless = null)
    {
        if (IsReached && memory.Era == Era.Step && unless is not { Op: Op.Constant, Value: not 0 })
        {
            cursor.Spend(arms.Count + exits.Count);
            Dropped.Add(new(cursor.Origin, cause, [.. arms], [.. exits.Select(exit => exit.Condition).Append(unless).OfType<Node>()]));
        }
    }

    public Value Branch(Value test, Func<Value> whenTrue, Func<Value> whenFalse)
    {
        if (!IsReached)
        {
            return Value.Unknown;
        }

        if (test.Known is { } known)
        {
            return StackGuard.Run(known != 0 ? whenTrue : whenFalse);
        }

        if (test is not Scalar && memory.Era != Era.Step)
        {
            return Value.Unknown;
        }

        // After a refused test, both arms are still read for the sake of their own errors.
        var condition = (test as Scalar)?.Node ?? graph.State(-1, new("", Kind.Boolean, false, null, null));
        var start = memory.History.Now;
        var first = Arm(condition, whenTrue);
        memory.History.GoTo(start);
        var second = Arm(first.IsReached ? graph.Not(condition) : graph.Boolean(true), whenFalse);
        IsReached = first.IsReached || second.IsReached;
        if (first.IsReached && second.IsReached)
        {
            Join(condition, first.End);
            return test is Scalar ? memory.Blend(condition, first.Result, second.Result) : Value.Unknown;
        }

        memory.History.GoTo(first.IsReached ? first.End : second.End);
        return first.IsReached ? first.Result : second.Result;
    }

    public void If(Value test, Action whenTrue, Action? whenFalse = null) => Branch(test, () => Run(whenTrue), () => Run(whenFalse));

    public Value AndAlso(Value first, Func<Value> second) => Branch(first, second, () => graph.Boolean(false));

    public Value OrElse(Value first, Func<Value> second) => Branch(first, () => graph.Boolean(true), second);

    public Value Not(Value test) => test is Scalar scalar ? graph.Not(scalar.Node) : Value.Unknown;

    /// <summary>Does something with each reference that <paramref name="value"/> can be.</summary>
    public Value ForEachCase(Value value, Func<Value, Value> action) => value switch
    {
        Choice choice =>
            Branch(choice.Condition, () => ForEachCase(choice.WhenTrue, action), () => ForEachCase(choice.WhenFalse, action)),
        Unusable => Value.Unknown,
        _ => action(value),
    };

    /// <summary>Resumes the paths that left for <paramref name="target"/> since <paramref name="mark"/>.</summary>
    public void Arrive(object target, int mark)
    {
        if (mark == Mark)
        {
            return;
        }

        var waiting = exits.GetRange(mark, exits.Count - mark);
        Abandon(mark);
        var arriving = new Stack<Exit>();
        var (stays, counted) = (graph.Boolean(true), 0);
        foreach (var exit in waiting)
        {
            if (exit.Target.Equals(target))
            {
                arriving.Push(exit);
                continue;
            }

            // The exits that arrive here no longer stand before this one, so it must exclude them itself.
            stays = arriving.Take(arriving.Count - counted)
                .Aggregate(stays, (all, each) => graph.And(all, graph.Not(each.Condition)));
            counted = arriving.Count;
            exits.Add(exit with { Condition = graph.And(stays, exit.Condition) });
        }

        var here = cursor.At;
        foreach (var exit in arriving)
        {
            if (IsReached)
            {
                cursor.At = exit.Branch;
                Join(exit.Condition, exit.Moment);
                cursor.At = here;
            }
            else
            {
                memory.History.GoTo(exit.Moment);
                IsReached = true;
            }
        }
    }

    /// <summary>Forgets the exits since <paramref name="mark"/>.</summary>
    public void Abandon(int mark) => exits.RemoveRange(mark, exits.Count - mark);

    (bool IsReached, Moment? End, Value Result) Arm(Node condition, Func<Value> run)
    {
        var (mark, branch) = (Mark, cursor.At);
        IsReached = true;
        arms.Push(condition);
        var result = StackGuard.Run(run);
        arms.Pop();
        if (!IsReached && Mark > mark + 1 && exits.Skip(mark).All(exit => exit.Target.Equals(exits[mark].Target)))
        {
            // Every path leaves for one target. As one exit, they give selects that nest as the source does.
            var target = exits[mark].Target;
            Arrive(target, mark);
            Leave(target);
        }

        for (var index = mark; index < exits.Count; index++)
        {
            exits[index] = exits[index] with { Condition = graph.And(condition, exits[index].Condition), Branch = branch };
        }

        return (IsReached, memory.History.Now, result);
    }

    void Join(Node condition, Moment? whenTrue) =>
        memory.History.Join(whenTrue, memory.History.Now, (a, b) => memory.Blend(condition, a, b));

    static Value Run(Action? action)
    {
        action?.Invoke();
        return Value.Null;
    }

    /// <summary>A path that has left early. The selects that blend it in are told as coming from its branch.</summary>
    sealed record Exit(object Target, Node Condition, Moment? Moment, SyntaxNode Branch);
}
