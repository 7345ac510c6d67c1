using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>
/// For each instruction of a routine, the outcomes that hold whenever its value matters: what all its users have in common. An
/// arm of a select matters only when it is picked, and the right side of <c>&amp;&amp;</c> or <c>||</c> only when the left does not decide.
/// </summary>
internal sealed class Demand
{
    /// <summary>Bounds the depth of branches, and the work for each instruction.</summary>
    const int MostOutcomes = 24;

    readonly Dictionary<Instruction, Outcome[]> needs = [];
    readonly Dictionary<Instruction, int> uses = [];

    public Demand(Dependences order)
    {
        var body = order.Body;
        foreach (var user in body.Reverse().Where(instruction => instruction.IsWrite || needs.ContainsKey(instruction)))
        {
            for (var index = 0; index < user.Operands.Count; index++)
            {
                var operand = user[index];
                var given = IsFree(operand) || operand.IsWrite ? [] : Given(user, index, order);
                needs[operand] = needs.TryGetValue(operand, out var others) ? [.. others.Intersect(given)] : given;
                uses[operand] = UsesOf(operand) + 1;
            }
        }

        Selects = body.Where(value => value.Opcode == Opcode.Select && needs.ContainsKey(value))
            .ToLookup(select => Outcome.Of(select[0], true).Flag);
        Escapes = (
            from user in body
            where user.IsWrite || needs.ContainsKey(user)
            from operand in user.Operands
            from outcome in this[operand].Except(this[user])
            where !(user.Opcode == Opcode.Select && Outcome.Of(user[0], true).Flag == outcome.Flag)
            where !this[operand].Any(stronger => stronger != outcome && stronger.Implied().Contains(outcome))
            select (outcome.Flag, operand)).Distinct().ToLookup(escape => escape.Flag, escape => escape.operand);
    }

    /// <summary>By their flag.</summary>
    public ILookup<Instruction, Instruction> Selects { get; }

    /// <summary>By a flag, the values that it guards and that something other than its own selects reads from outside its arms.</summary>
    public ILookup<Instruction, Instruction> Escapes { get; }

    public Outcome[] this[Instruction value] => needs.TryGetValue(value, out var outcomes) ? outcomes : [];

    /// <summary>A leaf, a plain load or a widened input: reading it costs the same anywhere, so no branch guards it.</summary>
    public static bool IsFree(Instruction value) =>
        value.Operands.Count == 0 || (value.Opcode == Opcode.Convert && value[0].Opcode == Opcode.Input);

    public int UsesOf(Instruction value) => uses.TryGetValue(value, out var count) ? count : 0;

    /// <summary>Lets a value be computed whichever way a flag turns out.</summary>
    public void Waive(Instruction value, Instruction flag) => needs[value] = [.. this[value].Where(outcome => outcome.Flag != flag)];

    Outcome[] Given(Instruction user, int index, Dependences order)
    {
        var own = this[user];
        Outcome[] more = [];
        if (user.Opcode == Opcode.Select && index > 0)
        {
            more = [.. Outcome.Of(user[0], index == 1).Implied()];
        }
        else if (Outcome.IsLogic(user) && order.PositionOf(user[index]) > order.PositionOf(user[1 - index]))
        {
            more = [.. Outcome.Of(user[1 - index], user.Opcode == Opcode.And).Implied()];
        }

        return more.Length == 0 || own.Length + more.Length > MostOutcomes ? own : [.. own.Union(more)];
    }
}
