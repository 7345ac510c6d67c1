namespace EfcGen;

/// <summary>What the compiler favours when it chooses word lengths. Ports are the same either way.</summary>
public enum Optimize
{
    /// <summary>The format's full accuracy, and more where an output's <see cref="OutputAttribute.Tolerance"/> asks for it.</summary>
    Accuracy,

    /// <summary>
    /// The fewest cycles within each output's <see cref="OutputAttribute.Tolerance"/>, or 2⁻¹¹ of its full scale if it has none.
    /// </summary>
    Speed,
}
