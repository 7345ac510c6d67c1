using EfcGen.Verification.Logs;
using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

public class ColumnTests
{
    static readonly LogSignal[] Theta = [new("theta", IsAngle: true)];

    [Theory]
    [InlineData("T,I_ALPHA,I_BETA,V_ALPHA,V_BETA")]
    [InlineData("Time,Ialpha,Ibeta,Ualpha,Ubeta")]
    [InlineData("Zeit,Iα,Iβ,Uα,Uβ")]
    [InlineData("time (s),I alpha (A),I beta (A),u_alpha (V),u_beta (V)")]
    [InlineData("t_s,i_alpha_A,i_beta_A,v_alpha_V,v_beta_V")]
    [InlineData("t/s,i.Alpha / A,i.Beta / A,v.Alpha in V,v.Beta in V")]
    [InlineData("Timestamp,Current Alpha,Current Beta,alpha voltage,beta voltage")]
    [InlineData("t（s）,foc.i_alpha,foc.i_beta,foc.u_alpha [V],foc.u_beta [V]")]
    public void Usual_names_are_known(string header) => Read(Text(header)).AssertClean();

    [Theory]
    [InlineData("t [µs],i_alpha [mA],i_beta [mA],v_alpha [kV],v_beta [kV]")]
    [InlineData("t [μs],i_alpha (mA),i_beta (mA),v_alpha{kV},v_beta{kV}")]
    [InlineData("T_US,I_ALPHA_MA,I_BETA_MA,V_ALPHA_KV,V_BETA_KV")]
    [InlineData("micros,i_alpha/mA,i_beta/mA,v_alpha kV,v_beta kV")]
    public void Units_in_the_names_are_converted(string header) =>
        Read(Text(header, cells: (r, _) => [r[0] * 1e6, r[1] * 1e3, r[2] * 1e3, r[3] / 1e3, r[4] / 1e3])).AssertClean();

    [Theory]
    [InlineData("t,i_a,i_b,i_c,v_a,v_b,v_c")]
    [InlineData("t,Ia [A],Ib [A],Ic [A],Ua [V],Ub [V],Uc [V]")]
    [InlineData("t,Iu,Iv,Iw,Uu,Uv,Uw")]
    [InlineData("t,I(a),I(b),I(c),V(a),V(b),V(c)")]
    [InlineData("t,Phase A current,Phase B current,Phase C current,Van,Vbn,Vcn")]
    public void Three_phases_give_alpha_and_beta_whatever_their_common_part(string header) =>
        Read(Text(header, cells: (r, _) => [r[0], .. Phases(r[1], r[2]), .. Phases(r[3], r[4], common: 150)])).AssertClean();

    [Theory]
    [InlineData("i_a i_b i_c v_a v_b v_c", "Ia,Ib,Ic,Ua,Ub,Uc")]
    [InlineData("i_a i_b i_c v_a v_b v_c", "I1,I2,I3,V1,V2,V3")]
    [InlineData("ia ib ic ua ub uc", "Iu,Iv,Iw,Vu,Vv,Vw")]
    [InlineData("current_a current_b current_c u_a u_b u_c", "i_a,i_b,i_c,Phase A voltage,Phase B voltage,Phase C voltage")]
    public void Inputs_that_are_phases_have_the_usual_names_and_are_scaled_as_a_vector(string inputs, string header) => Assert.Equal(
        [10, 20, 30, 4, 5, 6],
        Read($"{header}\n1,2,3,4,5,6\n", Options(scale: "i=10"), [.. inputs.Split(' ').Select(name => new LogSignal(name))]).Rows[0]);

    [Fact]
    public void Voltages_between_phases_give_alpha_and_beta() => Read(Text("t,i_alpha,i_beta,v_ab,v_bc", cells: (r, _) =>
        Phases(r[3], r[4]) is [double a, double b, double c] ? [r[0], r[1], r[2], a - b, b - c] : [])).AssertClean();

    [Fact]
    public void The_currents_in_a_delta_are_not_taken_for_differences_of_phases() =>
        AssertRefused(() => Read(Text("t,i_ab,i_bc,v_alpha,v_beta")), "no column for i_alpha, i_beta");

    [Theory]
    [InlineData("ia,ib", 0, 1)]
    [InlineData("ia,ic", 0, 2)]
    [InlineData("ib,ic", 1, 2)]
    public void Two_shunts_are_taken_to_sum_to_zero_with_the_third(string names, int first, int second)
    {
        var text = Text(
            $"t,{names},v_alpha,v_beta", cells: (r, _) => [r[0], Phases(r[1], r[2])[first], Phases(r[1], r[2])[second], r[3], r[4]]);
        Assert.Contains("sum to zero", Assert.Single(Read(text).AssertTruth().Warnings));
    }

