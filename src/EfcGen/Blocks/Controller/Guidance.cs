namespace EfcGen.Blocks;

/// <summary>What an <see cref="AngleGuide"/> does to the observer in one slow step.</summary>
/// <param name="Turn">How far it turns the flux vector, in rad.</param>
/// <param name="Gain">Its bandwidth times the step. The vector's length is held as firmly as its angle.</param>
internal readonly record struct Guidance(double Turn, double Gain);
