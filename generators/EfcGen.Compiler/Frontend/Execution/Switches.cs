using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Switch statements and expressions, as chains of branches.</summary>
internal sealed class Switches(Machine machine) : MachinePart(machine)
{
    /// <summary>
    /// For each switch that has been read, whether its case was last chosen by the running design, and not by constants.
    /// </summary>
    readonly Dictionary<IOperation, bool> switches = [];
    readonly HashSet<IBranchOperation> jumps = [];

    public Value Switch(ISwitchExpressionOperation choice)
    {
        var value = Evaluate(choice.Value);
        Value From(int index)
        {
            if (index == choice.Arms.Length)
            {
                Flow.DropThrow("no arm matches");
                Flow.IsReached = false;
                return IsOpen(choice) ? Value.Unknown : Cursor.Throws("no arm matches");
            }

            var arm = choice.Arms[index];
            return Flow.Branch(
                Note(choice, Patterns.Match(value, arm.Pattern, arm.Guard)), () => Evaluate(arm.Value), () => From(index + 1));
        }

        switches[choice] = false;
        return From(0);
    }

    public void Switch(ISwitchOperation choice)
    {
        var (value, mark) = (Evaluate(choice.Value), Flow.Mark);
        Value Test(ICaseClauseOperation clause) => clause switch
        {
            IPatternCaseClauseOperation label => Patterns.Match(value, label.Pattern, label.Guard),
            ISingleValueCaseClauseOperation label => Patterns.IsConstant(value, TypeOf(choice.Value), label.Value),
            _ => Graph.Boolean(false),
        };

        void From(int index)
        {
            if (index == choice.Cases.Length)
            {
                Statements.Execute(choice.Cases.Where(IsDefault).SelectMany(section => section.Body));
                return;
            }

            var section = choice.Cases[index];
            var matches = section.Clauses
                .Aggregate((Value)Graph.Boolean(false), (any, clause) => Flow.OrElse(any, () => Test(clause)));
            Flow.If(Note(choice, matches), () => Statements.Execute(section.Body), () => From(index + 1));
        }

        switches[choice] = false;
        From(0);
        Flow.Arrive(choice.ExitLabel, mark);
    }

    /// <summary>Every section ends by leaving, so going to one is the same as having its statements here.</summary>
    public void GoToCase(IBranchOperation jump)
    {
        var section = switches.Keys.OfType<ISwitchOperation>().SelectMany(choice => choice.Cases)
            .FirstOrDefault(each => each.Clauses.Any(clause => SymbolEqualityComparer.Default.Equals(clause.Label, jump.Target)));
        if (section is null || !jumps.Add(jump))
        {
            Cursor.Unsupported("Use a loop with a constant count, with break or continue.");
            Flow.IsReached &= section is null;
            return;
        }

        Statements.Execute(section.Body);
        jumps.Remove(jump);
    }

    /// <summary>
    /// Whether a throw is the "cannot happen" that C# asks for after the last case. The last case then takes its place.
    /// </summary>
    public bool EndsOpenSwitch(IOperation thrown) => thrown.Parent switch
    {
        IConversionOperation or IBlockOperation { Operations.Length: 1 } => EndsOpenSwitch(thrown.Parent),
        ISwitchExpressionArmOperation { Pattern: IDiscardPatternOperation, Guard: null } arm => IsOpen(arm.Parent),
        ISwitchCaseOperation { Clauses.Length: 1 } section => IsDefault(section) && IsOpen(section.Parent),
        IBlockOperation block => IsOpen(block.Operations.TakeWhile(each => each != thrown).LastOrDefault()),
        _ => false,
    };

    Value Note(IOperation choice, Value test)
    {
        switches[choice] |= test.Known is null;
        return test;
    }

    bool IsOpen(IOperation? choice) => choice is not null && switches.TryGetValue(choice, out var isOpen) && isOpen;

    static bool IsDefault(ISwitchCaseOperation section) => section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default);
}
