using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.Bodies;

/// <summary>Prints a routine of the Machine program. C and C# share its scopes and names, and each spells the expressions.</summary>
internal abstract class BodyPrinter
{
    const string Tab = "    ";

    readonly List<Statement> lines = [];
    readonly Outline outline;

    /// <param name="routine">The routine of the Fixed program, which has the labels.</param>
    /// <param name="code">Its commands.</param>
    /// <param name="memberOf">The name of the port or slot that an instruction reads or writes.</param>
    /// <param name="reserved">Names that a variable must not hide.</param>
    protected BodyPrinter(Routine routine, IReadOnlyList<Command> code, Func<Instruction, string> memberOf, IEnumerable<string> reserved)
    {
        Locals = new(routine, code);
        outline = new(routine, code, Locals);
        Names = new(routine, Locals, outline, memberOf, reserved);
    }

    public int VariableCount => outline.Root.Tree.Sum(scope => scope.Declared.Count);

    /// <summary>The macro that takes a variable which will lie idle, if there is one.</summary>
    public string? SetAside { get; init; }

    protected Locals Locals { get; }

    protected LocalNames Names { get; }

    public IReadOnlyList<Statement> Print()
    {
        Print(outline.Root, "");
        return lines;
    }

    /// <summary>A variable's type and name.</summary>
    protected abstract string Declaration(Instruction variable, bool isConstant);

    protected abstract string Zero(Instruction variable);

    /// <summary>The variable, slot or output that an assignment writes, and the value in that type.</summary>
    protected abstract (string Target, string Value) Assignment(Command command);

    protected abstract string Condition(Instruction flag, bool holds);

    void Add(string indent, string code, string end, IReadOnlyList<string>? comments = null, bool isApart = false)
    {
        var follows = lines.Count > 0 && !lines[lines.Count - 1].Code.EndsWith("{", StringComparison.Ordinal);
        var closes = code.StartsWith("}", StringComparison.Ordinal);
        var afterBlock = follows && lines[lines.Count - 1].Code == "}" && !closes;
        isApart = follows && (isApart || afterBlock || comments?.Count > 0);
        lines.Add(new(comments ?? [], code) { Indent = indent, Ending = end, IsApart = isApart });
    }

    /// <summary>C89 wants declarations first, so only the assignments that open a scope can be those of constants.</summary>
    void Print(Scope scope, string indent)
    {
        var idle = SetAside is null ? null : new IdleVariables(Locals).In(scope);
        var own = new HashSet<Instruction>(scope.Declared.Except(idle?.SelectMany(variables => variables) ?? []));
        var opening = scope.Items.TakeWhile(item => item.Command is Compute compute && own.Contains(compute.It)).ToList();
        var later = scope.Declared.Except(opening.Select(item => ((Compute)item.Command!).It)).ToList();
        foreach (var variable in later)
        {
            Add(indent, Declaration(variable, isConstant: false) + (Locals.IsPartial(variable) ? $" = {Zero(variable)}" : ""), ";");
        }

        for (var at = 0; at < scope.Items.Count; at++)
        {
            var (command, inner, comments) = scope.Items[at];
            var isApart = at == opening.Count && later.Count > 0;
            if (at == opening.Count && scope == outline.Root && idle is not null && new IdleVariables(Locals).IsOutIdle(scope))
            {
                Add(indent, $"{SetAside}(out)", ";", isApart: true);
            }

            if (command is Branch)
            {
                Print(scope.Items[at], indent, "");
            }
            else if (command is null)
            {
                Add(indent, "{", "", comments, isApart: true);
                Print(inner[0], indent + Tab);
                Add(indent, "}", "");
            }
            else
            {
                var (target, value) = Assignment(command);
                Add(indent, $"{(at < opening.Count ? Declaration(((Compute)command).It, isConstant: true) : target)} = {value}", ";",
                    comments, isApart);
            }

            if (idle?.Contains(at) == true)
            {
                var barriers = string.Join("; ", idle[at].Select(variable => $"{SetAside}({Names[variable]})"));
                lines.Add(new([], barriers) { Indent = indent, Ending = ";" });
            }
        }
    }

    void Print(Item item, string indent, string lead)
    {
        var holds = item.Inner[0].Items.Count > 0;
        var (first, second) = holds ? (item.Inner[0], item.Inner[1]) : (item.Inner[1], item.Inner[0]);
        var head = $"{lead}if ({Condition(((Branch)item.Command!).Flag, holds)}) {{";
        Add(indent, head, "", lead == "" ? item.Comments : null, isApart: lead == "");
        if (lead != "" && item.Comments.Count > 0)
        {
            Add(indent + Tab, "", "", item.Comments);
        }

        Print(first, indent + Tab);

        // MISRA wants every chain of else-if to end in an else.
        if (second is { Declared.Count: 0, Items.Count: 1 } && second.Items[0] is { Command: Branch } next
            && next.Inner.All(arm => arm.Items.Count > 0))
        {
            Print(next, indent, "} else ");
            return;
        }

        if (second.Items.Count > 0)
        {
            Add(indent, "} else {", "");
            Print(second, indent + Tab);
        }

        Add(indent, "}", "");
    }
}
