namespace EfcGen;

/// <summary>The number formats that a design is compiled to.</summary>
[Flags]
public enum Format
{
    /// <summary>16-bit ports, 32-bit state and no 64-bit type: for the Cortex-M0, dsPIC, AVR and RV32.</summary>
    Q15 = 1,

    /// <summary>32-bit ports and 64-bit products: for the Cortex-M3, Cortex-M4 and C2000.</summary>
    Q31 = 2,

    /// <summary>Single precision, in C only: for parts with a floating-point unit.</summary>
#pragma warning disable CA1720 // The format is named for the C type that it uses.
    Float32 = 4,
#pragma warning restore CA1720
}
