using System.Globalization;
using System.Text;

namespace EfcGen.Compiler.Tests.Properties;

/// <summary>
/// Writes a design from a seed. Every one is valid: its states are bounded, and its divisors and roots are guarded.
/// </summary>
internal sealed class RandomDesign
{
    readonly Random random;
    readonly StringBuilder fields = new();
    readonly List<Term> terms = [];
    readonly List<string> angles = ["phase"];
    readonly List<string> flags = ["on"];
    int names;

    RandomDesign(int seed) => random = new(seed);

    /// <summary>The source of a class named Random, followed by the seed.</summary>
    public static string Source(int seed) => new RandomDesign(seed).Write($"Random{seed}");

    string Write(string name)
    {
        var inputs = Enumerable.Range(0, 3).Select(_ => Port("x", (lo, hi, x) => $"[Input({lo}, {hi})] double {x}")).ToList();
        fields.AppendLine(Port("K", (lo, hi, k) => $"    [Tunable({lo}, {hi})] public double {k} = {hi};"));
        var body = string.Join("\n        ", Enumerable.Range(0, random.Next(2, 8)).Select(_ => Statement()));
        return $$"""
            [FixedPoint] public partial class {{name}}
            {
            {{fields}}
                public (double A, double B, Angle C, bool D) Step({{string.Join(", ", inputs)}}, Angle phase, bool on, [Input(-2, 5)] int n)
                {
                    {{body}}
                    return ({{terms[^1].Code}}, {{Real(2).Code}}, {{Angle()}}, {{Condition(1)}});
                }
            }

            """;
    }

    string Port(string prefix, Func<string, string, string, string> declare)
    {
        var size = Number(Math.Pow(10, random.Next(-2, 3)));
        var (name, share) = (Name(prefix), random.Next(4) switch { 0 => 0, 1 => 0.1, _ => -1 });
        terms.Add(new(name, size));
        return declare(Text(share * size), Text(size), name);
    }

    string Statement()
    {
        var (value, name) = (Real(3), Name("v"));
        var (code, size, limit) = (value.Code, Text(value.Size), Text(Number(value.Size / 2)));
        var (state, statement) = random.Next(18) switch
        {
            0 => ("double", $"{name} += {Text(Number(Math.Pow(10, -random.Next(1, 4))) / 2)} * ({code} - {name});"),
            1 => ("double", $"{name} = Math.Clamp({name} + 0.05 * {code}, -{limit}, {limit});"),
            2 => ("double",
                $"{name} += 0.1 * {code}; if ({name} > {limit}) {name} = {limit}; else if ({name} < -{limit}) {name} = -{limit};"),
            3 => ($"double {name}b,", $"({name}, {name}b) = (0.2 * {code} + 1.4 * {name} - 0.6 * {name}b, {name});"),
            4 => ("double", $"if ({Condition(1)}) {name} = {code};"),
            5 => ($"Angle {name}a; double", $"{name}a += Angle.FromRadians({code} / {size}); {name} = {size} * {name}a.Sin;"),
            6 => ($"int {name}n; double", $"if ({Condition(1)}) {name}n = ({name}n + 1) % 7; {name} = {name}n * {size} / 6;"),
            7 => ($"bool {name}f; double",
                $"if ({code} > {limit}) {name}f = true; else if ({Condition(0)}) {name}f = false; {name} = {name}f ? {size} : 0;"),
            8 => ("", $"var {name} = {code}; for (var k = 0; k < 3; k++) {{ if ({Condition(0)}) break; {name} *= -0.8; }}"),
            9 => ("", $"var {name} = {code}; if ({Condition(1)}) return ({name}, {Real(1).Code}, {Angle()}, on);"),
            10 => ($"readonly double[] {name}r = new double[3]; int {name}n; double",
                $"{name} = {name}r[{name}n]; {name}r[{name}n] = {code}; if (++{name}n == 3) {name}n = 0;"),
            11 => ($"readonly double[] {name}r = new double[5]; int {name}n; double",
                $"var {name}e = {code}; if ({Condition(0)}) {{ {name} += ({name}e - {name}r[{name}n]) / 5; {name}r[{name}n] = {name}e; "
                    + $"{name}n = ({name}n + 1) % 5; }}"),
            12 => ($"readonly double[] {name}r = new double[8]; double",
                $"{name}r[n + 2] = 0.5 * ({name}r[5 - n] + {code}); {name} = {name}r[(n + 4) % 8] - {name}r[3];"),
            13 => ($"readonly PiController {name}c = new(new PiGains(0.6, 200), {limit}, 10_000); double",
                $"{name} = {name}c.Step({code}, {Pick(["0", $"{limit} * phase.Sin"])});"),
            14 => ($"readonly double[] {name}r = new double[{random.Next(4, 24)}]; double",
                $"for (var k = {name}r.Length - 1; k > 0; k--) {name}r[k] = {name}r[k - 1]; {name}r[0] = {code}; {name} = 0; "
                    + $"for (var k = 0; k < {name}r.Length; k++) {name} += Math.Cos(0.7 * k) / {name}r.Length * {name}r[k];"),
            15 => ($"int {name}n; double {name}b,",
                $"switch ({name}n) {{ case 0: {name} = {code}; if ({Condition(1)}) {name}n = 1; break; "
                    + $"case 1: {name}b = {size} * Math.Tanh({name} / {size}); {name}n = 2; break; "
                    + $"default: if ({Condition(1)}) {{ {name} = 0.5 * ({name} - {name}b); {name}n = 0; }} break; }}"),
            16 => ("", $"var {name} = {size} * Svpwm.Duties(new({code} / {size}, {Angle()}.Cos), 2).{Pick(["A", "B", "C"])};"),
            _ => ("", $"var {name} = {code};"),
        };
        fields.Append(state.Length > 0 ? $"    {state} {name};\n" : "");
        angles.AddRange(state.StartsWith("Angle", StringComparison.Ordinal) ? [name + "a"] : []);
        flags.AddRange(state.StartsWith("bool", StringComparison.Ordinal) ? [name + "f"] : []);
        terms.Add(value with { Code = name });
        return statement;
    }

