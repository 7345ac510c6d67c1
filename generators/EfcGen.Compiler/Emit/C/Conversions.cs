using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The header's macros that convert between a port's raw value and its unit.</summary>
internal static class Conversions
{
    /// <summary>A port gets the steps of which its full scale is 100 or more, and fewer than 10⁸: two of them, as a rule.</summary>
    static readonly (string Name, double Size)[] Steps =
        [("MEGA", 1e6), ("KILO", 1e3), ("WHOLE", 1), ("MILLI", 1e-3), ("MICRO", 1e-6), ("NANO", 1e-9), ("PICO", 1e-12)];

    public static object Of(Interface face)
    {
        var macro = face.Prefix.ToUpperInvariant();
        var ports = face.Methods.SelectMany(method => Named(method, "IN", method.Inputs).Concat(Named(method, "OUT", method.Outputs)))
            .Concat(Named(face.Methods[0], "SET", face.Tunables))
            .Where(port => port.Field.Counts is not null || face.Format != Graph.NumberFormat.Float32).ToList();
        return new
        {
            Ports = ports.ConvertAll(port => new
            {
                port.Name,
                Lsb = Signed(port.Field.Lsb),
                Offset = port.Field.Counts is { } counts ? Signed(counts.Offset) : null,
                Constant = Constant(macro, port.Field),
            }),
            States = face.Slots.Where(slot => slot is { Role: SlotRole.State, IsDeclared: true, Claim: not null })
                .Select(slot => new { Name = slot.Name.ToUpperInvariant(), Lsb = Signed(slot.Lsb) }).ToList(),
            Roundings = ports.SelectMany(port => new[] { Rounding(port.Field with { Wraps = false }), Rounding(port.Field) })
                .Distinct().ToList(),
            Integers = ports.SelectMany(port => Integers(macro, port)).ToList(),
        };
    }

    static IEnumerable<NamedPort> Named(Method method, string group, IReadOnlyList<Field> ports) => ports.Select(port => new NamedPort(
        $"{(method.IsStep ? "" : method.Name + "_")}{group}_{port.Name}".ToUpperInvariant(), port, IsOutput: group == "OUT"));

    static string Constant(string macro, Field port)
    {
        var value = port.Counts is { Offset: not 0 and var offset } ? $"((x) - {Signed(offset)})" : "(x)";
        return $"{macro}_{Rounding(port)}({value} * {Signed(1 / port.Lsb)})";
    }

    static string Rounding(Field port) => (port is { Wraps: true, Counts: null } ? "WRAP_" : "TO_") + port.Type;

    static string Signed(double value) => value < 0 ? $"({Numbers.Real(value)})" : Numbers.Real(value);

    static IEnumerable<object> Integers(string macro, NamedPort port)
    {
        var (field, type) = (port.Field, port.Field.Type!.Value);
        var offset = field.Counts?.Offset ?? 0;
        var isWhole = field is { Lsb: 1, Counts: null };
        foreach (var (name, size) in Steps.Where(step => !isWhole && field.Range.Magnitude / step.Size is >= 99.999 and < 99.999e6))
        {
            if (port.IsOutput)
            {
                yield return new { Name = $"{port.Name}_TO_{name}", Code = $"((int32_t){Scale(macro, field.Lsb / size, offset / size)})" };
                continue;
            }

            var raw = Scale(macro, size / field.Lsb, -offset / field.Lsb);
            var (least, most) = field.Counts is { } counts ? (counts.Least, counts.Most) : (type.Min(), type.Max());
            var code = field is { Wraps: true, Counts: null } ? $"(u{field.CType}){raw}" : $"{macro}_WITHIN({raw}, {Whole(least)}, {Whole(most)})";
            yield return new { Name = $"{port.Name}_FROM_{name}", Code = $"(({field.CType}){code})" };
        }
    }

    /// <summary>n × gain + offset, rounded, as ((n × factor >> a) + bias) >> b with 31-bit constants.</summary>
    static string Scale(string macro, double gain, double offset)
    {
        static int BitsFor(double value) => (int)Math.Floor(Math.Log(int.MaxValue * 0.999 / Math.Abs(value), 2));
        var bits = Math.Min(BitsFor(gain), 62);
        var fraction = Math.Max(0, Math.Min(Math.Min(bits, 8), BitsFor(Math.Abs(offset) + 1)));
        var (factor, bias) = (Math.Round(gain * Math.Pow(2, bits)), Math.Floor((offset + 0.5) * Math.Pow(2, fraction) + 0.5));
        return $"{macro}_SCALE(n, {Whole((long)factor)}, {Whole(bits - fraction)}, {Whole((long)bias)}, {Whole(fraction)})";
    }

    static string Whole(long value) => value == int.MinValue ? "(-2147483647 - 1)" : Numbers.Whole(value);

    sealed record NamedPort(string Name, Field Field, bool IsOutput);
}
