using System.Text.RegularExpressions;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The body of a C function, as it is built up and as the template receives it.</summary>
internal sealed class CFunction(params string[] parameters)
{
    readonly List<string> declarations = [];
    readonly List<Statement> statements = [];

    /// <summary>C89 wants these before any statement.</summary>
    public IReadOnlyList<string> Declarations => declarations;

    public IReadOnlyList<Statement> Statements => statements;

    public IReadOnlyList<string> UnusedParameters =>
        [.. parameters.Where(name => !statements.Any(statement => Regex.IsMatch(statement.Code, $@"(?<!->)\b{name}\b")))];

    /// <summary>The step always takes both structs, and an entry only those that have members.</summary>
    public static CFunction Of(Method method) =>
        new(["self", .. method.HasInputs ? ["in"] : Array.Empty<string>(), .. method.Outputs.Count > 0 ? ["out"] : Array.Empty<string>()]);

    public void Add(string code) => statements.Add(new([], code));

    public void Add(IEnumerable<Statement> body) => statements.AddRange(body);

    /// <summary>Prints an operation where it was placed, and returns what its users should write for it.</summary>
    /// <param name="placement">Its place.</param>
    /// <param name="value">Its value.</param>
    /// <param name="target">The member that it writes, if it is a store or an output.</param>
    public CExpression Add(Placement placement, CExpression value, string? target)
    {
        if ((target ?? placement.Variable) is not { } name)
        {
            return value;
        }

        var type = value.Type.Stored;
        if (target is null)
        {
            declarations.Add($"{type.Name} {name}");
        }

        statements.Add(new(placement.Comments, $"{name} = {value.To(type).Text}"));
        return new CExpression(name, type).To(value.Type);
    }
}
