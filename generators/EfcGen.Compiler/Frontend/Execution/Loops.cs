using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Unrolls loops.</summary>
internal sealed class Loops(Machine machine) : MachinePart(machine)
{
    readonly HashSet<ILoopOperation> endless = [];

    /// <param name="loop">The loop.</param>
    /// <param name="turns">Whether each turn runs. Taking the next does what the loop does between turns.</param>
    public void Unroll(ILoopOperation loop, IEnumerable<Value> turns)
    {
        var (mark, start) = (Flow.Mark, Memory.History.Now);
        var isOpenEnded = loop is IForLoopOperation { Condition: null or { ConstantValue.HasValue: true } }
            or IWhileLoopOperation { Condition.ConstantValue.HasValue: true };
        var uncertain = 0;
        foreach (var runs in turns.TakeWhile(runs => runs is Scalar && runs.Known != 0))
        {
            var isUncertain = runs.Known is null || (isOpenEnded && Memory.Era == Era.Step);
            if (isUncertain && (endless.Contains(loop) || ++uncertain > Limits.UncertainTurns || IsHalfFull))
            {
                endless.Add(loop);
                Flow.Abandon(mark);
                Memory.History.GoTo(start);
                Cursor.Refuse(
                    Rules.EndlessLoop,
                    $"'{Cursor.Text}' has no end that is known at build time. Give it a constant count, and leave early with break.");
                return;
            }

            Flow.If(Flow.Not(runs), () => Flow.Leave(loop.ExitLabel));
            var turn = Flow.Mark;
            Statements.Execute(loop.Body);
            Flow.Arrive(loop.ContinueLabel, turn);
            if (!Flow.IsReached)
            {
                break;
            }
        }

        Flow.Arrive(loop.ExitLabel, mark);
    }

    public IEnumerable<Value> Turns(IOperation? condition, bool testsFirst, Action between)
    {
        for (var tests = testsFirst; ; tests = true)
        {
            yield return tests && condition is not null ? Evaluate(condition) : Graph.Boolean(true);
            between();
        }
    }

    public IEnumerable<Value> Turns(IForEachLoopOperation loop)
    {
        var collection = loop.Collection is IConversionOperation { IsImplicit: true } conversion
            ? conversion.Operand
            : loop.Collection;
        foreach (var item in Arrays.Variables(Evaluate(collection)))
        {
            if (loop.LoopControlVariable is not IVariableDeclaratorOperation { Symbol: var local })
            {
                var parts = loop.SemanticModel.GetDeconstructionInfo((ForEachVariableStatementSyntax)loop.Syntax);
                Assignments.Unpack(Assignments.Targets(loop.LoopControlVariable), Memory.Read(item), parts);
            }
            else if (local.IsRef)
            {
                Frame.Bind(local, item);
            }
            else
            {
                var element = loop.SemanticModel.GetForEachStatementInfo((CommonForEachStatementSyntax)loop.Syntax).ElementType;
                Frame.Declare(local, new(Memory.Era, Conversions.ConvertAsWritten(Memory.Read(item), element, local.Type, loop)));
            }

            yield return Graph.Boolean(true);
        }
    }

    // An endless loop with a large body must be named for what it is, before the limit on size is reached.
    bool IsHalfFull => Graph.Operations > Limits.DraftOperations / 2;
}
