using System.Globalization;
using System.Reflection;
using EfcGen.Blocks;

namespace EfcGen.Tooling.Simulating;

/// <summary>What is known of a motor, from the command line or from a design. Units are those of the simulator's machine.</summary>
internal sealed record MotorData
{
    const BindingFlags Fields = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
    const int Depth = 4;

    public double? R { get; init; }

    public double? L { get; init; }

    public double? Ld { get; init; }

    public double? Flux { get; init; }

    public int? PolePairs { get; init; }

    public double? Inertia { get; init; }

    public double? Bus { get; init; }

    public double? DeadTime { get; init; }

    /// <summary>Whether the design holds the block <c>MotorController</c>.</summary>
    public bool IsControlled { get; init; }

    /// <summary>
    /// From the first <see cref="Motor"/> that a new instance holds, else from constants and fields with the usual names.
    /// </summary>
    public static MotorData DeclaredIn(Type design)
    {
        List<(string Name, object Value)> found = [], level = [("", Activator.CreateInstance(design, nonPublic: true)!)];
        for (var depth = 0; depth < Depth; depth++)
        {
            level = [.. level.Select(each => each.Value).Where(value => IsOwn(value.GetType(), design)).SelectMany(FieldsOf)];
            found.AddRange(level);
        }

        var motor = found.Select(each => each.Value as Motor?).FirstOrDefault(each => each is { R: > 0, L: > 0, Flux: > 0 });
        return new()
        {
            R = motor?.R ?? Named("R", "RS", "RESISTANCE", "STATORRESISTANCE"),
            L = motor?.L ?? Named("LQ", "L", "LS", "INDUCTANCE"),
            Ld = Named("LD", "INDUCTANCED"),
            Flux = motor?.Flux ?? Named("FLUX", "PSI", "Ψ", "PSIM", "PSIF", "FLUXLINKAGE", "NOMINALFLUX", "PSI0", "FLUX0"),
            PolePairs = Named("POLEPAIRS") is >= 1 and < 1000 and var pairs ? (int)pairs : null,
            Inertia = Named("INERTIA"),
            Bus = Named("BUS", "BUSVOLTAGE", "VBUS", "VDC", "UDC"),
            DeadTime = Named("DEADTIME"),
            IsControlled = found.Exists(each => each.Value.GetType().FullName == "EfcGen.Blocks.MotorController"),
        };

        double? Named(params string[] names) => found
            .Where(each => each.Value is double or float or int && names.Contains(each.Name))
            .Select(each => (double?)Convert.ToDouble(each.Value, CultureInfo.InvariantCulture))
            .FirstOrDefault(value => value is > 0 and < double.PositiveInfinity);
    }

    /// <summary>These figures, with another source's where they are missing.</summary>
    public MotorData Or(MotorData other) => new()
    {
        R = R ?? other.R,
        L = L ?? other.L,
        Ld = Ld ?? (L is null ? other.Ld : null),
        Flux = Flux ?? other.Flux,
        PolePairs = PolePairs ?? other.PolePairs,
        Inertia = Inertia ?? other.Inertia,
        Bus = Bus ?? other.Bus,
        DeadTime = DeadTime ?? other.DeadTime,
        IsControlled = IsControlled || other.IsControlled,
    };

    static bool IsOwn(Type type, Type design) =>
        !type.IsEnum && (type.Assembly == design.Assembly || type.Assembly == typeof(Motor).Assembly);

    // The compiler names the field behind a property <Name>k__BackingField.
    static IEnumerable<(string Name, object Value)> FieldsOf(object holder) =>
        from field in holder.GetType().GetFields(Fields)
        let value = field.GetValue(holder)
        where value is not null
        select (field.Name.TrimStart('<').Split('>')[0].Replace("_", "", StringComparison.Ordinal).ToUpperInvariant(), value);
}
