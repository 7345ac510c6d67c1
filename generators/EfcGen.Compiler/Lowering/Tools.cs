using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>What makes the instructions of one routine.</summary>
internal sealed class Tools
{
    public Tools(Assembler code, Plan plan)
    {
        Code = code;
        Sums = new(code);
        Grid = new(code, Sums);
        Lookup = new(code, plan.Tables, plan.Budget.IsFinest || plan.Design.Nodes.Any(plan.Analysis.DecidesOnCounts));
        Elementary = new(code, Sums, Grid, Lookup);
    }

    public Assembler Code { get; }

    public Sums Sums { get; }

    public Grid Grid { get; }

    public Lookup Lookup { get; }

    public Elementary Elementary { get; }
}
