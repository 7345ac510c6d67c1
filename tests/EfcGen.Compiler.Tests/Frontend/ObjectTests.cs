namespace EfcGen.Compiler.Tests.Frontend;

public class ObjectTests
{
    [Fact]
    public void Structs_are_copied_where_CSharp_copies_them() => PlainCSharp.AssertGraphAgrees(Designs.Class(
        """
        Counter own = new() { Gain = 0.5 };
        readonly Counter frozen = new(2);
        Counter Property { get; set; } = new(3);
        readonly Counter[] many = new Counter[2];
        readonly IAdds boxed = new Counter(0.25);
        (Counter A, double B) pair;
        static double ByIn(in Counter c, double x) => c.Add(x);
        static double Generic<T>(ref T c, double x) where T : IAdds => c.Add(x);
        public double[] Step([Input(1)] double x)
        {
            var copy = own;
            copy.Add(1);
            pair.A.Gain = 0.1;
            pair.B = pair.A.Add(x);
            many[x > 0 ? 1 : 0].Sum += x;
            many[0].Reset(x > 0.9);
            return [own.Add(x), copy.Sum, frozen.Add(x), frozen.Sum, Property.Add(x), Property.Sum, many[0].Sum, many[1].Add(x),
                boxed.Add(x), ByIn(own, x), own.Sum, Generic(ref own, x), own.Peek(x), own.Sum, pair.B, (own with { Sum = 1 }).Add(x)];
        }
        """,
        """
        interface IAdds { double Add(double x); }
        struct Counter : IAdds
        {
            public double Sum, Gain = 0.9;
            public Counter(double gain) : this() { Gain = gain; }
            public Counter() { Sum = 0.125; }
            public double Add(double x) => Sum = Gain * Sum + x;
            public readonly double Peek(double x) => Add(x);
            public void Reset(bool now) { if (now) this = default; }
        }
        """));

    [Fact]
    public void Records_are_made_compared_and_kept_as_state() => PlainCSharp.AssertGraphAgrees(Designs.Class(
        """
        Memory now = Memory.Zero, before = Memory.Zero;
        Pair pair = new(1, 2);
        double[] window = [0, 0, 0];
        public Result Step([Input(1)] double x, bool hold)
        {
            before = now;
            if (!hold) now = now with { Level = x, Inner = new(now.Inner.B, x) };
            if (x > 0.9) now = Memory.Zero;
            window = [x, .. window[..^1]];
            var (a, b) = pair;
            (pair.A, (_, pair.B)) = (b, now.Inner);
            if (now == before) return new(a, true) { Extra = window[2] };
            return new Result(before.Level + before.Inner.A, pair != new Pair(0, 0) && (a, b) != (x, 1)) { Extra = new Wide(x, 2).Level };
        }
        """,
        """
        record struct Pair(double A, double B);
        record Memory(double Level, Pair Inner) { public static readonly Memory Zero = new(0, default); }
        record Wide(double X, double Y) : Memory(X * Y, new(X, Y));
        public record Result(double Value, bool Same) { public double Extra { get; init; } = 4; }
        """));

    [Fact]
    public void Inheritance_interfaces_and_generics_resolve_at_build_time() => PlainCSharp.AssertGraphAgrees(Designs.Class(
        """
        readonly IFilter[] chain = [new Lag(0.5), new Doubled(), new Series<Lag, Doubled>(new(0.1))];
        readonly Filter first = new Lag(0.2), second = new Doubled();
        readonly Delay<Dq> delay = new(2);
        readonly Link links = new(0.5, new(0.25, null));
        static T Square<T>(T x) where T : System.Numerics.IMultiplyOperators<T, T, T> => x * x;
        public double[] Step([Input(1)] double x, bool which)
        {
            var y = x;
            foreach (var filter in chain) y = filter.Step(y);
            var chosen = which ? first : second;
            return [y, chosen.Step(x), chosen.Gain, first.Last, chain[0].Twice(x), delay.Step(new(x, y)).Q, chosen is Doubled ? 1 : 0,
                (second as Lag)?.Gain ?? 7, x.Cubed(), Square(x), links.Step(x), chain[which ? 0 : 1].Step(x), ((Lag)first).Gain];
        }
        """,
        """
        interface IFilter { double Step(double x); double Twice(double x) => Step(Step(x)); }
        abstract class Filter : IFilter
        {
            protected Filter() { Last = Gain; }
            public double Last { get; protected set; }
            public virtual double Gain { get; } = 1;
            public abstract double Step(double x);
        }
        class Lag(double k) : Filter { public override double Step(double x) => Last += k * (x - Last); }
        sealed class Doubled() : Lag(0.3)
        {
            public override double Gain => 2 * base.Gain;
            public override double Step(double x) => Gain * base.Step(x);
        }
        class Series<A, B>(A a) : IFilter where A : IFilter where B : IFilter, new()
        {
            readonly B b = new();
            double IFilter.Step(double x) => b.Step(a.Step(x));
        }
        class Delay<T>(int length) where T : struct
        {
            readonly T[] items = new T[length];
            int at;
            public T Step(T x) { var old = items[at]; items[at] = x; at = (at + 1) % items.Length; return old; }
        }
        class Link(double k, Link? next) { public double Step(double x) => next is null ? k * x : next.Step(x + k); }
        static class Extensions { public static double Cubed(this double x) => x * x * x; }
        """));

