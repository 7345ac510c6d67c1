using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Scaffolding;

/// <summary>A parameter per phase in SI units, and how it follows from what was given, where it was converted.</summary>
internal sealed record Derived(double Value, string? Conversion = null);

/// <summary>A motor as its datasheet gives it. Each of R, L and ψ must come in exactly one of its forms.</summary>
internal sealed record Datasheet
{
    // One volt of line-to-line peak per rpm, as flux linkage times pole pairs.
    static readonly double PerVoltPerRpm = 60 / (Math.Sqrt(3) * Math.Tau);

    public double? R { get; init; }

    public double? LineR { get; init; }

    public double? L { get; init; }

    public double? LineL { get; init; }

    public double? Flux { get; init; }

    /// <summary>In rpm per volt of line-to-line peak.</summary>
    public double? Kv { get; init; }

    /// <summary>In volts of line-to-line peak per 1000 rpm.</summary>
    public double? Ke { get; init; }

    /// <summary>In volts of line-to-line RMS per 1000 rpm.</summary>
    public double? RmsKe { get; init; }

    public int? PolePairs { get; init; }

    // Between two terminals lie two phases of the equivalent star, whether the winding is a star or a delta.
    public Derived Resistance() => One(
        "resistance",
        ("--r", R, r => new(r)),
        ("--r-line", LineR, r => Converted("R", $"{r} ohm line to line / 2", r / 2, "ohm")));

    public Derived Inductance() => One(
        "inductance",
        ("--l", L, l => new(l)),
        ("--l-line", LineL, l => Converted("L", $"{l} H line to line / 2", l / 2, "H")));

    public Derived FluxLinkage() => One(
        "magnet's flux",
        ("--flux", Flux, flux => new(flux)),
        ("--kv", Kv, kv => FromSpeedConstant($"1 / ({kv} rpm/V)", 1 / kv)),
        ("--ke", Ke, ke => FromSpeedConstant($"{ke} V / 1000 rpm", ke / 1000)),
        ("--ke-rms", RmsKe, ke => FromSpeedConstant($"sqrt(2) * {ke} V / 1000 rpm", Math.Sqrt(2) * ke / 1000)));

    Derived FromSpeedConstant(string given, double voltsPerRpm) => PolePairs is { } pairs
        ? Converted("Flux", $"{given} * 60 / (sqrt(3) * 2 pi * {pairs} pole pairs)", voltsPerRpm * PerVoltPerRpm / pairs, "Wb")
        : throw new UsageException("Kv and the back-EMF constant need --pole-pairs (half the number of magnet poles).");

    static Derived Converted(string name, string formula, double value, string unit) =>
        new(Figures.Round(value, 6), $"{name} = {formula} = {Figures.Round(value, 6)} {unit}");

    static Derived One(string what, params (string Option, double? Value, Func<double, Derived> Convert)[] forms) =>
        Array.FindAll(forms, form => form.Value is not null) switch
        {
            [var only] => only.Convert(Figures.Positive(only.Option, only.Value!.Value)),
            [] => throw new UsageException($"Give the {what}, with {string.Join(" or ", forms.Select(form => form.Option))}."),
            var several => throw new UsageException(
                $"{string.Join(" and ", several.Select(form => form.Option))} each give the {what}. Keep one."),
        };
}
