using System.Text.Json.Nodes;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Scaffolding;
using EfcGen.Tooling.Simulating;

namespace EfcGen.Tooling.Tests.Scaffolding;

public sealed class NewTests : IDisposable
{
    const string Inverter = "--rate 16000 --max-current 3.3 --max-voltage 400";
    const string Fan = "--r 4.7 --l 11e-3 --flux 0.09 " + Inverter;
    const string Drone = "--r-line 0.12 --l-line 30e-6 --kv 920 --pole-pairs 7 --rate 25000 --max-current 40 --max-voltage 16";
    const string Gimbal = "--r 5.6 --l 2e-3 --kv 100 --pole-pairs 11 --rate 20000 --max-current 2 --max-voltage 12";

    readonly TempFolder folder = new();

    public static TheoryData<string> Observers { get; } = [.. NewProject.Observers.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Observers))]
    public void Each_observer_gives_a_design_that_follows_its_motor(string observer)
    {
        Assert.Equal(0, New("Fan", $"{Fan} --observer {observer}").ExitCode);

        Assert.InRange((double)Simulate("--rig ideal")["rmse"]!, 0, 0.05);
    }

    [Theory]
    [InlineData(Fan + " --pole-pairs 5", 2500)]
    [InlineData(Drone, 2500)]
    [InlineData(Gimbal, 400)]
    public void The_whole_drive_starts_its_motor(string motor, int rpm)
    {
        Assert.Equal(0, New("Fan", $"{motor} --drive").ExitCode);

        var run = Simulate($"--rig inverter --speed {rpm}");

        Assert.True((bool)run["locked"]!);
        Assert.InRange((double)run["rpm"]!, 0.99 * rpm, 1.01 * rpm);
    }

    [Fact]
    public void The_whole_drive_does_not_hunt_with_a_heavy_rotor()
    {
        New("Fan", "--r 4.5 --l 35e-3 --flux 0.1 --pole-pairs 3 --rate 8000 --max-current 6 --max-voltage 325 --inertia 0.01 --drive");

        var run = Simulate("--rig switched --speed 1000 --load 0.3", duration: 12);

        Assert.Equal(1000, (double)run["rpm"]!, 10.0);
        Assert.InRange((double)run["thdPercent"]!, 0, 25);
    }

    // The paper's motor: 0.148 Wb at 1000 rpm with 4 pole pairs is 61.99 V a phase, so 107.38 V peak and 75.93 V RMS between lines.
    [Theory]
    [InlineData("--ke 107.38")]
    [InlineData("--ke-rms 75.93")]
    [InlineData("--kv 9.313")]
    public void A_datasheet_is_converted_to_values_per_phase_and_the_conversions_are_shown(string constant)
    {
        var result = New("Pump", $"--r-line 2.76 --l-line 6.42e-3 {constant} --pole-pairs 4 {Inverter}");

        var motor = MotorData.DeclaredIn(Load("Pump/Pump.cs").Class.Value);
        Assert.Equal((1.38, 3.21e-3), (motor.R, motor.L));
        Assert.Equal(0.148, motor.Flux!.Value, 4);
        Assert.Matches(@"^R = 2.76 .* = 1.38 ohm\nL = .*\nFlux = .* 4 pole pairs\) = 0.14[78]\d* Wb\n", result.Output);
    }

    [Theory]
    [InlineData("--l 11e-3", "--l 11", "Is it in mH")]
    [InlineData("--r 4.7", "--r 4700", "milliohms")]
    [InlineData("--flux 0.09", "--flux 90", "mWb")]
    [InlineData("--rate 16000", "--rate 16", "kHz")]
    [InlineData("--max-current 3.3", "--max-current 3300", "in mA")]
    public void A_slip_of_units_is_questioned(string right, string wrong, string question) =>
        Assert.Contains(question, New("Fan", Fan.Replace(right, wrong)).Errors);

    [Theory]
    [InlineData(Fan)]
    [InlineData(Drone)]
    [InlineData("--r 3.6 --l 51e-3 --flux 0.545 --rate 4000 --max-current 15 --max-voltage 540")]
    public void A_real_motor_is_not_questioned(string motor) => Assert.DoesNotContain("warning", New("Fan", motor).Errors);

    [Theory]
    [InlineData("Fan", "--l 1e-3 --flux 0.1 " + Inverter, "Give the resistance")]
    [InlineData("Fan", Fan + " --kv 100 --pole-pairs 2", "--flux and --kv each give")]
    [InlineData("Fan", "--r 1 --l 1e-3 --kv 100 " + Inverter, "need --pole-pairs")]
    [InlineData("Fan", "--r -1 --l 1e-3 --flux 0.1 " + Inverter, "--r must be positive")]
    [InlineData("Fan", Fan + " --drive", "needs --pole-pairs")]
    [InlineData("Fan", Fan + " --controller", "--controller needs --pole-pairs")]
    [InlineData("Fan", Fan + " --hall", "--hall needs --controller")]
    [InlineData("Fan", Fan + " --pole-pairs 4 --controller --drive", "Keep one")]
    [InlineData("Fan", Fan + " --pole-pairs 4 --controller --dead-time 1.5", "--dead-time is in seconds")]
    [InlineData("Fan", Fan + " --pole-pairs 4 --controller --ld 8", "--ld is 8 H")]
    [InlineData("Fan", Fan + " --pole-pairs 4 --controller --injection", "needs a salient motor")]
    [InlineData("3phase", Fan, "starts with a letter")]
    [InlineData("Rate", Fan, "already uses")]
    [InlineData("Step", Fan, "already uses")]
    public void Wrong_data_is_refused_and_nothing_is_written(string name, string options, string message)
    {
        var result = New(name, options);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Theory]
    [InlineData("ceiling fan-2", "CeilingFan2")]
    [InlineData("Motor", "Motor")]
    [InlineData("Efc", "Efc")]
    public void The_folder_names_the_design_even_where_a_block_has_that_name(string name, string design)
    {
        New(name, Fan);

        Assert.Equal(design, Load($"{name}/{design}.cs").Name);
    }

    [Fact]
    public void Nothing_is_overwritten()
    {
        var mine = folder.Write("Fan/Fan.cs", "mine");

        Assert.Equal(2, New("Fan", Fan).ExitCode);

        Assert.Equal([mine], Directory.GetFileSystemEntries(folder.PathOf("Fan")));
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public void A_nuget_config_above_counts_only_if_it_leads_to_the_package()
    {
        const string Config =
            """<configuration><packageSources><clear /><add key="ours" value="feed" /></packageSources></configuration>""";
        var outer = folder.Write("NuGet.Config", Config);
        folder.Write($"feed/{PackageSource.FileName}", "");
        folder.Write("closed/nuget.config", Config);

        Assert.Equal(outer, PackageSource.ConfigAbove(folder.PathOf("open/Fan")));
        Assert.Null(PackageSource.ConfigAbove(folder.PathOf("closed/Fan")));
    }

    ProgramResult New(string name, string options) => CommandLine.Run(["new", folder.PathOf(name), .. options.Split(' ')]);

    LoadedDesign Load(string name) => DesignLoader.LoadOne(DesignSources.Open(folder.PathOf(name)));

    JsonNode Simulate(string options, double duration = 1.6) => JsonNode.Parse(CommandLine.Succeed(
        ["simulate", folder.PathOf("Fan/Fan.cs"), .. $"{options} --format q15 --duration {duration} --json".Split(' ')]))!["formats"]![0]!;
}
