using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.Bodies;

/// <summary>A routine's statements in scopes: each equation under its comment, with the variables that only it needs.</summary>
internal sealed class Outline
{
    readonly Routine routine;
    readonly Locals variables;
    readonly ILookup<Instruction, Command> readers;

    public Outline(Routine routine, IReadOnlyList<Command> code, Locals variables)
    {
        (this.routine, this.variables) = (routine, variables);
        readers = Command.Flatten(code).Where(IsStatement)
            .SelectMany(variables.AtomsOf, (reader, atom) => (reader, atom)).ToLookup(read => read.atom, read => read.reader);
        Root = Arrange(code);
        Declare(code);
    }

    public Scope Root { get; }

    /// <summary>For each variable that is a step of an equation, the statement that completes the equation.</summary>
    public Dictionary<Instruction, Command> Heads { get; } = [];

    static List<string> CommentsOf(Label? label)
    {
        var lines = label?.Comments.SelectMany(Lines.OfComment).ToList() ?? [];
        if (label?.Meaning is null or { Kind: Kind.Boolean })
        {
            return lines;
        }

        // The scale shares the last line where there is room.
        var scale = Field.Describe(label.Range) + (label.Lsb == 1 ? "" : $", 1 LSB = {Numbers.Brief(label.Lsb)}");
        var last = lines.Count == 0 ? [scale] : Lines.Fill([lines[lines.Count - 1] + "   ", scale]);
        return [.. lines.Take(lines.Count - 1), .. last.Select(line => line.TrimEnd())];
    }

    bool IsStatement(Command command) => command is Branch || variables.TargetOf(command) is not null;

    bool IsHead(Command command) =>
        command is not Compute { It: { IsWrite: false } value }
            || (variables.LabelOf(command)?.Meaning is not null && !Demand.IsFree(value));

    Scope Arrange(IReadOnlyList<Command> block)
    {
        var scope = new Scope();
        List<Command> steps = [];
        var statements = block.Where(IsStatement).ToList();
        foreach (var statement in statements)
        {
            steps.Add(statement);
            if (IsHead(statement) || ReferenceEquals(statement, statements[statements.Count - 1]))
            {
                Add(scope, steps, isAlone: steps.Count == statements.Count);
                steps = [];
            }
        }

        return scope;
    }

    /// <summary>Adds an equation, whose last statement completes it, in braces if it has variables of its own.</summary>
    void Add(Scope scope, List<Command> equation, bool isAlone)
    {
        var head = equation[equation.Count - 1];
        var steps = equation.Take(equation.Count - 1).Select(step => variables.TargetOf(step)!).ToList();
        steps.ForEach(step => Heads[step] = head);
        var items = equation.ConvertAll(ItemOf);
        if (head is Branch || steps.Count == 0)
        {
            items.ForEach(scope.Add);
            return;
        }

        var comments = items[items.Count - 1].Comments;
        items[items.Count - 1] = items[items.Count - 1] with { Comments = [] };
        if (isAlone || !steps.Exists(step => readers[step].All(reader => equation.Exists(own => ReferenceEquals(own, reader)))))
        {
            items[0] = items[0] with { Comments = [.. comments, .. items[0].Comments] };
            items.ForEach(scope.Add);
            return;
        }

        var inner = new Scope { IsEquation = true };
        items.ForEach(inner.Add);
        scope.Add(new(null, [inner], comments));
    }

    Item ItemOf(Command command)
    {
        if (command is not Branch branch)
        {
            return new(command, [], CommentsOf(variables.LabelOf(command)));
        }

        var labels = branch.Selects.Where(routine.Labels.ContainsKey).Select(select => routine.Labels[select]);
        var test = routine.Labels.TryGetValue(branch.Flag, out var label) && !variables.Has(branch.Flag)
            ? label.Meaning?.Origin.Text
            : null;
        var decision = string.IsNullOrEmpty(test) ? [] : Lines.OfComment($"Decided by {test}");
        return new(branch, [Arrange(branch.Then), Arrange(branch.Else)], [.. labels.SelectMany(CommentsOf).Distinct(), .. decision]);
    }

    void Declare(IReadOnlyList<Command> code)
    {
        Dictionary<Instruction, Scope> homes = [];
        foreach (var scope in Root.Tree)
        {
            var mentioned = scope.Items.Select(item => item.Command).OfType<Command>()
                .SelectMany(command => variables.AtomsOf(command).Append(variables.TargetOf(command))).OfType<Instruction>();
            foreach (var variable in mentioned.Where(variables.Has))
            {
                homes[variable] = homes.TryGetValue(variable, out var other) ? Scope.Around(scope, other) : scope;
            }
        }

        foreach (var variable in Command.Flatten(code).Select(variables.TargetOf).OfType<Instruction>().Where(homes.ContainsKey).Distinct())
        {
            homes[variable].Declared.Add(variable);
        }
    }
}
