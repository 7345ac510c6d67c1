using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;

namespace EfcGen.Compiler.Measuring;

/// <summary>Seeded runs with inputs of every shape and size. The same design always gets the same ones.</summary>
internal sealed class Episodes
{
    /// <summary>The steps of a short run, times the nodes of the design, stay within this. It keeps a large design's build quick.</summary>
    const int MostWork = 60_000;

    const int UsualSteps = 384, FewestSteps = 24;

    /// <summary>Some runs are so many times as long, for whatever takes time to build up.</summary>
    const int LongRun = 6, LongestRun = 20;

    /// <summary>A small design can afford a run in which a slow filter settles: so many steps, or so many times its nodes.</summary>
    const int FewestHeld = 12_000, MostHeld = 60_000, MostWorkHeld = 1_000_000;

    const int SweepSteps = 2000;

    static readonly double[] Sizes = [1, 1.0 / 8, 1.0 / 64, 1.0 / 512];

    readonly Random random = new(1);
    readonly IReadOnlyList<Port> inputs, tunables;
    readonly ILookup<int, double> setpoints;
    readonly int steps, heldSteps, selector;
    int made;

    Episodes(Design design, IReadOnlyList<Port> inputs, IReadOnlyList<Port> tunables)
    {
        (this.inputs, this.tunables, selector) = (inputs, tunables, design.Selector());
        steps = Math.Max(FewestSteps, Math.Min(UsualSteps, MostWork / (design.Nodes.Count + 1)));
        heldSteps = Math.Min(MostHeld, MostWorkHeld / (design.Nodes.Count + 1));
        setpoints = (
            from node in design.Nodes
            where node.Op is Op.Subtract or Op.Less or Op.LessOrEqual
            from input in node.Operands.Where(operand => operand.Op == Op.Input)
            from constant in node.Operands.Where(operand => operand.Op == Op.Constant)
            select (input.Index, constant.Value)).ToLookup(each => each.Index, each => each.Value);
    }

    public static IReadOnlyList<Episode> For(Design design, IReadOnlyList<Port> inputs, IReadOnlyList<Port> tunables)
    {
        var maker = new Episodes(design, inputs, tunables);
        Shape[] everySize = [Shape.Noise, Shape.Sine, Shape.Steps, Shape.Tracking];
        return
        [
            .. from shape in everySize from size in Sizes select maker.Make(shape, size, isTuned: false),
            .. from size in new[] { 1.0 / 2, 1.0 / 32 } where design.States.Count > 0 select maker.Make(
                Shape.SlowSine, size, isTuned: false),
            .. from shape in new[] { Shape.Wander, Shape.Pulse }
               where design.States.Count > 0 && (shape == Shape.Wander || design.Outputs.Any(output => output.Signal.Kind != Kind.Real))
               select maker.Make(shape, 1, isTuned: false),
            .. from shape in new[] { Shape.Hold, Shape.Hum }
               where design.States.Count > 0 && maker.heldSteps > FewestHeld
               select maker.Make(shape, shape == Shape.Hold ? 1.0 / 2 : Sizes.Last(), isTuned: false),
            .. from turn in Enumerable.Range(0, 4)
               where design.FavoursSpeed || design.Outputs.Any(output => output.Tolerance is not null)
               select maker.Make(turn == 3 ? Shape.Sweep : Shape.Ends, 1, isTuned: turn == 2),
            .. from turn in Enumerable.Range(0, 4) select maker.Make(Shape.Scatter, 1, isTuned: turn % 2 == 1),
            .. from shape in everySize
               from size in Sizes.Skip(1).Take(2)
               where tunables.Count > 0
               select maker.Make(shape, size, isTuned: true),
        ];
    }

    Episode Make(Shape shape, double size, bool isTuned)
    {
        var length = shape switch
        {
            Shape.Hum => heldSteps / 4,
            Shape.SlowSine or Shape.Pulse or Shape.Ends => LongRun * steps,
            Shape.Wander => LongestRun * steps,
            Shape.Hold => heldSteps,
            Shape.Sweep => Math.Min(2 * SweepSteps, LongestRun * steps),
            _ => steps,
        };
        var rate = shape switch { Shape.SlowSine => 9.0 / length, Shape.Hum => 0.01, _ => LogUniform(0.02, 0.4) };
        var level = Uniform(0.2, 0.7);
        var signals = inputs.Select((port, index) => Signal(port, index, shape, size, rate, level)).ToArray();
        var rows = new long[length][];
        for (var step = 0; step < length; step++)
        {
            rows[step] = new long[signals.Length];
            for (var index = 0; index < signals.Length; index++)
            {
                rows[step][index] = signals[index](step);
            }
        }

        return new(isTuned && tunables.Count > 0 ? [.. tunables.Select(Tuning)] : null, rows, shape, size, ++made);
    }

