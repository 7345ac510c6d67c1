using System.Text.RegularExpressions;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.Bodies;

/// <summary>
/// Names a routine's variables. A value of the source keeps its name, after that of its block if another has it. A step between two
/// such values is named for what it is made of and how: <c>error_scaled</c>. A number is the last resort.
/// </summary>
internal sealed class LocalNames
{
    /// <summary>C89 tells names apart by this many characters.</summary>
    const int Significant = 31;

    static readonly Regex LibraryFunction = new(
        "^(a?(sin|cos|tan)h?|atan2|exp(2|m1|10)?|log(2|10|1p|b)?|pow|sqrt|cbrt|hypot|f?abs|ceil|floor|l?l?round|trunc|l?l?rint|nearbyint"
        + "|fmod|modf|frexp|ldexp|scalb|remainder|remquo|drem|copysign|nan|nextafter|fdim|fmax|fmin|fma|erfc?|[lt]?gamma|[jy][01n]"
        + "|significand|finite|isnan|isinf|signbit|div|index)[fl]?$");

    readonly Routine routine;
    readonly Locals variables;
    readonly Outline outline;
    readonly Func<Instruction, string> memberOf;
    readonly HashSet<string> reserved;
    readonly Dictionary<Instruction, string> names = [];

    /// <summary>For each value, its own name, or that of the one value that it is made from. Empty if it is made from several.</summary>
    readonly Dictionary<Instruction, string> stems = [];
    readonly Dictionary<Scope, HashSet<string>> taken = [];
    readonly Dictionary<(Scope, string), int> numbers = [];

    /// <param name="routine">The routine.</param>
    /// <param name="variables">What has to be named.</param>
    /// <param name="outline">Where each is declared.</param>
    /// <param name="memberOf">The name of the port or slot that an instruction reads or writes.</param>
    /// <param name="reserved">Names that a variable must not hide.</param>
    public LocalNames(Routine routine, Locals variables, Outline outline, Func<Instruction, string> memberOf, IEnumerable<string> reserved)
    {
        (this.routine, this.variables, this.outline, this.memberOf) = (routine, variables, outline, memberOf);
        this.reserved = [.. reserved.Select(Key)];
        foreach (var value in routine.Body)
        {
            var sources = value.Operands.Skip(value.Opcode == Opcode.Select ? 1 : 0)
                .Where(operand => operand.Opcode != Opcode.Constant).Select(operand => stems[operand]).Distinct().ToList();
            stems[value] = OwnName(value) ?? (sources.Count == 1 ? sources[0] : "");
        }

        foreach (var scope in outline.Root.Tree)
        {
            taken[scope] = [];
            var shared = new HashSet<string?>(
                scope.Declared.GroupBy(SourceName).Where(namesakes => namesakes.Count() > 1).Select(group => group.Key));
            foreach (var variable in scope.Declared.OrderBy(variable => SourceName(variable) is null))
            {
                var choices = SourceName(variable) is { } name ? Named(variable, name, shared.Contains(name)) : Unnamed(variable, scope);
                names[variable] = Claim(scope, [.. choices.Select(Identifiers.ForC)]);
            }
        }
    }

    public string this[Instruction variable] => names[variable];

    static string Key(string name) => name.Length > Significant ? name.Substring(0, Significant) : name;

    /// <summary>A long name loses its first words, which only tell whose it is.</summary>
    static string Shortened(string name, int length)
    {
        var tails = Enumerable.Range(0, name.Length).Where(at => at == 0 || (name[at - 1] == '_' && char.IsLetter(name[at])))
            .Select(at => name.Substring(at));
        return Identifiers.ForC(tails.FirstOrDefault(tail => tail.Length <= length) ?? name.Substring(0, length).TrimEnd('_'));
    }

