using System.Globalization;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Why an operation may give no finite number.</summary>
/// <param name="Rule">The error, where that leaves a state or an output unbounded.</param>
/// <param name="Cause">A sentence without its full stop.</param>
/// <param name="Remedy">A sentence.</param>
internal sealed record Hazard(Rule Rule, string Cause, string Remedy);

/// <summary>What can go wrong at a single operation, given its ranges.</summary>
internal static class Hazards
{
    /// <summary>Far above any quantity in SI units, and far below what a division by a hair's breadth gives.</summary>
    public const double Huge = 1e60;

    public static bool IsHuge(Extent extent) => !extent.IsEmpty && extent.Span.Magnitude > Huge;

    public static string Show(double value) => (Math.Abs(value) < 1 / Huge ? 0 : value).ToString("G4", CultureInfo.InvariantCulture);

    public static string Show(Extent extent) => (extent.Lo < -Huge, extent.Hi > Huge) switch
    {
        (true, true) => "without limit",
        (true, false) => $"from {Show(extent.Hi)} downwards",
        (false, true) => $"from {Show(extent.Lo)} upwards",
        _ => $"from {Show(extent.Lo)} to {Show(extent.Hi)}",
    };

    public static Problem At(Node node, Design design, Rule rule, string message) => new(rule, node.Origin.Place ?? design.Place, message);

    /// <summary>
    /// In the order of the source. The turns of an unrolled loop, and the axes of a vector, fail at one place and count once.
    /// </summary>
    public static List<Problem> Sorted(IEnumerable<Problem> problems) =>
    [
        .. problems.GroupBy(problem => (problem.Rule, problem.Place ?? (object)problem.Message, problem.Fix?.Declaration))
            .Select(alike => alike.First())
            .OrderBy(problem => problem.Place?.Start),
    ];

    /// <summary>A divisor that can reach 0, or an argument that can leave its function's domain.</summary>
    public static Hazard? Undefined(Node node, Finding finding)
    {
        var (value, operands, clearance) = finding;
        var text = node.Origin.Text;
        string Argument() => $"The argument of '{text}' ranges {Show(operands[0])}";
        return node.Op switch
        {
            _ when value.IsEmpty => null,
            Op.Divide or Op.VaryingQuotient or Op.VaryingRemainder when clearance == 0 => new(
                Rules.ZeroDivisor,
                $"The divisor in '{text}' can be 0: it ranges {Show(operands[1])}",
                "Keep it away from 0, for example: x / Math.Max(d, least), or: if (Math.Abs(d) > least) y = x / d."),
            Op.Divide or Op.VaryingQuotient when clearance < 1 / Huge && IsHuge(value) => new(
                Rules.ZeroDivisor,
                $"The divisor in '{text}' can come as near 0 as it likes",
                "Compare it with a small limit instead of 0, for example: if (Math.Abs(d) > least) y = x / d."),
            Op.Sqrt when operands[0].Lo < -1e-12 * Math.Min(operands[0].Hi, Huge) =>
                new(Rules.OutsideDomain, $"{Argument()}, and so can be negative", "Bound it, for example: Math.Sqrt(Math.Max(x, 0))."),
            Op.Sqrt => null,
            _ when node.Function?.FaultOver(Interval.Around(Huge).Refine(operands[0].Span)) is { } fault =>
                new(Rules.OutsideDomain, $"{Argument()}, but {fault}", "Bound it with Math.Clamp or Math.Max."),
            _ when node.Function is { } function && double.IsInfinity(function.At(0)) && operands[0].Gap < 1 / Huge =>
                new(Rules.OutsideDomain, $"{Argument()}, and the function has a pole at 0", "Keep it away from 0 with Math.Max."),
            _ => null,
        };
    }

    /// <summary>A result that no format can hold, of operands that one can.</summary>
    public static Hazard? Excessive(Node node, Finding finding) =>
        node.Operands.Count > 0 && IsHuge(finding.Value)
            && !node.Operands.Where((operand, at) => operand.Op != Op.Constant && IsHuge(finding.Operands[at])).Any()
            ? new(
                Rules.ValueNotFinite,
                $"'{node.Origin.Text}' can exceed {Show(Huge)}, which no format can hold",
                "Narrow the ranges of its operands, or bound them with Math.Clamp.")
            : null;

    /// <summary>What no saturation can stand in for. What only follows from an unbounded value is left unsaid.</summary>
    public static IEnumerable<Problem> Errors(Solution solution)
    {
        var design = solution.Design;
        var needsAllBits = IntegerWraps.NeedAllBits(design);
        foreach (var node in design.Nodes)
        {
            var (value, operands, _) = solution[node];
            var text = node.Origin.Text;
            if (value.IsEmpty || operands.Any(IsHuge))
            {
                continue;
            }

            if (node.Op == Op.Subscript && (operands[0].Lo < 0 || operands[0].Hi >= node[1].Value))
            {
                yield return At(node, design, Rules.IndexOutOfRange,
                    $"The index in '{text}' ranges {Show(operands[0])}, but the array has {node[1].Value:0} entries. "
                    + $"Bound it, for example: Math.Clamp(index, 0, {node[1].Value - 1:0}).");
            }
            else if (node.Origin.Intent == Intent.Checked)
            {
                yield return At(node, design, Rules.IntegerOverflow,
                    $"'{text}' can overflow its {node.WholeType}, and then throws, since it is checked. "
                    + "If it is meant to wrap, write it in unchecked(...). If not, keep its operands smaller, or compute it in double.");
            }
            else if (node is { Kind: Kind.Integer, Op: not (Op.Constant or Op.State) } && needsAllBits[node.Id] && !IsHuge(value)
                && !FitsWord(value)
                && node.Operands.Select((operand, at) => operand.Kind == Kind.Real || !needsAllBits[operand.Id]
                    || operand.Op is Op.Constant or Op.State
                    || FitsWord(operands[at])).All(fits => fits))
            {
                yield return At(node, design, Rules.IntegerOverflow,
                    $"'{text}' ranges {Show(value)}, and firmware keeps whole numbers in 32 bits. "
                    + "Bound its operands with Math.Clamp, or multiply one by a double first.");
            }
        }
    }

    /// <summary>What is still too large once everything has been guarded.</summary>
    public static IEnumerable<Problem> TooLarge(Solution solution) =>
        from node in solution.Design.Nodes
        let hazard = Undefined(node, solution[node]) ?? Excessive(node, solution[node])
        where hazard is not null
        select At(node, solution.Design, hazard.Rule, $"{hazard.Cause}. {hazard.Remedy}");

    static bool FitsWord(Extent value) => value.IsEmpty || WholeType.Int.Holds(value.Span) || WholeType.UInt.Holds(value.Span);
}
