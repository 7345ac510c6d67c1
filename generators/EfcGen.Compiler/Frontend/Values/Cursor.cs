using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Compiler.Frontend.Values;

/// <summary>Where in the source the reading is, what it has refused so far, and how much work it has done.</summary>
internal sealed class Cursor(SyntaxNode start, CancellationToken cancellation)
{
    readonly Dictionary<(SyntaxNode, SyntaxNode), Origin> origins = [];
    long work;

    /// <summary>The expression or statement being read.</summary>
    public SyntaxNode At { get; set; } = start;

    /// <summary>Inside shipped code, the user's call that led there.</summary>
    public SyntaxNode? UsersCall { get; set; }

    /// <summary>
    /// Inside an operator of the shipped value types, its use, which says more than <c>left.Alpha + right.Alpha</c>.
    /// </summary>
    public SyntaxNode? Operator { get; set; }

    /// <inheritdoc cref="Origin.IsBeyondFirstPass"/>
    public bool IsBeyondFirstPass { get; set; }

    public List<Problem> Problems { get; } = [];

    public Origin Origin
    {
        get
        {
            var (place, text) = (UsersCall ?? At, Operator ?? At);
            if (!origins.TryGetValue((place, text), out var origin))
            {
                origin = origins[(place, text)] = new(Spelling.PlaceOf(place.GetLocation()), Spelling.TextOf(text));
            }

            return IsBeyondFirstPass ? origin with { IsBeyondFirstPass = true } : origin;
        }
    }

    /// <summary>Whether the project asks C# to check all integer arithmetic.</summary>
    public bool ChecksOverflow { get; init; }

    /// <summary>What the nearest <c>checked</c> or <c>unchecked</c> round the expression says, or else the project.</summary>
    public Intent Intent => At.AncestorsAndSelf().FirstOrDefault(node => node is CheckedExpressionSyntax or CheckedStatementSyntax) switch
    {
        null => ChecksOverflow && UsersCall is null ? Intent.Checked : Intent.Unstated,
        var context => context.GetFirstToken().IsKind(SyntaxKind.CheckedKeyword) ? Intent.Checked : Intent.Wraps,
    };

    public string Text => Origin.Text;

    public Value Refuse(Rule rule, string message) => Refuse(rule, Origin.Place, message);

    public Value Refuse(Rule rule, Place? place, string message) => Refuse([new(rule, place, message)]);

    public Value Refuse(IEnumerable<Problem> problems)
    {
        // A loop meets the same fault on each turn. The members of one port share a place, so they differ by their messages.
        Problems.AddRange(problems.Where(problem => !Problems.Exists(other =>
            other.Rule == problem.Rule && other.Place == problem.Place
                && (other.Message == problem.Message || problem.Rule == Rules.Throws))));
        return Value.Unknown;
    }

    public Value Unsupported(string remedy = "Write it with arithmetic, branches, loops, arrays and methods.") =>
        Refuse(Rules.Unsupported, $"'{Text}' is not part of the design language. {remedy}");

    /// <summary>Refuses what the plain C# would throw on.</summary>
    public Value Throws(string cause) => Refuse(Rules.Throws, $"'{Text}' throws: {cause}. Change the values that lead there.");

    /// <summary>A whole number that the shape of the design depends on, or null once it has been refused.</summary>
    public int? RequireKnown(Value value, string what)
    {
        if (value is not Unusable && value.Known is null)
        {
            Refuse(Rules.BuildTimeOnly, $"In '{Text}', {what} changes while the design runs. Make it a constant.");
        }

        return value.Known is { } known ? (int)Math.Max(int.MinValue, Math.Min(known, int.MaxValue)) : null;
    }

    public void RequireLength(double length)
    {
        if (length > Limits.ArrayLength)
        {
            throw Stop(Rules.TooLarge, $"'{Text}' has more than {Limits.ArrayLength} elements. Use a shorter array.");
        }
    }

    public void Spend(int amount)
    {
        cancellation.ThrowIfCancellationRequested();
        if ((work += amount) > Limits.Work)
        {
            throw Stop(
                Rules.TooLarge,
                $"Reading the design took more than {Limits.Work} operations, and had got to '{Text}'. "
                + "Shorten its loops and tables.");
        }
    }

    /// <summary>A refusal after which reading cannot go on.</summary>
    public RefusalException Stop(Rule rule, string message) => new([.. Problems, new(rule, Origin.Place, message)]);
}