    Term Real(int depth)
    {
        if (depth == 0 || random.Next(6) == 0)
        {
            return terms[Math.Max(random.Next(terms.Count), random.Next(terms.Count))];
        }

        var (a, other, factor) = (Real(depth - 1), Real(depth - 1), Number(Math.Pow(10, random.Next(-2, 3))));
        var (x, size) = (a.Code, Text(a.Size));

        // The second operand is brought to about the size of the first, as the terms of a real equation are.
        var y = $"({Text(Number(a.Size / other.Size))} * {other.Code})";
        var unit = $"({x} / {size})";
        return random.Next(22) switch
        {
            0 or 1 => new($"({x} + {y})", 2 * a.Size),
            2 => new($"({x} - {y})", 2 * a.Size),
            3 or 4 => new($"({x} * {other.Code})", a.Size * other.Size),
            5 => new($"(-{Text(factor)} * {x} + {Text(Number(factor * a.Size))})", 2 * factor * a.Size),
            6 => new($"({other.Code} / (0.5 + {unit} * {unit}))", 2 * other.Size),
            7 => new($"(Math.Abs({x}) > {Text(a.Size / 8)} ? {other.Code} / {x} : 0)", 8 * other.Size / a.Size),
            8 => new($"Math.Sqrt(Math.Abs({x}))", Math.Sqrt(a.Size)),
            9 => new($"new Dq({x}, {y}).Norm", 1.5 * a.Size),
            10 => new($"Math.{Pick(["Sin", "Cos", "Atan", "Tanh"])}({Text(Number(3))} * {unit})", 1),
            11 => new($"Math.Exp(Math.Clamp(2 * {unit}, -4, 1.5))", 4.5),
            12 => new($"Math.{Pick(["Min", "Max"])}({x}, {y})", a.Size),
            13 => new($"Math.Clamp({x}, -{Text(Number(a.Size / 3))}, {Text(Number(a.Size / 2))})", a.Size / 2),
            14 => new($"({Condition(depth - 1)} ? {x} : {y})", a.Size),
            15 => new($"(Math.Sign({x}) * {other.Code})", other.Size),
            16 => new($"({x} * {Angle()}.{Pick(["Sin", "Cos"])})", a.Size),
            17 => new($"{Angle()}.Radians", Math.PI),
            18 => new($"({x} * {Pick(["n", "(n / 2)", "(n % 3)", "(n * n - 9)"])})", 5 * a.Size),
            19 => new($"(n switch {{ < 0 => {x}, 1 or 2 => {y}, _ => -{x} }})", a.Size),
            20 => new($"(new[] {{ 0.3, -1.7, 2.2, 0.9 }})[Math.Clamp((int)(3.3 * {unit}), 0, 3)]", 2.2),
            _ => new($"Math.Abs({x})", a.Size),
        };
    }

    string Angle()
    {
        var (a, b) = (Real(0), Real(0));
        return random.Next(5) switch
        {
            0 => $"new AlphaBeta({a.Code}, {Text(Number(a.Size / b.Size))} * {b.Code} + {Text(Number(a.Size / 4))}).Angle",
            1 => $"({Pick(angles)} - EfcGen.Angle.FromRadians({Text(Number(5 / a.Size))} * {a.Code}))",
            2 => $"({Pick(angles)} + {Pick(angles)})",
            _ => Pick(angles),
        };
    }

    string Condition(int depth)
    {
        var term = Real(depth);
        return random.Next(depth == 0 ? 4 : 6) switch
        {
            0 => Pick(flags),
            1 => $"n {Pick(["==", "!=", "<", ">="])} {random.Next(-1, 4)}",
            2 or 3 => $"{term.Code} {Pick(["<", "<=", ">", ">="])} {Text(Number(term.Size / 4))}",
            4 => $"({Condition(depth - 1)} && {Condition(depth - 1)})",
            _ => $"!({Condition(depth - 1)} || {Condition(depth - 1)})",
        };
    }

    string Name(string prefix) => prefix + names++;

    string Pick(List<string> options) => options[random.Next(options.Count)];

    /// <summary>A number near <paramref name="size"/> that is not round in binary.</summary>
    double Number(double size) => double.Parse(Text(size * (0.6 + 0.8 * random.NextDouble())), CultureInfo.InvariantCulture);

    static string Text(double value) => value.ToString("0.###e0", CultureInfo.InvariantCulture);

    /// <summary>An expression, and about how large it gets.</summary>
    sealed record Term(string Code, double Size);
}
