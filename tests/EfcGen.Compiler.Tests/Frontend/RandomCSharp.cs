using System.Text.RegularExpressions;

namespace EfcGen.Compiler.Tests.Frontend;

/// <summary>
/// Seeded programs that mix what is easy to misread in C#: copies and references, conversions, patterns, side effects in
/// operands, and early exits. They compute with small whole numbers, so any difference is one of meaning.
/// </summary>
internal sealed class RandomCSharp(int seed)
{
    const string Helpers = """
        interface ICounter { int Next(); int Twice() => Next() + Next(); }
        struct Counter : ICounter
        {
            public int N;
            public int Next() => N = (N + 3) % 17;
            public readonly int Peek() => N;
            public readonly int Sneak() => Next();
            public static implicit operator Counter(int n) => new() { N = (n * 2 + 1) % 13 };
            public static explicit operator int(Counter c) => c.N + 1;
            public static Counter operator +(Counter a, Counter b) => new() { N = (a.N + 2 * b.N) % 19 };
            public static Counter operator ++(Counter a) => new() { N = (a.N + 5) % 11 };
            public static bool operator ==(Counter a, Counter b) => a.N % 3 == b.N % 3;
            public static bool operator !=(Counter a, Counter b) => a.N % 2 != b.N % 2;
            public readonly void Deconstruct(out int low, out int high) => (low, high) = (N % 4, N / 4);
        }
        struct Pair(int seed) { public Counter A; public readonly Counter B; public Counter C { get; set; } public int Bump() => seed = (seed + 1) % 5; }
        record struct Point(int X, int Y);
        record Setting(int Level) { public Point At { get; init; } }
        class Holder { public Counter C; public int V; public virtual int Get() => V; public int this[int k] { get => V + k; set => V = (value - k) % 23; } }
        class Doubler : Holder { public override int Get() => 2 * base.Get() + C.Next(); }
        static int ByValue(Counter c) => c.Next();
        static int ByRef(ref Counter c) => c.Next();
        static int ByIn(in Counter c) => c.Next() + c.Peek();
        static int Generic<T>(ref T c) where T : ICounter => c.Next() + c.Twice();
        static int Sum(params int[] all) => all.Sum();
        static int Order(int a, int b = 4) => 2 * a - b;
        """;

    static readonly string[] Rules =
    [
        "i: a | b | n | m | local | cells[K] | h.V | g.V | p.X | tuple.Item1 | c.N | pair.A.N | ring[K].N | H.V | H[K] | 1 | 7",
        "I: i | i | (I + I) | (I - I) | (I * I % 29) | (I / 3) | (I % 5) | (B ? I : I) | C.Next() | C.Next() | C.Peek() | C.Sneak() | (int)C"
            + " | ByValue(C) | ByRef(ref R) | ByIn(C) | Generic(ref R) | boxed.Next() | boxed.Twice() | ((ICounter)C).Next() | pair.Bump()"
            + " | H.Get() | (V = I % 31) | (V %= 7) | (maybe ?? I) | (maybe + I).GetValueOrDefault(3) | ((B ? h : null)?.Get() ?? I)"
            + " | (I switch { < 0 => I, 1 or 2 => I, var xU when xU % 2 == 0 => I, _ => I }) | Sum(I, I) | Order(b: I, a: I) | Local(I) | lambda(I)"
            + " | (byte)I | (sbyte)(I * 9) | (int)(I / 2.0) | Math.Min(I, I) | Math.Abs(I) | setting.At.Y | setting.Level | (C + C).N | (R++).N | (++R).N"
            + " | cells.Select(xU => xU + local).Sum() | cells.AsSpan(1)[^1] | (I >> 1) | (I & 6)",
        "K: 0 | 2 | (a + 9) % 3 | (I % 3 + 3) % 3",
        "V: n | m | local | cells[K] | h.V | H.V | H[K] | p.X | tuple.Item1 | c.N | R.N",
        "H: h | g | alias | (B ? h : g)",
        "R: c | own | pair.A | ring[K] | H.C | (B ? ref c : ref own)",
        "C: R | R | frozen | pair.B | pair.C | list[K] | list[^1] | ring[^1] | ring.AsSpan()[^2] | Copy | tuple.Item2 | ((Counter)I) | (B ? c : own)"
            + " | (B ? ref frozen : ref c) | view | fixedPair.A",
        "B: f | I < I | I == I | !(B) | (B && B) | (B || B) | (B ^ (B)) | C == C | C != C | (C, I) == (C, I) | (I, C) != (I, C) | I is > 1 and not 5"
            + " | p == new Point(I, 0) | p is (> 0, _) or { Y: 2 } | C is (1, _) | maybe > I | maybe is null | maybe == I | H is Doubler | H == H"
            + " | (object)I is 1 or > 2L | setting == setting with { Level = I } | (B ? (object)I : p) is int",
        "S: V = I % 37; | V = I % 37; | V += I % 5; | V--; V %= 9; | R = C; | R += I; | R++; | pair.C = C; | list[K] = C; | total += I; | total += I;"
            + " | (V, V) = (I % 7, I % 7); | (c, own) = (own, c); | (V, V) = C; | (R, V) = (I, I % 5); | var tU = (I, I); (Counter, long) uU = tU; c = uU.Item1;"
            + " | if (B) { S } | if (B) { S } else { S S } | if (B) return total + I; | p = p with { Y = I % 6 }; | maybe = B ? I % 8 : null; | maybe ??= I % 8;"
            + " | setting = setting with { Level = I % 9, At = p }; | alias = H; | tuple = (I % 7, C); | ref var rU = ref R; S total += rU.Next();"
            + " | for (var kU = 0; kU < 3; kU++) { S if (B) continue; S if (B) break; total += kU; } | foreach (Counter eU in cells) { total += eU.N; S }"
            + " | foreach (var eU in ring) { total += eU.Next(); total += eU.N; } | foreach (ref var eU in ring.AsSpan()) { total += eU.Next(); }"
            + " | switch (I % 4) { case 0: { S } break; case 1 when B: { S } goto case 0; case < 0: return I; default: { S } break; }"
            + " | Counter[] sU = [.. cells]; total += sU[K].N; | var pU = pair; total += pU.Bump() + pU.A.Next();",
    ];

