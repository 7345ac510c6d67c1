using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Runs statements. <see cref="Perform"/> is their allow-list.</summary>
internal sealed class Statements(Machine machine) : MachinePart(machine)
{
    public void Execute(IEnumerable<IOperation> statements)
    {
        foreach (var statement in statements)
        {
            Execute(statement);
        }
    }

    public void Execute(IOperation? statement)
    {
        if (statement is not null && Flow.IsReached)
        {
            var outer = Machine.Enter(statement);
            StackGuard.Run(() => Perform(statement));
            Machine.Exit(outer);
        }
    }

    public Value Throw(IThrowOperation thrown)
    {
        if (Switches.EndsOpenSwitch(thrown))
        {
            Flow.DropThrow("no case matches");
        }
        else
        {
            var said = thrown.Descendants().OfType<IObjectCreationOperation>().FirstOrDefault()?.Type?.Name ?? "an exception";
            RefuseThrow(said);
        }

        Flow.IsReached = false;
        return Value.Unknown;
    }

    public void RefuseThrow(string exception) => Cursor.Refuse(
        Rules.Throws,
        Memory.Era == Era.Step && (Flow.Depth > 0 || Flow.Mark > 0)
            ? $"'{Cursor.Text}' can be reached while the design runs, and firmware cannot throw. Clamp the value, or return a flag."
            : $"'{Cursor.Text}' is reached with the design's constants, and throws {exception}. Change the values that lead there.");

    void Perform(IOperation statement)
    {
        switch (statement)
        {
            case IExpressionStatementOperation expression:
                Evaluate(expression.Operation);
                break;
            case IBlockOperation block:
                Execute(block.Operations);
                break;
            case IVariableDeclarationGroupOperation group:
                Execute(group.Declarations.SelectMany(declaration => declaration.Declarators));
                break;
            case IVariableDeclaratorOperation declarator:
                Declare(declarator);
                break;
            case IConditionalOperation branch:
                Flow.If(Evaluate(branch.Condition), () => Execute(branch.WhenTrue), () => Execute(branch.WhenFalse));
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Return(exit.ReturnedValue);
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                Flow.Leave(jump.Target);
                break;
            case IBranchOperation jump:
                Switches.GoToCase(jump);
                break;
            case ISwitchOperation choice:
                Switches.Switch(choice);
                break;
            case IForLoopOperation loop:
                Execute(loop.Before);
                Loops.Unroll(loop, Loops.Turns(loop.Condition, testsFirst: true, () => Execute(loop.AtLoopBottom)));
                break;
            case IWhileLoopOperation loop:
                Loops.Unroll(loop, Loops.Turns(loop.Condition, loop.ConditionIsTop, () => { }));
                break;
            case IForEachLoopOperation loop:
                Loops.Unroll(loop, Loops.Turns(loop));
                break;
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            default:
                Expressions.Dispatch(statement);
                break;
        }
    }

    void Declare(IVariableDeclaratorOperation declarator)
    {
        var (local, initial) = (declarator.Symbol, declarator.GetVariableInitializer()?.Value);
        if (local.IsRef && initial is not null)
        {
            Frame.Bind(local, Variables.LocateVariable(initial));
            return;
        }

        var value = initial is null ? Memory.Default(TypeOf(local.Type)) : Evaluate(initial);
        Frame.Declare(local, new(Memory.Era, value));
        Journal.Record(local.Name, TypeOf(local.Type), value);
    }

    void Return(IOperation? result)
    {
        if (result is not null)
        {
            var value = Frame.Method is { RefKind: not RefKind.None } ? new Alias(Variables.LocateVariable(result)) : Evaluate(result);
            Memory.Write(Frame.Result, value);
        }

        Flow.Leave(Frame);
    }
}
