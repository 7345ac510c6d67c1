namespace EfcGen.Compiler.Scaling;

/// <summary>An integer that is ready to be added into a sum.</summary>
/// <param name="Raw">The integer.</param>
/// <param name="Level">It has this many more fractional bits than the sum; fewer, if negative.</param>
/// <param name="IsNegative">Whether it is subtracted.</param>
internal readonly record struct Piece(Raw Raw, int Level, bool IsNegative = false);
