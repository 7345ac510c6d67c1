namespace EfcGen.Simulation;

/// <summary>A tunable, by its name in the manifest, and the value that it is given at each time.</summary>
internal sealed record Knob(string Name, Func<double, double> Value);
