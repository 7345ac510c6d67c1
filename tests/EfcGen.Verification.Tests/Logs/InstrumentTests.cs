using EfcGen.Verification.Logs;
using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

/// <summary>Our own signals, in the shapes that instruments save.</summary>
public class InstrumentTests
{
    static readonly LogOptions Channels = Options("i_alpha=CH1 i_beta=CH2 v_alpha=CH3 v_beta=CH4", "i=1");

    [Fact]
    public void Tektronix_has_a_preamble_and_negative_times() => Read(
        Text(
            "Model,MDO3024\nFirmware Version,1.30\n\nHorizontal Units,S,,,\nSample Interval,0.0001,,,\nProbe Attenuation,1,1,100,100\n"
            + "Vertical Units,A,A,V,V\nVertical Offset,0,0,0,0\nLabel,,,,\nTIME,CH1,CH2,CH3,CH4",
            cells: (r, _) => [r[0] - 0.002, .. r.Skip(1)]).ReplaceLineEndings("\r\n"),
        Channels).AssertClean();

    [Fact]
    public void Rigol_counts_its_rows_and_keeps_the_interval_among_the_units()
    {
        var text = Text(
            "X,CH1,CH2,CH3,CH4,Start,Increment,\nSequence,Volt,Volt,Volt,Volt,-2.0e-03,1.000000e-04",
            cells: (r, k) => [k, .. r.Skip(1), ""]);
        Read(text, Channels).AssertClean();
        AssertRefused(() => Read(text.Replace("1.000000e-04", "2e-4"), Channels), "5000 Hz", "10000 Hz");
        AssertRefused(() => Read(text, signals: [new("x")]), "no column for x");
    }

    [Fact]
    public void Siglent_names_the_time_only_by_its_unit() => Read(
        Text("Record Length,Analog:40\nVertical Scale,CH1:2.00,,,\nHorizontal Units,us,,,\nSource,CH1,CH2,CH3,CH4\nSecond,Volt,Volt,Volt,Volt")
            .Replace("\n0", "\n 0"),
        Channels).AssertClean();

    [Fact]
    public void PicoScope_localises_names_and_decimals_and_a_probe_s_volts_are_reported()
    {
        var text = Text(
            "Dauer\tKanal A\tKanal B\tKanal C\tKanal D\n(ms)\t(V)\t(mV)\t(V)\t(V)\n",
            "\t",
            (r, _) => [r[0] * 1e3, r[1], r[2] * 1e3, r[3], r[4]]);
        var reading = Read(text.Replace('.', ','), Options("i_alpha=Kanal_A i_beta=kanalb v_alpha=4 v_beta=5")).AssertTruth();
        Assert.Equal(10_000, reading.SampleRate!.Value, 1e-3);
        Assert.Equal(2, reading.Warnings.Count(warning => warning.Contains("1 A per volt")));
    }

    [Fact]
    public void LabView_calls_the_time_X_Value() => Read(
        Text("LabVIEW Measurement\t\nChannels\t4\t\t\t\t\n***End_of_Header***\t\nX_Value\tIalpha\tIbeta\tUalpha\tUbeta\tComment", "\t"))
        .AssertClean();

    [Fact]
    public void Campbell_gives_its_dates_a_unit_that_is_none() => Read(Text(
        "TOA5,Bench,CR6\nTIMESTAMP,RECORD,i_alpha,i_beta,v_alpha,v_beta\nTS,RN,mA,Amps,Volts,Volts",
        cells: (r, k) => [$"\"2024-05-06 07:08:09.{k:D4}\"", k, r[1] * 1e3, .. r.Skip(2)])).AssertClean();

    [Fact]
    public void Graphtec_sets_the_sign_apart_from_the_digits() =>
        Read(Text(Titles, format: "+  0.0000000;-  0.0000000")).AssertClean();

    [Fact]
    public void A_microcontroller_writes_counts_and_ticks()
    {
        var text = Text("Timestamp;a;b;ua;ub", ";", (r, k) =>
        [
            100 * k,
            .. Phases(r[1], r[2]).Take(2).Select(i => Math.Round((double)i * 2048)),
            .. r[3..].Select(v => Math.Round(v * 100)),
        ]);
        var reading = Read(text, Options("i_a=a i_b=b v_alpha=ua v_beta=ub", "a=4.8828125e-4 b=4.8828125e-4 v=0.01"))
            .AssertTruth(0.005);
        Assert.Contains("read in us", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void Simulink_writes_neither_names_nor_time()
    {
        var text = Text("", cells: (r, _) => [0, .. r.Skip(1)]);
        Assert.Contains(
            "no time column", Assert.Single(Read(text, Options("i_alpha=2 i_beta=3 v_alpha=4 v_beta=5")).AssertTruth().Warnings));
        Read("Run 7\n" + text, Options("i_alpha=2 i_beta=3 v_alpha=4 v_beta=5") with { SampleRate = 10_000 }).AssertClean();
    }

    [Fact]
    public void Vesc_Tool_writes_phases_and_an_angle_in_degrees()
    {
        var text = Text(
            "T;I1;I2;I3;V1;V2;V3;I_tot;V_zero;Phase",
            ";",
            (r, _) => [r[0], .. Phases(r[1], r[2]), .. Phases(r[3], r[4], 24), 5, 24, 90, ""]).TrimEnd();
        Read(text).AssertClean();
        Assert.Equal(Math.PI / 2, Read(text, signals: [new("theta", IsAngle: true)]).Rows[0][0], 1e-12);
    }
}
