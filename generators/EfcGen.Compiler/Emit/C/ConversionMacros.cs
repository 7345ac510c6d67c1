using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The header's macros that convert between a port's raw value and its unit.</summary>
internal static class ConversionMacros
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
            Integers = ports.SelectMany(port => Integers(macro, port, isLong: face.Format == Graph.NumberFormat.Q31)).ToList(),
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

    static IEnumerable<object> Integers(string macro, NamedPort port, bool isLong)
    {
        var (field, type) = (port.Field, port.Field.Type!.Value);
        var offset = field.Counts?.Offset ?? 0;
        var (least, most) = field.Counts is { } counts ? (counts.Least, counts.Most) : (type.Min(), type.Max());
        var (isWhole, wraps) = (field is { Lsb: 1, Counts: null }, field is { Wraps: true, Counts: null });
        string Within(string value, long lo, long hi) => $"{macro}_WITHIN({value}, {Whole(lo)}, {Whole(hi)})";
        string Scale(string value, double largest, double gain, double shift) =>
            $"{macro}_SCALE({value}, {string.Join(", ", (isLong ? Long(gain, shift) : Short(largest, gain, shift)).Select(Whole))})";

        foreach (var (name, size) in Steps.Where(step => !isWhole && field.Range.Magnitude / step.Size is >= 99.999 and < 99.999e6))
        {
            if (port.IsOutput)
            {
                var steps = Scale("n", Math.Max(-least, most), field.Lsb / size, offset / size);
                yield return new { Name = $"{port.Name}_TO_{name}", Code = $"((int32_t){steps})" };
                continue;
            }

            // In 32 bits, n must first be brought near the range: for an angle, within a turn either way.
            var range = wraps ? new(-2 * Math.PI, 2 * Math.PI) : field.Range;
            var near = isLong ? "n" : Within("n", (long)Math.Floor(range.Lo / size), (long)Math.Ceiling(range.Hi / size));
            var raw = Scale(near, Math.Ceiling(range.Magnitude / size), size / field.Lsb, -offset / field.Lsb);
            var code = wraps ? $"(u{field.CType}){raw}" : Within(raw, least, most);
            yield return new { Name = $"{port.Name}_FROM_{name}", Code = $"(({field.CType}){code})" };
        }
    }

    /// <summary>The constants that make ((n × factor >> a) + bias) >> b the rounded n × gain + offset, in 64 bits.</summary>
    static long[] Long(double gain, double offset)
    {
        var bits = Math.Min(BitsFor(gain), 62);
        var b = Math.Max(0, Math.Min(Math.Min(bits, 8), BitsFor(Math.Abs(offset) + 1)));
        return [Scaled(gain, bits), bits - b, Scaled(offset + 0.5, b), b];
    }

    /// <summary>
    /// The same in 32 bits: with m = n >> a, (m × high + (m × low >> 12) + bias) >> b. So m has 19 bits and low has 12.
    /// </summary>
    static long[] Short(double largest, double gain, double offset)
    {
        var a = Math.Max(0, 12 - BitsFor(largest));
        var b = Math.Max(0, BitsFor(largest * Math.Abs(gain) + Math.Abs(offset) + 1) - 1);
        var (factor, dropped) = (Scaled(gain, a + b + 12), ((1 << a) - 1) / 2.0);
        return [a, factor >> 12, factor & 0xFFF, Scaled(offset + dropped * gain + 0.5, b), b];
    }

    /// <summary>How far a value can be shifted left and still fit an int32_t.</summary>
    static int BitsFor(double value) => (int)Math.Floor(Math.Log(int.MaxValue * 0.999 / Math.Abs(value), 2));

    static long Scaled(double value, int bits) => (long)Math.Floor(value * Math.Pow(2, bits) + 0.5);

    static string Whole(long value) => value == int.MinValue ? "(-2147483647 - 1)" : Numbers.Whole(value);

    sealed record NamedPort(string Name, Field Field, bool IsOutput);
}
