namespace EfcGen.Compiler.Graph;

/// <summary>
/// The design's C# interface as source text, with types in full (<c>global::</c>). Each conversion is between the
/// design's own types and flat doubles, where an angle is radians, a bool is 0 or 1, and an enum is its number.
/// </summary>
/// <param name="Namespace">The namespace, or null for none.</param>
/// <param name="Containers">The declarations that lead to the design, outermost first and its own last: <c>partial class Pump</c>.</param>
/// <param name="TypeName">The design's type.</param>
/// <param name="ReturnType">What <c>Step</c> returns.</param>
/// <param name="Parameters"><c>Step</c>'s parameter list, without attributes or parentheses.</param>
/// <param name="InputValues">For each input, a double expression over those parameters.</param>
/// <param name="Result">An expression of the return type, in which <c>$0$</c>, <c>$1$</c>… stand for the outputs as doubles.</param>
/// <param name="Arguments"><c>Step</c>'s argument list, in which <c>$0$</c>, <c>$1$</c>… stand for the inputs as doubles.</param>
/// <param name="OutputValues">For each output, a double expression in which <c>$0$</c> stands for what <c>Step</c> returned.</param>
/// <param name="Tunables">For each tunable, how to reach it.</param>
internal sealed record Surface(
    string? Namespace,
    IReadOnlyList<string> Containers,
    string TypeName,
    string ReturnType,
    string Parameters,
    IReadOnlyList<string> InputValues,
    string Result,
    string Arguments,
    IReadOnlyList<string> OutputValues,
    IReadOnlyList<TunableSurface> Tunables)
{
    /// <summary>Whether <c>Step</c> is static, and so is called on the type.</summary>
    public bool IsStatic { get; init; }
}

/// <param name="Member">The path from the design to the tunable, as C#: <c>Bandwidth</c>, or <c>loop.Gain</c>.</param>
/// <param name="Type">Its type.</param>
/// <param name="ToDouble">A double expression in which <c>$0$</c> stands for its value.</param>
/// <param name="FromDouble">An expression of its type in which <c>$0$</c> stands for a double.</param>
internal sealed record TunableSurface(string Member, string Type, string ToDouble, string FromDouble);
