using System.Text.Json;
using EfcGen.Tooling.Paper;

namespace EfcGen.Tooling.Tests.Simulating;

public class PaperCommandTests
{
    [Fact]
    public Task Table_II_has_every_rig_format_and_case_and_null_for_a_lost_lock()
    {
        var result = JsonDocument.Parse(CommandLine.Succeed("paper", "--json", "--observer", "ortega")).RootElement;
        var cells = result.GetProperty("table2").EnumerateArray().ToDictionary(
            cell => string.Join(' ', "rig observer format case".Split(' ').Select(cell.GetProperty)),
            cell => cell.GetProperty("rmse"));

        Assert.Equal(
            from rig in "ideal paper inverter".Split(' ')
            from format in "double q15 q31".Split(' ')
            from name in "nominal 0.5R 1.5R 0.5L 1.5L 0.5psi 1.5psi".Split(' ')
            select $"{rig} ortega {format} {name}",
            cells.Keys);
        Assert.Equal(0.215, cells["paper ortega q15 nominal"].GetDouble(), 0.02);
        Assert.Equal(JsonValueKind.Null, cells["ideal ortega q31 1.5psi"].ValueKind);
        return Verify(JsonShape.Of(result)).UseDirectory("Snapshots").UseFileName("paper");
    }

    [SkippableFact]
    public Task The_report_stands_alone_with_a_plot_for_each_experiment()
    {
        Programs.Require("arm-none-eabi-gcc", "qemu-system-arm");
        using var folder = new TempFolder();
        var json = CommandLine.Succeed(
            "paper", "--json", "--observer", "efc", "--report", folder.PathOf("p.html"), "--plots", folder.Path);
        var (result, page) = (JsonDocument.Parse(json).RootElement, File.ReadAllText(folder.PathOf("p.html")));
        var sections = page.Split("<h2 id=")[1..];

        Assert.Superset(
            "load steps sinusoids low-speed noise large-sinusoids initial-flux update-gains observer-gain acceleration"
                .Split(' ').ToHashSet(),
            sections.Select(section => section.Split('"')[1]).ToHashSet());
        Assert.All(sections, section => Assert.Contains("<polyline", section, StringComparison.Ordinal));
        Assert.DoesNotMatch("""<script|(src|href)="(?!#|data:)""", page);
        Assert.True(File.Exists(folder.PathOf("steps-0.5R.svg")));
        Assert.InRange(result.GetProperty("table3")[1].GetProperty("instructions").GetDouble(), 50, 1000);
        return Verify(JsonShape.Of(result)).UseDirectory("Snapshots").UseFileName("paper-all");
    }

    [Fact]
    public void Table_II_sets_the_papers_figures_above_ours_on_its_own_rig_alone()
    {
        var tables = PaperTables.Two(
            [new("ideal", "efc", "q15", "nominal", 0.00021, 0.129), new("paper", "efc", "q15", "nominal", null, 0.129)]).ToList();

        Assert.Equal(["efc q15 0.0002"], tables[0].Rows.Select(row => string.Join(' ', row)));
        Assert.Equal(
            ["EFC published 0.129 0.128 0.130 0.181 0.078 0.129 0.130", "efc q15 lost"],
            tables[1].Rows.Select(row => string.Join(' ', row)));
    }
}
