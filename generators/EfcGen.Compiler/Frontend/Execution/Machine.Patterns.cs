using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    /// <summary>
    /// For each switch that has been read, whether its case was last chosen by the running design, and not by constants.
    /// </summary>
    readonly Dictionary<IOperation, bool> switches = [];
    readonly HashSet<IBranchOperation> jumps = [];

    Value Switch(ISwitchExpressionOperation choice)
    {
        var value = Evaluate(choice.Value);
        Value From(int index)
        {
            if (index == choice.Arms.Length)
            {
                flow.IsReached = false;
                return IsOpen(choice) ? Value.Unknown : cursor.Throws("no arm matches");
            }

            var arm = choice.Arms[index];
            return flow.Branch(Note(choice, Match(value, arm.Pattern, arm.Guard)), () => Evaluate(arm.Value), () => From(index + 1));
        }

        switches[choice] = false;
        return From(0);
    }

    void Switch(ISwitchOperation choice)
    {
        var (value, mark) = (Evaluate(choice.Value), flow.Mark);
        Value Test(ICaseClauseOperation clause) => clause switch
        {
            IPatternCaseClauseOperation label => Match(value, label.Pattern, label.Guard),
            ISingleValueCaseClauseOperation label => Equals(value, label.Value),
            _ => graph.Boolean(false),
        };

        void From(int index)
        {
            if (index == choice.Cases.Length)
            {
                Execute(choice.Cases.Where(IsDefault).SelectMany(section => section.Body));
                return;
            }

            var section = choice.Cases[index];
            var matches = section.Clauses
                .Aggregate((Value)graph.Boolean(false), (any, clause) => flow.OrElse(any, () => Test(clause)));
            flow.If(Note(choice, matches), () => Execute(section.Body), () => From(index + 1));
        }

        switches[choice] = false;
        From(0);
        flow.Arrive(choice.ExitLabel, mark);
    }

    /// <summary>Every section ends by leaving, so going to one is the same as having its statements here.</summary>
    void GoToCase(IBranchOperation jump)
    {
        var section = switches.Keys.OfType<ISwitchOperation>().SelectMany(choice => choice.Cases)
            .FirstOrDefault(each => each.Clauses.Any(clause => SymbolEqualityComparer.Default.Equals(clause.Label, jump.Target)));
        if (section is null || !jumps.Add(jump))
        {
            cursor.Unsupported("Use a loop with a constant count, with break or continue.");
            flow.IsReached &= section is null;
            return;
        }

        Execute(section.Body);
        jumps.Remove(jump);
    }

    Value Note(IOperation choice, Value test)
    {
        switches[choice] |= test.Known is null;
        return test;
    }

    bool IsOpen(IOperation? choice) => choice is not null && switches.TryGetValue(choice, out var isOpen) && isOpen;

    /// <summary>
    /// Whether a throw is the "cannot happen" that C# asks for after the last case. The last case then takes its place.
    /// </summary>
    bool EndsOpenSwitch(IOperation thrown) => thrown.Parent switch
    {
        IConversionOperation or IBlockOperation { Operations.Length: 1 } => EndsOpenSwitch(thrown.Parent),
        ISwitchExpressionArmOperation { Pattern: IDiscardPatternOperation, Guard: null } arm => IsOpen(arm.Parent),
        ISwitchCaseOperation { Clauses.Length: 1 } section => IsDefault(section) && IsOpen(section.Parent),
        IBlockOperation block => IsOpen(block.Operations.TakeWhile(each => each != thrown).LastOrDefault()),
        _ => false,
    };

    static bool IsDefault(ISwitchCaseOperation section) => section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default);

    Value Match(Value value, IPatternOperation pattern, IOperation? guard) =>
        guard is null ? Match(value, pattern) : flow.AndAlso(Match(value, pattern), () => Evaluate(guard));

    Value Match(Value value, IPatternOperation pattern)
    {
        var outer = Enter(pattern);
        var input = TypeOf(pattern.InputType);
        var matches = pattern switch
        {
            IDiscardPatternOperation => graph.Boolean(true),
            IConstantPatternOperation constant => Equals(value, constant.Value),
            IRelationalPatternOperation relation => flow.AndAlso(
                IsPresent(value),
                () => arithmetic.Binary(relation.OperatorKind, Content(value), Evaluate(relation.Value), TypeOf(relation.Value))),
            INegatedPatternOperation negated => flow.Not(Match(value, negated.Pattern)),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => flow.AndAlso(
                Match(value, both.LeftPattern), () => Match(Narrow(value, TypeOf(both.RightPattern.InputType)), both.RightPattern)),
            IBinaryPatternOperation either => flow.OrElse(Match(value, either.LeftPattern), () => Match(value, either.RightPattern)),
            ITypePatternOperation test => HasType(value, input, TypeOf(test.MatchedType)),
            IDeclarationPatternOperation { MatchesNull: true } any => Name(any.DeclaredSymbol, value),
            IDeclarationPatternOperation test => flow.AndAlso(
                HasType(value, input, TypeOf(test.MatchedType)),
                () => Name(test.DeclaredSymbol, Narrow(value, TypeOf(test.MatchedType)))),
            IRecursivePatternOperation parts => flow.AndAlso(
                HasType(value, input, TypeOf(parts.MatchedType)), () => MatchParts(Narrow(value, TypeOf(parts.MatchedType)), parts)),
            _ => cursor.Unsupported("Test the elements one by one."),
        };
        Exit(outer);
        return matches;
    }

    Value MatchParts(Value value, IRecursivePatternOperation pattern)
    {
        var matches = Name(pattern.DeclaredSymbol, value);
        var parts = Parts(value, pattern.DeconstructSymbol as IMethodSymbol, pattern.DeconstructionSubpatterns.Length);
        for (var index = 0; index < parts.Count; index++)
        {
            matches = flow.AndAlso(matches, () => Match(parts[index], pattern.DeconstructionSubpatterns[index]));
        }

        foreach (var property in pattern.PropertySubpatterns)
        {
            matches = flow.AndAlso(matches, () => Match(About(Temporary(value), () => Evaluate(property.Member)), property.Pattern));
        }

        return matches;
    }

    Value Name(ISymbol? local, Value value)
    {
        if (local is not null)
        {
            frame.Declare(local, new(memory.Era, value));
        }

        return graph.Boolean(true);
    }

    Value Equals(Value value, IOperation constant)
    {
        var wanted = Evaluate(constant);
        return wanted is Scalar
            ? flow.AndAlso(IsPresent(value), () => AreEqual(Content(value), wanted))
            : AreEqual(value, wanted);
    }

    Value HasType(Value value, DataType declared, DataType wanted) => flow.ForEachCase(value, each => each switch
    {
        Reference reference when wanted != declared => graph.Boolean(types.Is(reference.Type, wanted)),
        Scalar or Compound { Type.IsNullable: false } => graph.Boolean(declared.Symbol.IsTupleType || types.Is(declared, wanted)),
        _ => IsPresent(each),
    });

    /// <summary>The value, given that it is a <paramref name="type"/>.</summary>
    Value Narrow(Value value, DataType type) =>
        type.IsNullable ? value
        : type.Symbol.IsValueType
            ? flow.ForEachCase(Only(value, each => each is not Reference other || other.Type == type) ?? value, Content)
        : Only(value, each => each is Reference reference && types.Is(reference.Type, type)) ?? value;

    /// <summary>A choice without the cases that the code has ruled out, or null if none is left.</summary>
    Value? Only(Value value, Func<Value, bool> keep)
    {
        cursor.Spend(1);
        if (value is not Choice choice)
        {
            return keep(value) ? value : null;
        }

        var (first, second) = (Only(choice.WhenTrue, keep), Only(choice.WhenFalse, keep));
        return first is null || second is null ? first ?? second : new Choice(choice.Condition, first, second);
    }
}
