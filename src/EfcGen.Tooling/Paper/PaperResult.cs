using System.Text.Json.Serialization;
using EfcGen.Simulation.Paper;
using EfcGen.Simulation.Robust;
using EfcGen.Tooling.Reporting;

namespace EfcGen.Tooling.Paper;

/// <summary>What <c>efcgen paper --json</c> prints. docs/paper.md gives each key.</summary>
internal sealed record PaperResult(
    IReadOnlyList<TableTwoCell> Table2,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<TableThreeCell>? Table3 = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<TrialCell>? Experiments = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<RobustCell>? Robust = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<RobustCell>? RobustSwitched = null);

/// <summary>One observer in one format. The instructions of a step are null in double, and where there is no emulator.</summary>
internal sealed record TableThreeCell(
    string Observer,
    string Format,
    double? ThdPercent,
    string? Target,
    double? Instructions,
    double? PaperThdPercent,
    double? PaperMicroseconds);

/// <summary>One trial in one format. Its figures, in rad and s, are null where lock was lost.</summary>
internal sealed record TrialCell(
    string Experiment,
    string Panel,
    string Trial,
    string Observer,
    string Format,
    double? Rmse,
    double? Max,
    double? Settling,
    [property: JsonIgnore] Curve Error,
    [property: JsonIgnore] Curve Flux);