    static readonly Dictionary<char, string[]> Grammar = Rules.ToDictionary(rule => rule[0], rule => rule[3..].Split(" | "));

    readonly Random random = new(seed);
    int names;

    /// <summary>A design whose outputs are the results of so many independent programs.</summary>
    public string Design(int programs)
    {
        var all = Enumerable.Range(0, programs).ToList();
        return $$"""
            [FixedPoint] public partial class D
            {
                {{Helpers}}
                {{string.Concat(all.Select(Program))}}
                public int[] Step([Input(-9, 9)] int a, [Input(0, 5)] int b, bool f) => [{{string.Join(", ", all.Select(k => $"p{k}.Run(a, b, f)"))}}];
            }
            """;
    }

    string Program(int number) => $$"""

        readonly P{{number}} p{{number}} = new();
        class P{{number}}
        {
            int n, m = 2; int? maybe; Counter own; readonly Counter frozen = 1; Pair pair = new(2); readonly Pair fixedPair = new(1);
            Point p; Setting setting = new(1); (int, Counter) tuple; readonly ICounter boxed = new Counter();
            readonly int[] cells = [1, 2, 3]; readonly Counter[] ring = new Counter[3]; readonly List<Counter> list = [0, 1, 2];
            readonly Holder h = new(), g = new Doubler();
            Counter Copy => own;
            public int Run(int a, int b, bool f)
            {
                int local = b, total = 0; Counter c = a; var alias = h; ref readonly var view = ref own;
                int Local(int x) => local = (local + x) % 7;
                Func<int, int> lambda = x => x + local + n;
                {{string.Join("\n", Enumerable.Range(0, 5).Select(_ => Expand("S", 4)))}}
                return total + local + c.N + n + m + own.N + pair.A.N + pair.C.N + cells.Sum() + h.V + g.V + p.Y + ring[1].N + list[2].N;
            }
        }
        """;

    /// <summary>
    /// A capital that stands alone is a rule, and a U that ends a name makes it unique. Depth ends in a rule's first choice.
    /// </summary>
    string Expand(string pattern, int depth)
    {
        var unique = $"{names++}";
        return Regex.Replace(pattern, @"(?<=\b[a-z])U\b|(?<![\w.])[iIKVHRCBS](?!\w)", match =>
        {
            if (match.Value == "U")
            {
                return unique;
            }

            var choices = Grammar[match.Value[0]];
            var text = Expand(choices[depth > 0 || (match.Value == "i" && depth > -2) ? random.Next(choices.Length) : 0],
                depth - (match.Value is "I" or "B" or "S" or "i" or "K" ? 1 : 0));
            return match.Value == "B" ? $"({text})" : text;
        });
    }
}
