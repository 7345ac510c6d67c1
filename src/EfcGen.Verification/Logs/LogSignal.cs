namespace EfcGen.Verification.Logs;

/// <summary>A value that is wanted from each row of a log.</summary>
/// <param name="Name">In snake case. A pair that ends in <c>_alpha</c> and <c>_beta</c> may also come as phases.</param>
/// <param name="Unit">The unit to convert it to; without one, SI.</param>
/// <param name="IsAngle">Whether it is an angle, in radians.</param>
/// <param name="IsOptional">Whether a log may lack it.</param>
/// <param name="IsWhole">Whether it is a flag or a count, which has no values in between.</param>
internal sealed record LogSignal(string Name, string? Unit = null, bool IsAngle = false, bool IsOptional = false, bool IsWhole = false);