    [Fact]
    public void Two_voltages_may_be_phases_or_axes_until_they_are_mapped()
    {
        var text = Text("t,i_alpha,i_beta,va,vb");
        AssertRefused(() => Read(text), "'va'", "--map v_a=4,v_b=5", "--map v_alpha=4,v_beta=5");
        Read(text, Options("v_alpha=4 v_beta=5")).AssertClean();
    }

    [Theory]
    [InlineData("i_alpha=0.01 i_beta=0.01 v_alpha=0.5 v_beta=0.5", "i_alpha=2048 i_beta=2048")]
    [InlineData("adc1=0.01 ADC2=0.01 4=0.5 5=0.5", "adc1=2048 adc2=2048")]
    [InlineData("i=0.01 u=0.5", "i_*=2048")]
    [InlineData("*=0.5 i=0.01", "*=2048 v=0")]
    public void Counts_are_scaled_by_input_by_column_or_by_vector(string scale, string offset) => Read(
        Text("t,adc1,adc2,pwm1,pwm2", cells: (r, _) => [r[0], 2048 + r[1] * 100, 2048 + r[2] * 100, r[3] * 2, r[4] * 2]),
        Options("i_alpha=adc1 Ibeta=ADC2 pwm1=v_alpha v_beta=5", scale, offset)).AssertClean();

    [Fact]
    public void A_map_can_swap_columns_and_their_scales_go_with_the_inputs() => Read(
        Text(Titles, cells: (r, _) => [r[0], r[2], -r[1], r[3], r[4]]),
        Options("i_alpha=i_beta i_beta=i_alpha", "i_alpha=-1")).AssertClean();

    [Fact]
    public void An_input_s_own_name_wins_over_an_alias() =>
        Read(Text("u_alpha,T," + Titles, cells: (r, k) => [7, 25 - k % 2, .. r])).AssertClean();

    [Fact]
    public void A_missing_column_is_named_with_those_that_were_found() =>
        AssertRefused(() => Read(Text("t,i_alpha,i_beta,v_alpha,vq")), "no column for v_beta", "'v_alpha', 'vq'", "--map v_beta=");

    [Theory]
    [InlineData("t,i_alpha,i_alpha,v_alpha,v_beta", "", "", "--map i_alpha=2")]
    [InlineData("t,i_alpha [counts],i_beta,v_alpha,v_beta", "", "", "--scale i_alpha=")]
    [InlineData("t,i_alpha [V],i_beta,v_alpha,v_beta", "", "", "--scale i_alpha=")]
    [InlineData("t,i_alpha [furlong],i_beta,v_alpha,v_beta", "", "", "'furlong'")]
    [InlineData(Titles, "i_gamma=2", "", "'i_gamma'")]
    [InlineData(Titles, "i_alpha=CH9", "", "no such column")]
    [InlineData(Titles, "i_alpha=0", "", "count from 1")]
    [InlineData(Titles, "", "current_q=2", "'current_q'")]
    [InlineData(Titles, "", "i=0", "not 0")]
    [InlineData("", "", "", "no header")]
    public void What_a_log_leaves_open_is_refused_with_the_option_that_settles_it(
        string header, string map, string scale, string hint) =>
        AssertRefused(() => Read(Text(header), Options(map, scale)), hint);

    [Fact]
    public void An_optional_signal_may_be_missing() =>
        Assert.Equal([1, double.NaN], Read("x\n1\n", signals: [new("x"), new("theta", IsAngle: true, IsOptional: true)]).Rows[0]);

    [Theory]
    [InlineData("angle [°],y\n180,0\n")]
    [InlineData("theta_deg,y\n180,0\n")]
    [InlineData("θ,y\n3.141592653589793,0\n")]
    public void An_angle_comes_in_radians(string text) => Assert.Equal(Math.PI, Read(text, signals: Theta).Rows[0][0], 1e-12);

    [Fact]
    public void An_angle_without_a_unit_that_wraps_as_degrees_do_is_refused() =>
        AssertRefused(() => Read("theta\n350\n355\n0\n", signals: Theta), "line 4", "pi/180");

    [Fact]
    public void A_speed_is_converted_only_where_the_input_has_a_unit()
    {
        Assert.Equal(Math.Tau, Read("speed [rpm]\n60\n", signals: [new("speed", "rad/s")]).Rows[0][0], 1e-12);
        AssertRefused(() => Read("speed [rpm]\n60\n", signals: [new("speed")]), "--scale speed=");
    }
}
