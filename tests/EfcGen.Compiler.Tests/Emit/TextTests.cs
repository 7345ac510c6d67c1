using System.Globalization;
using CsCheck;
using EfcGen.Compiler.Emit.Text;

namespace EfcGen.Compiler.Tests.Emit;

public class TextTests
{
    [Fact]
    public void No_two_helpers_share_a_name() => Assert.Distinct(Compiler.Emit.C.CHelpers.Names);

    [Theory]
    [InlineData("i.Alpha", "i_alpha")]
    [InlineData("PIController", "pi_controller")]
    [InlineData("taps.3", "taps_3")]
    [InlineData("IDLE", "idle")]
    [InlineData("deltaT", "delta_t")]
    [InlineData("_speed__2", "speed_2")]
    [InlineData("_1", "n1")]
    [InlineData("_", "value")]
    [InlineData("ψ\u0302", "psi_hat")]
    [InlineData("ωRef", "omega_ref")]
    [InlineData("Δθ1", "delta_theta1")]
    [InlineData("größe", "gro_u00df_e")]
    [InlineData("Register", "register_")]
    [InlineData("interrupt", "interrupt_")]
    [InlineData("uint16_t", "uint16_t_")]
    public void A_C_sharp_name_becomes_a_legal_C_name(string name, string expected) => Assert.Equal(expected, Identifiers.ForC(name));

    [Fact]
    public void A_numbered_name_never_displaces_one_that_the_user_wrote() =>
        Assert.Equal(["x", "x_3", "x_2"], NameScope.Members(["x", "X", "x_2"]));

    [Fact]
    public void No_text_can_end_a_comment_or_open_one() =>
        Gen.String[Gen.Char["*/?\\ \n\u2028·±ψ"], 0, 12].Sample(
            text => Assert.DoesNotMatch(@"\*/|/\*|//|\?\?|\\|[^ -~]", Ascii.Comment(text)), seed: "0000000000a1", threads: 1);

    [Fact]
    public void Numbers_read_back_exactly_and_a_rounded_bound_is_still_a_bound() =>
        Gen.Double[1e-300, 1e300].Sample(
            value =>
            {
                Assert.Equal(-value, double.Parse(Numbers.Real(-value), CultureInfo.InvariantCulture));
                Assert.InRange(Numbers.RoundedUp(value), value, value * 1.001);
            },
            seed: "0000000000a1",
            threads: 1);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void Output_is_the_same_in_every_locale(string locale)
    {
        var (expected, before) = (AwkwardDesigns.Named("Names").Loaded.Compiled, CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new(locale);
        try
        {
            var actual = TestDesign.CompileAll(AwkwardDesigns.Source).Single(design => design.Loaded.Name == "Names").Loaded.Compiled;
            Assert.Equal([.. expected.Files, expected.Twins], [.. actual.Files, actual.Twins]);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
