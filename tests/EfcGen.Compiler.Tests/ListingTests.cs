using EfcGen.Compiler.Emit.Listings;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Tests.Proof;

namespace EfcGen.Compiler.Tests;

/// <summary>The programs' text forms and verifiers, and passes as text.</summary>
public class ListingTests
{
    static readonly Design Lag = Designs.Read(Designs.Class(
        "double y; public double Step([Input(2)] double u) { y += 0.25 * (u - y); return y; }"));

    [Fact]
    public void The_Real_program_is_listed_with_its_ranges() => Assert.Equal(
        """
        input u real in [-2, 2]
        state y real = 0 in [-2, 2]
        step:
          n1 = state real y in [-2, 2]
          n2 = input real u in [-2, 2]
          n3 = subtract real n2, n1 in [-4, 4]
          n4 = multiply real 0.25, n3 in [-1, 1]
          n5 = add real n1, n4 in [-2, 2]  // y += 0.25 * (u - y)
          next y = n5
          output result = n5

        """,
        RealText.Of(Lag, RangeAnalysis.Run(Lag)));

    [Fact]
    public void The_verifier_refuses_a_Real_program_that_is_broken()
    {
        var sum = Lag.Nodes[^1];
        Design Ending(Node last) => Lag with { Nodes = [.. Lag.Nodes.SkipLast(1), last] };

        Assert.Null(DesignVerifier.FaultOf(Lag));
        Assert.EndsWith("is out of order", DesignVerifier.FaultOf(Ending(new(sum.Id, Op.Negate, Kind.Real, [sum], sum.Origin))),
            StringComparison.Ordinal);
        Assert.EndsWith("wrong operands", DesignVerifier.FaultOf(Ending(new(sum.Id, Op.Add, Kind.Real, [sum[0]], sum.Origin))),
            StringComparison.Ordinal);
        Assert.EndsWith("does not exist", DesignVerifier.FaultOf(Lag with { Inputs = [] }), StringComparison.Ordinal);
        Assert.Equal(
            "'y' has no node of the design", DesignVerifier.FaultOf(Ending(new(sum.Id, Op.Add, Kind.Real, sum.Operands, sum.Origin))));
    }

    [Fact]
    public void Idle_limits_are_dropped_and_others_stay()
    {
        var program = Listing.Read("""
            %0 = input i16 @0
            %1 = clamp i32 %0, -900, 900
            %2 = load i32 @0
            %3 = subtract i32 %1, %2
            %4 = shift_right i32 %3, 4
            %5 = add i32 %2, %4
            %6 = clamp i32 %5, -1000, 1000
            store i32 %6 @0
            """);

        Assert.Equal(
            """
            %0 = input i16 @0
            %1 = clamp i32 %0, -900, 900
            %2 = load i32 @0
            %3 = subtract i32 %1, %2
            %4 = shift_right i32 %3, 4
            %5 = add i32 %2, %4
            store i32 %5 @0
            """,
            Listing.Of(IdleClamps.Remove(program)));
    }
}
