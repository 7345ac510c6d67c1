namespace EfcGen.Compiler.Tests.Widths;

public class UnreachedModeTests
{
    [Fact]
    public void Speed_keeps_the_values_of_a_mode_that_the_build_never_reaches()
    {
        var twin = TestDesign.Compile("""
            [FixedPoint(Formats = Format.Q15, Optimize = Optimize.Speed)]
            public partial class Late
            {
                int count;
                public double Step([Input(1)] double x)
                {
                    count = System.Math.Min(count + 1, 200_000);
                    return count == 200_000 ? System.Math.Sqrt(1.1 - x * x) : x;
                }
            }
            """).Twin(Format.Q15);
        var y = new double[1];
        for (var k = 0; k < 200_000; k++)
        {
            twin.Run([0], y);
        }

        Assert.All([-0.9, -0.3, 0, 0.6, 1], x =>
        {
            twin.Run([x], y);
            Assert.Equal(Math.Sqrt(1.1 - x * x), y[0], 0.02);
        });
    }
}
