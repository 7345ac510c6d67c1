namespace EfcGen.Blocks;

/// <summary>What an <see cref="AngleGuide"/> does to the observer in one slow step.</summary>
/// <param name="Turn">How far it turns the flux vector, in rad.</param>
/// <param name="Weight">From 0 to 1: how far the observer is to leave off its own corrections, which need a back-EMF.</param>
internal readonly record struct Guidance(double Turn, double Weight);
