using System.Text.RegularExpressions;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The body of a C function, as it is built up and as the template receives it.</summary>
internal sealed class CFunction(params string[] parameters)
{
    readonly List<Statement> statements = [];

    public IReadOnlyList<Statement> Statements => statements;

    public IReadOnlyList<string> UnusedParameters =>
        [.. parameters.Where(name => !statements.Any(statement => Regex.IsMatch(statement.Code, $@"(?<!->)\b{name}\b")))];

    /// <summary>The step always takes both structs, and an entry only those that have members.</summary>
    public static CFunction Of(Method method) =>
        new(["self", .. method.HasInputs ? ["in"] : Array.Empty<string>(), .. method.Outputs.Count > 0 ? ["out"] : Array.Empty<string>()]);

    public void Add(string code) => statements.Add(new([], code));

    public void Add(IEnumerable<Statement> body) => statements.AddRange(body);
}
