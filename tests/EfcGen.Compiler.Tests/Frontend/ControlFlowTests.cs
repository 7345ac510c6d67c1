namespace EfcGen.Compiler.Tests.Frontend;

public class ControlFlowTests
{
    [Fact]
    public void Switches_choose_as_CSharp_does() => PlainCSharp.AssertGraphAgrees(Designs.Class("""
        public enum Mode : byte { Idle, Ramp = 2, Run, Fault }
        Mode mode;
        int count;
        public (Mode, int, double, double, double, int, double) Step([Input(2)] double x, bool go, [Input(-3, 5)] int n)
        {
            switch (mode)
            {
                case Mode.Idle when go: mode = Mode.Ramp; count = 0; break;
                case Mode.Idle: break;
                default: mode = Mode.Idle; break;
                case Mode.Ramp:
                    if (++count >= 3) { mode++; break; }
                    if (x < -1.5) return (mode = Mode.Fault, count, 0, 0, 0, 0, 0);
                    count++;
                    break;
                case Mode.Run or (Mode)9: if (!go) mode = Mode.Fault; else if (n > 3) goto case Mode.Ramp; break;
            }
            var a = x switch { < -1 => -1, >= -1 and < 0 => x * x, not (> 1) => 0.5, var big when go => big, _ => 2 };
            var b = (go, n) switch { (true, 0 or 1) => x, (false, > 2) => -x, (_, var m) => m };
            var c = new Dq(x, n) switch { { D: > 0, Q: var q } => q, (< -1, _) => 7, { Norm: < 2 } v => v.Q, _ => 9 };
            var d = Math.Sign(x) switch { -1 => 4, 0 => 5, 1 => 6, _ => throw new InvalidOperationException() };
            return (mode, count, a, b, c, d, Gain(mode) + Other(n));
        }
        static double Gain(Mode m)
        {
            switch (m) { case Mode.Idle: return 1; case Mode.Ramp: case Mode.Run: return 2; case Mode.Fault: return 3; }
            throw new ArgumentException($"{m}");
        }
        static double Other(int n) { switch (n & 1) { case 0: return 10; case 1: return 20; default: throw new ArgumentException(); } }
        """));

    [Fact]
    public void Loops_leave_and_skip_under_conditions_of_the_running_design() => PlainCSharp.AssertGraphAgrees(Designs.Class("""
        readonly double[] levels = [-0.5, 0, 0.25, 0.75];
        double total;
        public (double, int, double, double, double) Step([Input(1)] double x, [Input(1)] double y)
        {
            var found = false;
            var at = -1;
            for (var i = 0; i < levels.Length && !found; i++) { if (levels[i] > x) { found = true; at = i; } }
            double sum = 0;
            foreach (var level in levels) { if (level > y) continue; if (level > x) break; sum += level + 1; }
            int k = 0;
            do { sum *= 0.9; } while (++k < 3);
            while (true) { if (k-- == 0) break; sum += k * x; }
            var best = double.PositiveInfinity;
            foreach (var (p, q) in new[] { (x, y), (y, 0.5), (-x, x) }) { if (p * q < best) best = p * q; }
            return (sum, at, Search(x, y), total, best);
        }
        double Search(double x, double y)
        {
            for (int i = 0; i < 3; i++)
            {
                for (int j = 0; j < 3; j++)
                {
                    if (j > 3 * y) break;
                    if (i == j && x < 0) continue;
                    if (i + j > 4 * x + 2) return i - j;
                    total = 0.5 * total + j;
                }
                if (y < -0.5 + 0.2 * i) break;
                total -= 1;
            }
            return 9;
        }
        """));

    [Fact]
    public void Side_effects_happen_only_where_CSharp_runs_them() => PlainCSharp.AssertGraphAgrees(Designs.Class("""
        int calls;
        double last;
        bool Note(bool value) { calls = (calls + 1) % 100; return value; }
        static bool TryHalf(double x, out double half) { half = x / 2; return x > 0; }
        static void Swap<T>(ref T a, ref T b) => (a, b) = (b, a);
        static double Twice(in double x, double by = 2, params double[] more) => by * x + more.Length + (more.Length > 0 ? more[0] : 0);
        public (bool, int, double, double, double) Step(bool a, bool b, [Input(1)] double x)
        {
            var any = Note(a) && Note(b) || Note(!a) & Note(b) ^ a;
            if (b && TryHalf(x, out var half)) last = half;
            var y = x + (x = 0.25) + x++ + --x;
            if (a) Swap(ref x, ref y);
            ref var chosen = ref b ? ref x : ref y;
            chosen *= 3;
            double Local(double by) { last *= by; return last + x; }
            Func<double, double> scale = v => v * y;
            _ = TryHalf(x, out _);
            return (any, calls, Local(0.5) + scale(x), Twice(by: x++, x: x), Twice(y, 3, x, 1) + Twice(last));
        }
        """));

    [Fact]
    public void Integers_divide_shift_and_wrap_as_in_CSharp() => PlainCSharp.AssertGraphAgrees(Designs.Class("""
        [Flags] public enum Fault { None = 0, Hot = 1, Low = 2, Stall = 8 }
        byte tick = 250;
        Fault faults;
        public double[] Step([Input(-100, 100)] int n, [Input(50)] double x, bool a, bool b, [Input(0, 9)] uint u)
        {
            tick += 3;
            if (a) faults |= Fault.Hot; else faults &= ~Fault.Hot;
            if (x > 40) faults ^= Fault.Stall;
            var hall = (a ? 1 : 0) << 2 | (b ? 2 : 0) | (x > 0 ? 1 : 0);
            int m = n; m /= 3; m *= 2; m %= 5; m <<= 1;
            float f = 0.1f; f += 1;
            return [n / 7, n % 7, n / -4, -n % 3, (int)x, (int)(x / 3) % 2, x % 2.5, n >> 2, n << 3, n & 7, n & 12,
                n | 3, ~n, (sbyte)(n * 3), tick, hall, m, n / 2.0, 7 / 2, f, u - 5,
                (int)faults, faults.HasFlag(Fault.Stall) ? 1 : 0, (faults & Fault.Hot) != 0 ? 1 : 0,
                Math.Abs(n) + Math.Clamp(n, -3, 4) + int.Max(n, 2), Convert.ToInt32(a), (short)Math.Clamp(x * 1000, -3e4, 3e4)];
        }
        """));

    [Fact]
    public void Nullable_values_work_at_build_time_and_as_state() => PlainCSharp.AssertGraphAgrees(Designs.Class(
        """
        readonly Lag plain = new(), tuned = new(new Gains(0.25), 3);
        readonly Lag? missing = null;
        double? previous;
        Dq? held;
        public (double, double, double, bool) Step([Input(1)] double x, bool reset)
        {
            var change = previous is { } p ? x - p : 0;
            var lifted = (x - previous) ?? 5;
            var above = previous > 0.5 || previous == null;
            previous = reset ? null : x;
            held ??= new Dq(x, 1);
            if (held.HasValue && held.Value.D < x - 1) held = null;
            missing?.Step(x);
            return (change + lifted, plain.Step(x) + (tuned?.Step(x) ?? 0) + (missing?.Step(x)).GetValueOrDefault(2), held?.D ?? -3, above);
        }
        """,
        """
        record struct Gains(double K);
        class Lag(Gains? gains = null, double? limit = null)
        {
            readonly double k = gains?.K ?? 0.5;
            double y;
            public double Step(double x) => y = limit is null ? y + k * (x - y) : Math.Min(y + x, (double)limit) * k;
        }
        """));
}
