namespace EfcGen.Verification.Logs;

/// <summary>A sample rate that does not come from a time column.</summary>
/// <param name="Hertz">The rate.</param>
/// <param name="Doubt">The share by which it may be off.</param>
/// <param name="Origin">Where it was found, for messages.</param>
internal sealed record StatedRate(double Hertz, double Doubt, string Origin);
