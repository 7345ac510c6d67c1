using EfcGen.Verification.Logs;
using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

/// <summary>Instruments' settings above, below and beside the names. Every log here has its currents in mA.</summary>
public class SettingsTests
{
    static readonly LogOptions Channels = Options("i_alpha=CH1 i_beta=CH2 v_alpha=CH3 v_beta=CH4");

    [Theory]
    [InlineData( // Yokogawa
        "\"Model\",\"DL950\"\n\"TraceName\",\"CH1\",\"CH2\",\"CH3\",\"CH4\"\n\"BlockSize\",40,40,40,40\n\"Time\",10:11:12,10:11:12,10:11:12,10:11:12\n"
        + "\"VUnit\",\"mA\",\"mA\",\"V\",\"V\"\n\"HResolution\",1e-4,1e-4,1e-4,1e-4\n\"HUnit\",\"s\",\"s\",\"s\",\"s\"\n\"VMaxData\",9,9,9,9")]
    [InlineData( // Keysight Infiniium
        ",CH1,CH2,CH3,CH4\nRevision:,0,0,0,0\nPoints:,40,40,40,40\nXInc:,1.0E-04,1.0E-04,1.0E-04,1.0E-04\nYUnits:,mA,mA,Volt,Volt\nData:,,,,")]
    [InlineData( // LabVIEW
        "LabVIEW Measurement,\nTime,10:11:12.5\n***End_of_Header***,\nChannels,4,,,,\nTime,10:11:12.5,10:11:12.5,10:11:12.5,10:11:12.5,\n"
        + "Y_Unit_Label,mA,mA,Volts,Volts,\nX_Dimension,Time,Time,Time,Time,\nX0,0.0E+0,0.0E+0,0.0E+0,0.0E+0,\n"
        + "Delta_X,0.000100,0.000100,0.000100,0.000100,\n***End_of_Header***,,,,,\nX_Value,CH1,CH2,CH3,CH4,Comment")]
    [InlineData("#Sample rate: 10 kHz\n#Units: mA, mA, V, V\n,CH1,CH2,CH3,CH4")]
    [InlineData("Sample interval (ms),0.1\nCH1 in mA, CH2 in mA\n,CH1,CH2,CH3,CH4")]
    public void Without_a_time_column_the_settings_give_the_rate_and_the_units(string header)
    {
        var text = Text(header, cells: (r, _) => ["", r[1] * 1e3, r[2] * 1e3, r[3], r[4]]);
        Read(text, Channels).AssertClean();
        Read(text, Options("i_alpha=2 i_beta=3 v_alpha=4 v_beta=5")).AssertClean();
        AssertRefused(() => Read(text, Channels, rate: 8000), "10000 Hz", "8000 Hz", "--resample", "the setting on line");
    }

    [Theory]
    [InlineData("Horizontal Units,ms,,,\nVertical Units,mA,mA,V,V\nVertical Scale,1,1,1,1\nTIME,CH1,CH2,CH3,CH4")]
    [InlineData("Channel,CH1,,Channel,CH2,,Channel,CH3,,Channel,CH4\n"
        + "Vertical Units,mA,,Vertical Units,mA,,Vertical Units,V,,Vertical Units,V\nTime (ms),CH1,CH2,CH3,CH4")]
    [InlineData("Vertical Units,CH1:mA CH2:mA CH3:V CH4:V\nt_ms,CH1,CH2,CH3,CH4")]
    [InlineData("time_boot_ms,CH1,CH2,CH3,CH4\nUnit,mA,mA,V,V")]
    [InlineData("t,CH1,CH2,CH3,CH4\n# units: ms, mA, mA, V, V")]
    [InlineData("LECROYHDO4104,1,Waveform\nSegments,1,SegmentSize,40\n#1,01-Jan-2024 00:00:00,0\nTime [ms],CH1 (mA),CH2 (mA),CH3,CH4")]
    public void Units_among_the_settings_are_applied(string header) =>
        Read(Text(header, cells: (r, _) => [r[0] * 1e3, r[1] * 1e3, r[2] * 1e3, r[3], r[4]]), Channels).AssertClean();

    [Fact]
    public void Settings_beside_the_first_rows_name_the_channels_and_cost_no_row()
    {
        static string Beside(int row, string source, string unit) =>
            new[] { "Record Length,40,", "Sample Interval,1e-4,s", ",,", $"Source,{source},", $"Vertical Units,{unit},", "Yzero,0," }
                .ElementAtOrDefault(row) ?? ",,";
        var text = Text("", cells: (r, k) =>
            Enumerable.Range(1, 4)
                .SelectMany(n => new object[] { Beside(k, $"CH{n}", n < 3 ? "mA" : "V"), r[0], r[n] * (n < 3 ? 1e3 : 1), "" }));
        Read(text, Channels).AssertClean();
    }

    [Fact]
    public void A_number_that_is_also_another_column_s_name_is_ambiguous()
    {
        var text = Text("x-axis,1,2,3,4\nsecond,mA,mA,Volt,Volt", cells: (r, _) => [r[0], r[1] * 1e3, r[2] * 1e3, r[3], r[4]]);
        AssertRefused(() => Read(text, Options("i_alpha=1 i_beta=2 v_alpha=3 v_beta=4")), "ambiguous", "#2", "#1");
        Read(text, Options("i_alpha=#2 i_beta=#3 v_alpha=#4 v_beta=#5")).AssertClean();
    }

    [Theory]
    [InlineData("adc[0]")]
    [InlineData("adc[1]")]
    [InlineData("I(L1)")]
    [InlineData("Iabc(2)")]
    [InlineData("V(m)")]
    [InlineData("Ix(U1:OUT)")]
    public void A_bracket_that_holds_no_unit_is_part_of_the_name(string title)
    {
        var reading = Read($"t,adc[2],{title}\n0,7,1.5\n", Options($"x={title}"), [new LogSignal("x", "A")]);
        Assert.Equal((1.5, 0), (reading.Rows[0][0], reading.Warnings.Count));
    }

    [Theory]
    [InlineData("ms_today", "36000{0:000}")]
    [InlineData("TimeUS", "{0}000")]
    [InlineData("seconds_elapsed", "0.{0:000}")]
    [InlineData("Logger uptime [ms]", "{0}")]
    [InlineData("when", "02.01.2024 10:11:12.{0:000}")]
    [InlineData("when", "1/2/2024 1:11:12.{0:000} PM")]
    public void A_slow_log_is_noticed_under_any_name_of_its_time(string title, string stamp) => AssertRefused(
        () => Read($"x;{title}\n" + string.Concat(Enumerable.Range(0, 20).Select(k => $"1;{string.Format(null, stamp, 50 * k)}\n")),
            signals: [new("x")]),
        "at 20 Hz",
        "10000 Hz");
}
