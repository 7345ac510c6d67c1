using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Tests.Lowering;

public class RewriteTests
{
    [Theory]
    [InlineData("r * r - x.NormSquared")]
    [InlineData("r * r - x.Norm * x.Norm")]
    [InlineData("r * r - x.Alpha * x.Alpha - x.Beta * x.Beta")]
    [InlineData("x.NormSquared - 0.49")]
    public void A_difference_of_squares_is_factored_where_the_length_is_at_hand(string difference)
    {
        var design = Designs.Read(Designs.Class($$"""
            AlphaBeta x = new(0.3, 0.4);
            public double Step([Input(1)] double r) { var length = x.Norm; x = (x + ({{difference}}) * x).Clamp(1); return length; }
            """));

        var factored = Factoring.Apply(design);

        Assert.DoesNotContain(factored.Nodes, node => node.Op == Op.Multiply && node[0] == node[1]);
        AssertSameOutputs(design, factored);
    }

    static void AssertSameOutputs(Design original, Design rewritten)
    {
        var (before, after) = (new Evaluator(original), new Evaluator(rewritten));
        foreach (var input in new[] { 0.2, -0.9, 0.6, 0.1, 1 })
        {
            Assert.Equal(before.Step([input])[0], after.Step([input])[0], 1e-12);
        }
    }
}
