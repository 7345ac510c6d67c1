using System.Text.RegularExpressions;
using EfcGen.Twins;

namespace EfcGen.Simulation;

internal enum Quantity
{
    Unknown,
    Current,
    Voltage,
    Bus,
    Speed,
    Duty,
    Torque,
    Hall,
    Coast,
}

internal enum Axis
{
    None,
    Alpha,
    Beta,
    A,
    B,
    C,
}

/// <summary>What a port carries, as far as its name and unit tell.</summary>
internal readonly partial record struct PortRole(Quantity Quantity, Axis Axis)
{
    public static PortRole Of(ManifestPort port)
    {
        var name = port.Name.ToLowerInvariant();
        var component = Component().Match(name);
        var axis = component.Groups["axis"].Value switch
        {
            "alpha" => Axis.Alpha,
            "beta" => Axis.Beta,
            "a" or "u" or "0" => Axis.A,
            "b" or "v" or "1" => Axis.B,
            "c" or "w" or "2" => Axis.C,
            _ => Axis.None,
        };
        var stem = component.Groups["stem"].Value;
        var unit = port.Unit?.ToUpperInvariant();
        var quantity = axis switch
        {
            _ when port.Wraps => Quantity.Unknown,
            _ when name == "coast" => Quantity.Coast,
            _ when HallName().IsMatch(name) => Quantity.Hall,
            Axis.None when unit is not null && TorqueUnit().IsMatch(unit) => Quantity.Torque,
            _ when BusName().IsMatch(name) => Quantity.Bus,
            _ when unit is "RPM" or "RAD/S" => Quantity.Speed,
            Axis.None => SpeedName().IsMatch(name) && unit is not ("A" or "MA" or "V" or "MV")
                ? Quantity.Speed
                : Quantity.Unknown,
            _ when unit is "A" or "MA" => Quantity.Current,
            _ when unit is "V" or "MV" => Quantity.Voltage,
            _ when CurrentName().IsMatch(stem) => Quantity.Current,
            _ when VoltageName().IsMatch(stem) => Quantity.Voltage,
            >= Axis.A when DutyName().IsMatch(stem) || port is { Min: > -0.01, Max: > 0.5 and < 1.01 } => Quantity.Duty,
            _ => Quantity.Unknown,
        };
        return new(quantity, quantity is Quantity.Current or Quantity.Voltage or Quantity.Duty or Quantity.Hall ? axis : Axis.None);
    }

    /// <summary>
    /// The port's units per SI unit, or null where its unit is not one of this quantity. A speed is electrical unless in rpm.
    /// </summary>
    public double? Scale(ManifestPort port, int polePairs) => (Quantity, port.Unit?.ToUpperInvariant()) switch
    {
        (Quantity.Speed, null) when port.Name.Contains("rpm", StringComparison.OrdinalIgnoreCase) => 60 / Math.Tau / polePairs,
        (Quantity.Speed, "RPM" or "R/MIN" or "1/MIN") => 60 / Math.Tau / polePairs,
        (Quantity.Speed, "HZ") => 1 / Math.Tau,
        (Quantity.Current, "MA") or (Quantity.Voltage or Quantity.Bus, "MV") => 1000,
        (Quantity.Duty, "%") => 100,
        (Quantity.Duty, _) => port is { Min: > -0.01, Max: < 1.01 } ? 1 : null,
        (Quantity.Speed, "RAD/S") or (Quantity.Current, "A") or (Quantity.Voltage or Quantity.Bus, "V") => 1,
        (Quantity.Unknown or Quantity.Torque or Quantity.Hall or Quantity.Coast, _) or (_, null) => 1,
        _ => null,
    };

    // i_alpha, ialpha, phase_current_b, ib, duty_2. One letter needs an underscore or a short stem, or "omega" would be a phase.
    [GeneratedRegex(
        "^(?<stem>.*?)_?(?<axis>alpha|beta)$"
        + "|^(?<stem>.+)_(?<axis>[abcuvw012])$"
        + "|^(?<stem>(?:.*_)?(?:[iuvd]|duty)|)(?<axis>[abcuvw])$")]
    private static partial Regex Component();

    [GeneratedRegex("(^|_)(i|is|iab|iabc|amps|curr?|currents?)(_|$)")]
    private static partial Regex CurrentName();

    [GeneratedRegex("(^|_)([uv](s|ab|abc)?|volts?|voltages?)(_|$)")]
    private static partial Regex VoltageName();

    [GeneratedRegex("(^|_)(d|duty|duties|pwm)(_|$)")]
    private static partial Regex DutyName();

    [GeneratedRegex("^(?!i_|.*current).*(^|_)(([uv]?bus|[uv]_?dc)(_|$)|dc_)")]
    private static partial Regex BusName();

    [GeneratedRegex("speed|rpm|omega|^(command|reference|setpoint|target)$")]
    private static partial Regex SpeedName();

    [GeneratedRegex("^halls?(_[abcuvw012]|_code|_state)?$")]
    private static partial Regex HallName();

    [GeneratedRegex("^N[ .*·-]?M$")]
    private static partial Regex TorqueUnit();
}