    Func<int, long> Signal(Port port, int index, Shape shape, double size, double rate, double level)
    {
        var range = port.Range;
        if (index == selector)
        {
            // Other methods are called at the start, and then often, seldom or never.
            var every = new[] { 8, 64, int.MaxValue }[random.Next(3)];
            return step => step < 2 || random.Next(every) == 0 ? random.Next((int)range.Hi + 1) : 0;
        }

        if (port.Signal.Kind == Kind.Boolean || (port.Signal.Kind == Kind.Integer && range.Width < 16))
        {
            var stay = shape is Shape.Noise or Shape.Scatter ? 1 : (int)LogUniform(2, steps);
            var (rests, choices) = (random.Next(2) == 0, (int)range.Width + 1);
            var choice = Held(stay, () => range.Lo + (rests && random.Next(8) > 0 ? 0 : random.Next(choices)));
            return step => (long)choice(step);
        }

        var amplitude = size * range.Width / 2 * Uniform(0.5, 1);
        var centre = shape == Shape.Hum && range.Lo < 0 && range.Hi > 0 ? 0 : Centre(port, index, amplitude);
        var phase = -index * Math.PI / 2;
        var shared = level * inputs.Where(other => other.Signal.Kind == Kind.Real).Select(other => other.Range.Hi).DefaultIfEmpty().Min();
        var held = Held(Math.Max(1, steps / (shape == Shape.Ends ? 3 + index : 12)), () => Uniform(-1, 1));
        double[] path = [.. Enumerable.Range(0, 5).Select(_ => Uniform(-1, 1) * Uniform(0.2, 1))];
        Func<int, double> value = shape switch
        {
            Shape.Sine or Shape.SlowSine or Shape.Tracking or Shape.Wander or Shape.Hold or Shape.Hum when port.Signal.IsAngle =>
                step => rate * step + index * size,
            Shape.Noise => _ => centre + amplitude * Uniform(-1, 1),
            Shape.Sine or Shape.SlowSine or Shape.Hum => step =>
                centre + amplitude * (0.98 * Math.Cos(rate * step + phase) + Uniform(-0.02, 0.02)),
            Shape.Steps => step => centre + amplitude * held(step),
            Shape.Tracking => step => shared * (1 + size * Math.Sin(rate * step / 4)) + amplitude / 8 * (held(step) + Uniform(-0.1, 0.1)),
            Shape.Wander => step => centre + amplitude * (Along(path, step / (double)(LongestRun * steps)) + Uniform(-1e-3, 1e-3)),
            Shape.Hold => step =>
                centre + amplitude * (path[3 * step / heldSteps] + (3 * step < 2 * heldSteps ? 0 : Math.Cos(rate * step + phase) / 4)),
            Shape.Ends or Shape.Sweep when port.Signal.IsAngle => step => rate * step * (step / steps % 3 - 0.99),
            Shape.Ends => step =>
                range.Middle + range.Width / 2 * (step < steps ? Uniform(-1, 1) : Math.Max(-1, Math.Min(3 * held(step), 1))),
            Shape.Sweep => step => range.Middle + range.Width / 2 * Swept(step, -phase),
            Shape.Scatter => _ => Scattered(port),
            _ => step => step < 2 ? level * range.Hi : 0,
        };
        var quantise = Quantiser(port);
        return step => quantise(value(step));
    }

    /// <summary>A signal that can have either sign swings about 0. Any other sits at some working point, or near its lower end.</summary>
    double Centre(Port port, int index, double amplitude)
    {
        var range = port.Range;
        var known = setpoints[index].Where(setpoint => setpoint != 0 && range.Contains(setpoint)).ToList();
        if (known.Count > 0 && random.Next(2) == 0)
        {
            return known[random.Next(known.Count)];
        }

        if (Math.Min(-range.Lo, range.Hi) > range.Magnitude / 4)
        {
            return random.Next(4) == 0 ? Uniform(-0.5, 0.5) * amplitude : 0;
        }

        var share = random.Next(4) == 0 ? 0 : Uniform(0.3, 1);
        return range.Lo + amplitude + share * (range.Width - 2 * amplitude);
    }

    double Scattered(Port port) => random.Next(8) switch
    {
        0 => random.Next(3) switch { 0 => port.Range.Lo, 1 => port.Range.Hi, _ => 0 },
        1 => port.Range.Lo + port.Range.Width * LogUniform(1e-5, 1),
        2 or 3 or 4 => (port.Range.Lo < 0 && random.Next(2) == 0 ? -1 : 1) * LogUniform(port.Lsb, port.Range.Magnitude),
        _ => Uniform(port.Range.Lo, port.Range.Hi),
    };

    long Tuning(Port port)
    {
        var range = port.Range;
        var isScale = port.Signal.Kind == Kind.Real && range.Lo >= 0 && range.Hi > 0;
        var least = range.Lo > 0 ? range.Lo : range.Hi / 256;
        return Quantiser(port)(isScale ? LogUniform(least, range.Hi) : Uniform(range.Lo, range.Hi));
    }

    static Func<double, long> Quantiser(Port port)
    {
        var (lo, hi) = Ports.Accepted(port);
        double Turned(double angle) => port.Range.Lo + Math.PI + Exact.Wrap(angle - port.Range.Lo - Math.PI);
        return value => Math.Max(lo, Math.Min(Scaling.Scales.Nearest(port.RawOf(port.Signal.IsAngle ? Turned(value) : value)), hi));
    }

    /// <summary>One period of a triangle, and then a sine whose frequency rises 200-fold from that.</summary>
    static double Swept(int step, double phase)
    {
        const double Rise = 200;
        var along = (double)step / SweepSteps;
        return along < 1
            ? Math.Asin(Math.Sin(2 * Math.PI * along + phase)) / (Math.PI / 2)
            : 0.9 * Math.Sin(2 * Math.PI * (Math.Pow(Rise, along - 1) - 1) / Math.Log(Rise) + phase);
    }

    /// <summary>Straight lines through evenly spaced points, from a share of 0 up to 1.</summary>
    static double Along(double[] points, double share)
    {
        var place = share * (points.Length - 1);
        return points[(int)place] + (place - (int)place) * (points[(int)place + 1] - points[(int)place]);
    }

    static Func<int, double> Held(int stay, Func<double> draw)
    {
        double value = 0;
        return step => step % stay == 0 ? value = draw() : value;
    }

    double Uniform(double lo, double hi) => lo + (hi - lo) * random.NextDouble();

    double LogUniform(double lo, double hi) => lo * Math.Pow(hi / lo, random.NextDouble());
}
