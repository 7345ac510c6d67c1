using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Interface;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.States;

/// <summary>
/// Applies [Limit]. A field is saturated once, as the step leaves it, and whatever reads it after its last write sees that
/// value. Earlier values are free: in <c>sum += x; sum -= oldest;</c> the first may pass the limit.
/// </summary>
internal sealed class Saturation
{
    readonly GraphBuilder graph;
    readonly Memory memory;
    readonly Dictionary<Holder, Interval> limits = [];
    readonly Dictionary<Node, Interval> states = [];
    IReadOnlyList<Dictionary<Cell, (Origin Last, int Count)>>? writes;

    public Saturation(Survey survey, GraphBuilder graph, Memory memory, Cursor cursor)
    {
        (this.graph, this.memory) = (graph, memory);
        foreach (var slots in survey.Slots.Where(slot => slot.Route.Limit is not null).GroupBy(slot => slot.Route.Limit!))
        {
            var (attribute, before) = (slots.Key, cursor.Problems.Count);
            var numbers = slots.Where(slot => slot is { Route.Tunable: null, Type.Kind: Kind.Real or Kind.Integer }).ToList();
            if (numbers.Count == 0)
            {
                cursor.Refuse(
                    Rules.BadSetting,
                    Spelling.PlaceOf(attribute),
                    $"'{slots.First().Route.Name}' holds no number to limit: an Angle, a bool and a tunable have their own ranges. "
                    + "Remove the Limit.");
            }

            foreach (var slot in numbers.TakeWhile(_ => cursor.Problems.Count == before))
            {
                var limit = limits[slot] = Annotations.Range(attribute, slot.Signal, cursor);
                if (cursor.Problems.Count == before && slot.Initial.Known is { } initial && !limit.Contains(initial))
                {
                    cursor.Refuse(
                        Rules.BadRange,
                        Spelling.PlaceOf(attribute),
                        $"'{slot.Route.Name}' starts at {Spelling.Number(initial)}, outside its limit of {Spelling.Number(limit.Lo)} "
                        + $"to {Spelling.Number(limit.Hi)}. Widen the limit, or give it an initial value within.");
                }
            }
        }
    }

    public Interval? LimitOf(Holder slot) => limits.TryGetValue(slot, out var limit) ? limit : null;

    /// <summary>Notes the node that stands for a slot as the step finds it.</summary>
    public void Start(Holder slot, Node state)
    {
        if (LimitOf(slot) is { } limit)
        {
            states[state] = limit;
        }
    }

    /// <summary>
    /// Takes the writes of each method in the reading just ended to be those of the next, so that it can tell which is a
    /// field's last. False if there is no need to read again.
    /// </summary>
    public bool FindLastWrites(IReadOnlyList<Dictionary<Cell, (Origin Last, int Count)>> methods)
    {
        var isNeeded = writes is null && limits.Count > 0;
        writes ??= methods;
        return isNeeded;
    }

    public void Begin(int method)
    {
        memory.Finishes.Clear();
        foreach (var slots in limits.Keys.GroupBy(slot => slot.Cell))
        {
            if (writes is not null && writes[method].TryGetValue(slots.Key, out var written))
            {
                memory.Finishes[slots.Key] = (written.Count, content => slots.Aggregate(content, Saturated));
            }
        }
    }

    /// <summary>What a slot stores in place of a value.</summary>
    public Node Saturated(Holder slot, Node value) => LimitOf(slot) is { } limit ? Saturated(value, limit, slot.Signal.Kind) : value;

    Value Saturated(Value content, Holder slot) =>
        slot.Within(content) is Scalar scalar ? slot.Replace(content, Saturated(slot, scalar.Node)) : content;

    /// <summary>A value that is only kept or passed on needs no clamp, so the clamp goes into the arm that makes a new one.</summary>
    Node Saturated(Node value, Interval limit, Kind kind, int depth = 16)
    {
        bool IsWithin(Node node)
        {
            var bounds = states.TryGetValue(node, out var known) ? known : graph.Bounds(node);
            return limit.Contains(bounds.Lo) && limit.Contains(bounds.Hi);
        }

        bool Keeps(Node node, int levels) => node.Op == Op.Select && levels > 0
            ? Keeps(node[1], levels - 1) || Keeps(node[2], levels - 1)
            : node.Op == Op.State && IsWithin(node);

        if (IsWithin(value))
        {
            return value;
        }

        return depth > 0 && Keeps(value, 4)
            ? graph.Select(value[0], Saturated(value[1], limit, kind, depth - 1), Saturated(value[2], limit, kind, depth - 1))
            : graph.Clamp(value, limit, kind);
    }
}