    [Fact]
    public void Properties_indexers_and_operators_run_their_own_code() => PlainCSharp.AssertGraphAgrees(Designs.Class(
        """
        readonly Ring ring = new() { [0] = 1, Limit = 0.75, Inner = { Q = 2 } };
        Volts held;
        double level;
        double Level { get => level; set => level = Math.Clamp(value, -1, 1); }
        double Backed { get; set => field = value / 2; } = 1;
        public D() : this(0.5) => Level += 0.125;
        D(double start) { Level = start; }
        public double[] Step([Input(1)] double x, [Input(0, 3)] int at)
        {
            Level += x;
            Backed += x;
            ring[at] += x;
            ring.Slot(1) *= 0.5;
            held += x;
            held++;
            held = -held * 0.5;
            return [Level, Backed, ring[^1], ring[at], ring.Inner.Q, (double)held, held > (Volts)x ? 1 : 0, ring.Slot(1)];
        }
        """,
        """
        class Ring
        {
            readonly double[] items = new double[4];
            public double Limit { get; init; }
            public Holder Inner { get; } = new();
            public int Length => items.Length;
            public double this[int i] { get => items[i]; set => items[i] = Math.Min(value, Limit + 1); }
            public ref double Slot(int i) => ref items[i];
        }
        class Holder { public double Q; }
        readonly struct Volts(double value)
        {
            public double Value => value;
            public static implicit operator Volts(double v) => new(v);
            public static explicit operator double(Volts v) => v.Value;
            public static Volts operator +(Volts a, Volts b) => a.Value + b.Value;
            public static Volts operator ++(Volts a) => a + 1;
            public static Volts operator -(Volts a) => -a.Value;
            public static Volts operator *(Volts a, double k) => a.Value * k;
            public static bool operator >(Volts a, Volts b) => a.Value > b.Value;
            public static bool operator <(Volts a, Volts b) => b > a;
        }
        """));

    [Fact]
    public void Tables_are_built_at_build_time_and_indexed_while_running() => PlainCSharp.AssertGraphAgrees(
        "using static System.Math;" + Designs.Class("""
        static readonly double[] Sine = Build(16), Hann = Enumerable.Range(0, 4).Select(k => Pow(Sin(PI * (k + 1) / 5), 2)).ToArray();
        static readonly double[,] Grid = { { 1, 2, 3 }, { 4, 5, 6 } };
        static readonly double[][] Rows = [[1, 2], [3, 4]];
        static readonly (double Gain, bool On)[] Modes = [(1, true), (2, false)];
        static readonly IReadOnlyList<double> Listed =
            new List<double> { Log10(2), Cbrt(2), MathF.Tan(1), double.Exp2(0.5), Round(2.5, MidpointRounding.AwayFromZero) };
        static readonly System.Collections.Immutable.ImmutableArray<int> Fixed = [3, 1, 2];
        static ReadOnlySpan<double> Taps => [0.25, 0.5, 0.25];
        static readonly double Total;
        static readonly Random Unused = new();
        static D() { Total = Hann.Sum() + Factorial(4); }
        static int Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);
        static double[] Build(int n)
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(n);
            if (n > 99) throw new ArgumentException(nameof(n));
            var table = new double[n + 1];
            for (var k = 0; k <= n; k++) table[k] = Sin(Tau * k / n);
            return table;
        }
        int length = 4;
        readonly double[] line = new double[4];
        readonly double[,] matrix = new double[2, 2];
        public double[] Step([Input(0, 0.999)] double φ, [Input(0, 1)] int row, [Input(0, 2)] int column)
        {
            System.Diagnostics.Debug.Assert(φ >= 0);
            var k = (int)(φ * 16);
            Array.Copy(line, 0, line, 1, length - 1);
            line[0] = φ;
            if (φ > 0.95) Array.Clear(line);
            Span<double> sorted = stackalloc double[3];
            line.AsSpan(0, 3).CopyTo(sorted);
            sorted.Sort();
            Span<double> given = stackalloc[] { φ, 2 };
            foreach (ref var each in given) each *= 2;
            matrix[row, column % 2] = φ;
            double fir = 0;
            for (var i = 0; i < Taps.Length; i++) fir += Taps[i] * line[i];
            return [Sine[k] + (φ * 16 - k) * (Sine[k + 1] - Sine[k]), Grid[row, column], Grid.GetLength(1),
                Rows[row][column / 2], Modes[row].On ? Modes[row].Gain : 0,
                Listed[column] + Listed[^1] + Listed[3] + Listed.Count, Fixed[column], fir / Total, line[^1],
                sorted[1], given[0] + given[^1], matrix[1, 0],
                line.Zip(Hann, (a, b) => a * b).Sum(), line.Max(), line.Average(), double.Abs(φ - 0.5) + double.Sqrt(φ), SinCos(φ).Cos];
        }
        """));
}
