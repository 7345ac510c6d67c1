namespace EfcGen;

/// <summary>Marks a partial class with one public <c>Step</c> method as a design to compile.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FixedPointAttribute : Attribute
{
    /// <summary>How often <c>Step</c> runs, in Hz. Optional; logs and simulations are checked against it.</summary>
    public double SampleRate { get; set; }

    /// <summary>The formats to generate: Q15 and Q31 unless set.</summary>
    public Format Formats { get; set; } = Format.Q15 | Format.Q31;

    /// <summary>Whether the compiler may spend the outputs' tolerances on speed.</summary>
    public Optimize Optimize { get; set; }

    /// <summary>If set, the C also gets a function that runs this many steps in one call.</summary>
    public int Block { get; set; }
}
