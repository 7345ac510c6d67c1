using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    readonly HashSet<ILoopOperation> endless = [];

    void Execute(IEnumerable<IOperation> statements)
    {
        foreach (var statement in statements)
        {
            Execute(statement);
        }
    }

    void Execute(IOperation? statement)
    {
        if (statement is not null && flow.IsReached)
        {
            var outer = Enter(statement);
            Perform(statement);
            Exit(outer);
        }
    }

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
                flow.If(Evaluate(branch.Condition), () => Execute(branch.WhenTrue), () => Execute(branch.WhenFalse));
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Return(exit.ReturnedValue);
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                flow.Leave(jump.Target);
                break;
            case IBranchOperation jump:
                GoToCase(jump);
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IForLoopOperation loop:
                Execute(loop.Before);
                Unroll(loop, Turns(loop.Condition, testsFirst: true, () => Execute(loop.AtLoopBottom)));
                break;
            case IWhileLoopOperation loop:
                Unroll(loop, Turns(loop.Condition, loop.ConditionIsTop, () => { }));
                break;
            case IForEachLoopOperation loop:
                Unroll(loop, Turns(loop));
                break;
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            default:
                Dispatch(statement);
                break;
        }
    }

    void Declare(IVariableDeclaratorOperation declarator)
    {
        var (local, initial) = (declarator.Symbol, declarator.GetVariableInitializer()?.Value);
        if (local.IsRef && initial is not null)
        {
            frame.Bind(local, LocateVariable(initial));
            return;
        }

        var value = initial is null ? memory.Default(TypeOf(local.Type)) : Evaluate(initial);
        frame.Declare(local, new(memory.Era, value));
        Record(local.Name, TypeOf(local.Type), value);
    }

    void Return(IOperation? result)
    {
        if (result is not null)
        {
            var value = frame.Method is { RefKind: not RefKind.None } ? new Alias(LocateVariable(result)) : Evaluate(result);
            memory.Write(frame.Result, value);
        }

        flow.Leave(frame);
    }

    /// <param name="loop">The loop.</param>
    /// <param name="turns">Whether each turn runs. Taking the next does what the loop does between turns.</param>
    void Unroll(ILoopOperation loop, IEnumerable<Value> turns)
    {
        var (mark, start) = (flow.Mark, memory.History.Now);
        var isOpenEnded = loop is IForLoopOperation { Condition: null or { ConstantValue.HasValue: true } }
            or IWhileLoopOperation { Condition.ConstantValue.HasValue: true };
        var uncertain = 0;
        foreach (var runs in turns.TakeWhile(runs => runs is Scalar && runs.Known != 0))
        {
            var isUncertain = runs.Known is null || (isOpenEnded && memory.Era == Era.Step);
            if (isUncertain && (endless.Contains(loop) || ++uncertain > Limits.UncertainTurns || IsHalfFull))
            {
                endless.Add(loop);
                flow.Abandon(mark);
                memory.History.GoTo(start);
                cursor.Refuse(
                    Rules.EndlessLoop,
                    $"'{cursor.Text}' has no end that is known at build time. Give it a constant count, and leave early with break.");
                return;
            }

            flow.If(flow.Not(runs), () => flow.Leave(loop.ExitLabel));
            var turn = flow.Mark;
            Execute(loop.Body);
            flow.Arrive(loop.ContinueLabel, turn);
            if (!flow.IsReached)
            {
                break;
            }
        }

        flow.Arrive(loop.ExitLabel, mark);
    }

    // An endless loop with a large body must be named for what it is, before the limit on size is reached.
    bool IsHalfFull => graph.Operations > Limits.DraftOperations / 2;

    IEnumerable<Value> Turns(IOperation? condition, bool testsFirst, Action between)
    {
        for (var tests = testsFirst; ; tests = true)
        {
            yield return tests && condition is not null ? Evaluate(condition) : graph.Boolean(true);
            between();
        }
    }

    IEnumerable<Value> Turns(IForEachLoopOperation loop)
    {
        var collection = loop.Collection is IConversionOperation { IsImplicit: true } conversion
            ? conversion.Operand
            : loop.Collection;
        foreach (var item in arrays.Variables(Evaluate(collection)))
        {
            if (loop.LoopControlVariable is not IVariableDeclaratorOperation { Symbol: var local })
            {
                var parts = loop.SemanticModel.GetDeconstructionInfo((ForEachVariableStatementSyntax)loop.Syntax);
                Unpack(Targets(loop.LoopControlVariable), memory.Read(item), parts);
            }
            else if (local.IsRef)
            {
                frame.Bind(local, item);
            }
            else
            {
                var element = loop.SemanticModel.GetForEachStatementInfo((CommonForEachStatementSyntax)loop.Syntax).ElementType;
                frame.Declare(local, new(memory.Era, Convert(memory.Read(item), TypeOf(element), TypeOf(local.Type))));
            }

            yield return graph.Boolean(true);
        }
    }

    Value Throw(IThrowOperation thrown)
    {
        if (!EndsOpenSwitch(thrown))
        {
            var said = thrown.Descendants().OfType<IObjectCreationOperation>().FirstOrDefault()?.Type?.Name ?? "an exception";
            RefuseThrow(said);
        }

        flow.IsReached = false;
        return Value.Unknown;
    }

    void RefuseThrow(string exception) => cursor.Refuse(
        Rules.Throws,
        memory.Era == Era.Step && (flow.Depth > 0 || flow.Mark > 0)
            ? $"'{cursor.Text}' can be reached while the design runs, and firmware cannot throw. Clamp the value, or return a flag."
            : $"'{cursor.Text}' is reached with the design's constants, and throws {exception}. Change the values that lead there.");
}