    static string RoleOf(Instruction value)
    {
        var isByConstant = value.Operands.Count == 2 && value[1].Opcode == Opcode.Constant;
        return value.Opcode switch
        {
            _ when value.Type == Word.Flag => "test",
            _ when value.IsLoad => "old",
            Opcode.Add or Opcode.Subtract when isByConstant => "offset",
            Opcode.Add or Opcode.MultiplyAddHigh => "sum",
            Opcode.Subtract => "difference",
            Opcode.Divide => "quotient",
            Opcode.Negate => "negated",
            Opcode.Multiply => isByConstant ? "scaled" : "product",
            Opcode.ShiftRight => "high",
            Opcode.ShiftLeft => "raised",
            Opcode.And => "low",
            Opcode.Or or Opcode.Xor => "bits",
            Opcode.LeadingZeros => "zeros",
            Opcode.Abs => "size",
            Opcode.Min or Opcode.Max or Opcode.Clamp => "limited",
            Opcode.Select => "chosen",
            Opcode.Element or Opcode.Line => "entry",
            _ => "value",
        };
    }

    string? SourceName(Instruction value) =>
        routine.Labels.TryGetValue(value, out var label) && label.Name != "" ? Identifiers.Snake(label.Name) : null;

    string? OwnName(Instruction value) => value.Opcode == Opcode.Constant
        ? null
        : SourceName(value) ?? (value.IsLoad || value.IsWrite || value.Opcode == Opcode.Input ? memberOf(value) : null);

    IEnumerable<string> Named(Instruction variable, string name, bool hasNamesake)
    {
        var (owner, meaning) = (routine.Labels[variable].Owner, routine.Labels[variable].Meaning);
        if (LibraryFunction.IsMatch(name))
        {
            var argument =
                routine.Labels.Values.FirstOrDefault(label => label.Name != "" && label.Meaning == meaning?.Operands.ElementAtOrDefault(0));
            return [$"{name}_{argument?.Name ?? "value"}", $"{owner}_{name}", $"{name}_value"];
        }

        string[] qualified = [$"{owner}_{name}", $"{owner.Split('.').Last()}_{name}", $"{GoalOf(variable)}_{name}"];
        return hasNamesake && owner != "" ? qualified : qualified.Prepend(name);
    }

    /// <summary>Within the braces of its equation, a step that mixes several values needs no more than its role.</summary>
    IEnumerable<string> Unnamed(Instruction variable, Scope scope)
    {
        var (stem, goal) = (stems[variable], GoalOf(variable));
        if (stem != "")
        {
            var role = RoleOf(variable);
            return [$"{stem}_{role}", $"{stem}_{role}_{RoleOf(variable.Operands.Count > 0 ? variable[0] : variable)}", $"{goal}_{role}"];
        }

        var unscaled = variable;
        while (unscaled.Opcode is Opcode.ShiftRight or Opcode.ShiftLeft or Opcode.Convert && !variables.Has(unscaled[0]))
        {
            unscaled = unscaled[0];
        }

        var mixed = RoleOf(unscaled);
        var parts = string.Join(
            "_", unscaled.Operands.Select(operand => stems[operand]).Where(part => part != "").Distinct().Append(mixed));
        return scope.IsEquation ? [mixed, parts, $"{goal}_{mixed}"] : [$"{goal}_{mixed}", parts];
    }

    /// <summary>The name of what the variable's equation gives.</summary>
    string GoalOf(Instruction variable)
    {
        if (!outline.Heads.TryGetValue(variable, out var head))
        {
            return "";
        }

        var target = variables.TargetOf(head) ?? ((Branch)head).Flag;
        return variables.LabelOf(head) is { Name: not "" } label ? Identifiers.Snake(label.Name) : OwnName(target) ?? "";
    }

    string Claim(Scope scope, List<string> choices)
    {
        bool IsFree(string name)
        {
            var isTaken = reserved.Contains(Key(name)) || LibraryFunction.IsMatch(name);
            for (var around = scope; around is not null && !isTaken; around = around.Parent)
            {
                isTaken = taken[around].Contains(Key(name));
            }

            return !isTaken;
        }

        var chosen = choices.Select(choice => Shortened(choice, Significant)).FirstOrDefault(IsFree);
        var stem = Shortened(choices[0], Significant - "_000".Length);
        while (chosen is null || !IsFree(chosen))
        {
            numbers[(scope, stem)] = numbers.TryGetValue((scope, stem), out var last) ? last + 1 : 2;
            chosen = $"{stem}_{Numbers.Whole(numbers[(scope, stem)])}";
        }

        taken[scope].Add(Key(chosen));
        return chosen;
    }
}
