using System.Text.RegularExpressions;
using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Emit.Listings;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Tests.Proof;

/// <summary>Faults that lowering could have, each put into the listing of a program that is proven without it.</summary>
public class PlantedFaultTests
{
    const string Lag = "x += 0.01 * (u - x); return x;";
    const string Limited = "x = Clamp(x + 0.1 * u, -1, 1); return x;";
    const string Squashed = "return Clamp(u * v, -0.5, 0.5);";
    const string Turning = "a += Angle.FromRadians(2.7 * u); return a.Sin;";
    const string Product = @"(%\d+) = multiply i32 (%\d+), (%\d+)$";
    const string Wrap = "the design gives no reason";
    const string Saturation = "that the design does not give";

    /// <summary>The design, a pattern in its listing, what replaces that, and what the proof must then say.</summary>
    static readonly Dictionary<string, (string Body, string Find, string Plant, string Says)> Faults = new()
    {
        ["a product that overflows"] = (Squashed, Product, "%999 = shift_left i32 $2, 8\n$1 = multiply i32 %999, $3", "fits"),
        ["a product merely marked as wrapping"] = (Squashed, Product, Overflowing(""), Wrap),
        ["the same, called an angle"] = (Squashed, Product, Overflowing(" because angle {product} lsb 1.4629180792671596e-9"), Wrap),
        ["the same, called an integer"] = (Squashed, Product, Overflowing(" because integer {product}"), Wrap),
        ["the same, called a guard"] = (Squashed, Product, Overflowing(" because guard {product}"), Wrap),
        ["the same, called a function's own wrap"] = (Squashed, Product, Overflowing(" because function {product}"), Wrap),
        ["an angle whose word is not a whole turn"] = (Turning, @"(because angle n\d+ lsb) \S+", "$1 1e-9", Wrap),
        ["a wrap of an angle's sum that is then scaled down"] =
            (Turning, @"(%\d+) = (add i32 .* wraps)$", "%999 = $2\n$1 = shift_right i32 %999, 1", Wrap),
        ["a guard that holds a lag at 0.536"] =
            (Lag, @"(clamp i32 %\d+, -\d+), \d+ (because guard)", "$1, 575525618 $2", "cuts into the range of 'x'"),
        ["the same, called the design's own limit"] =
            (Lag, @"(clamp i32 %\d+, -\d+), \d+ because guard", "$1, 575525618 because limit", Saturation),
        ["the same, called unseen"] = (Lag, @"(clamp i32 %\d+, -\d+), \d+ because guard", "$1, 575525618 because unseen", Saturation),
        ["the same, called a step of a function"] =
            (Lag, @"(clamp i32 %\d+, -\d+), \d+ because guard", "$1, 575525618 because function", Saturation),
        ["the same, called a port"] = (Lag, @"(clamp i32 %\d+, -\d+), \d+ because guard", "$1, 575525618 because port", Saturation),
        ["a limit that is tighter than the design's"] = (Limited, @"(clamp i32 %\d+, -\d+), \d+ (because limit)", "$1, 1000000 $2", Saturation),
        ["an input that is cut short"] = ("return p;", @"(max i32 %\d+), 0 (because port)", "$1, 100 $2", Saturation),
        ["an output that saturates early"] = ("return u * v;", "32767 because port", "30000 because port", Saturation),
    };

    public static TheoryData<string> Names => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_proof_rejects(string name)
    {
        var (body, find, plant, says) = Faults[name];
        var program = Sketch.Lower(body, NumberFormat.Q15, "Angle a;");
        var listing = Listing.Of(program);
        var product = RealText.NameOf(program.Design.Nodes.Last(node => node.Op is Op.Multiply or Op.Input));
        var planted = new Regex(find, RegexOptions.Multiline)
            .Replace(listing, plant.Replace("{product}", product, StringComparison.Ordinal), 1);

        Assert.Null(Prover.FaultOf(Listing.Read(listing, program)));
        Assert.True(planted != listing, listing);
        Assert.Contains(says, Prover.FaultOf(Listing.Read(planted, program))?.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0xFF, true)]
    [InlineData(0x1FF, false)]
    public void A_mask_may_keep_the_bits_that_a_wrap_leaves_right(int mask, bool isProven)
    {
        var program = Listing.Read($"""
            %0 = input i16 @0
            %1 = multiply i32 %0, 1000003 wraps
            %2 = shift_right i32 %1, 24
            %3 = and i32 %2, {mask}
            store i32 %3 @0
            """);

        Assert.Equal(isProven, Prover.FaultOf(program) is null);
    }

    [Fact]
    public void A_limit_that_gives_no_reason_is_listed_in_the_header()
    {
        var program = Sketch.Lower("return u * v;", NumberFormat.Q15);
        var planted = Listing.Read(Regex.Replace(Listing.Of(program), "32767 because port.*", "30000"), program);
        static string Header(IntegerProgram printed) => Emitter.PrintC(Selector.Select(printed))[0].Text;

        Assert.DoesNotContain("Guards", Header(program), StringComparison.Ordinal);
        Assert.Contains(" *   a value in between\n", Header(planted), StringComparison.Ordinal);
    }

    /// <summary>It is halved afterwards, so that no sum overflows, and the wrap is the only fault.</summary>
    static string Overflowing(string reason) =>
        $"%999 = shift_left i32 $2, 8\n%998 = multiply i32 %999, $3 wraps{reason}\n$1 = shift_right i32 %998, 1";
}
