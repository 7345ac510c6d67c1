using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>
/// The functions of <c>Math</c>, and the same under their other names, such as <c>double.Abs</c> and <c>MathF.Sin</c>.
/// </summary>
internal sealed class MathFunctions(GraphBuilder graph, Cursor cursor)
{
    /// <summary>The functions whose range rules fix the scales of ports. This list must never change.</summary>
    static readonly HashSet<string> InFirstPass =
        ["Abs", "Min", "Max", "Clamp", "Sign", "Sqrt", "Hypot", "Sin", "Cos", "SinCos", "Atan", "Atan2", "Tanh", "Exp", "HasFlag", "ToDouble", "ToInt32"];

    readonly Roundings roundings = new(graph);
    readonly Identities identities = new(graph);

    /// <summary>Null if the method is not known.</summary>
    public Value? Call(IMethodSymbol method, IReadOnlyList<Value> arguments, DataType result)
    {
        var unboxed = arguments.Select(argument => argument is Box box ? box.Cells[0].Content : argument);
        Node[] x = [.. unboxed.OfType<Scalar>().Select(scalar => scalar.Node)];
        if (x.Length < arguments.Count)
        {
            return null;
        }

        if (method.Name == "Clamp" && arguments[1].Known > arguments[2].Known)
        {
            return cursor.Throws(
                $"its lower limit, {Spelling.Number(x[1].Value)}, is above its upper one, {Spelling.Number(x[2].Value)}");
        }

        if (x.Any(node => node.Op != Op.Constant))
        {
            cursor.IsBeyondFirstPass = !InFirstPass.Contains(method.Name);
            var value = Running(method, x, result);
            cursor.IsBeyondFirstPass = false;
            return value ?? Refuse(method);
        }

        try
        {
            Value Part(double number, DataMember field) => graph.Constant(number, field.Type.Kind ?? Kind.Real);
            var numbers = BuildTimeMath.Call(method, [.. x.Select(node => node.Value)]);
            return numbers is null ? Running(method, x, result)
                : result.Kind is { } kind ? graph.Constant(numbers[0], kind)
                : result.IsCompound ? new Compound(result, [.. numbers.Zip(result.Fields, Part)])
                : (Value?)null;
        }
        catch (Exception error) when (error is ArithmeticException or ArgumentException)
        {
            return cursor.Throws("it does not accept these arguments");
        }
    }

    Value? Running(IMethodSymbol method, Node[] x, DataType result) => (method.Name, x.Length) switch
    {
        ("Abs", 1) => graph.Abs(x[0]),
        ("Min", 2) => graph.Min(x[0], x[1]),
        ("Max", 2) => graph.Max(x[0], x[1]),
        ("Clamp", 3) => graph.Clamp(x[0], x[1], x[2]),
        ("Sign", 1) => graph.Sign(x[0]),
        ("Sqrt", 1) => graph.Sqrt(x[0]),
        ("Hypot", 2) => graph.Hypot(x[0], x[1]),
        ("SinCos", 1) => new Compound(result, [graph.Function(Op.Sin, x[0]), graph.Function(Op.Cos, x[0])]),
        ("Atan2", 2) => graph.Atan2(x[0], x[1]),
        (_, 1) when RealFunction.Named(method.Name) is { } op => graph.Function(op, x[0]),
        ("DivRem", 2) when result.IsCompound => new Compound(result, [roundings.Quotient(x[0], x[1]), roundings.Remainder(x[0], x[1])]),
        ("HasFlag", 2) => graph.Equal(new Bits(graph).Combine(Op.BitAnd, x[0], x[1]), x[1]),
        ("ToDouble" or "ToInt32", 1) when x[0].Kind == Kind.Boolean =>
            graph.Select(x[0], graph.Constant(1, Kind.Integer), graph.Constant(0, Kind.Integer)),

        // Every value of a design that compiles is finite.
        ("IsFinite", 1) => graph.Boolean(true),
        ("IsNaN" or "IsInfinity" or "IsPositiveInfinity" or "IsNegativeInfinity", 1) => graph.Boolean(false),
        ("Log2", 1) when result.Kind == Kind.Integer => null,
        _ when roundings.Call(method.Name, x, method.Parameters.LastOrDefault()?.Type.TypeKind == TypeKind.Enum) is { } whole => whole,
        _ when identities.Call(method.Name, x) is { } value => value,
        _ => (Value?)null,
    };

    Value Refuse(IMethodSymbol method) => cursor.Refuse(
        Rules.BuildTimeOnly,
        method.Name == "Round"
            ? $"The digits and the mode in '{cursor.Text}' must be constants that Math.Round accepts. Choose among several calls instead."
            : $"'{Spelling.NameOf(method)}' takes only constants, and in '{cursor.Text}' it gets a value that changes. "
                + "Write it with the functions of Math, or use a table that is built from constants.");
}
