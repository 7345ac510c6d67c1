using EfcGen.Twins;

var twin = new Gauge.Q15 { Rate = 0.5 };
var stored = Manifest.Parse(File.ReadAllText(args[0]));
var outputs = new int[stored.Outputs.Count];
((ITwin)twin).RunRaw([Raw.FromValue(stored.Inputs[0], 8), 1, 0], outputs);
var (level, mean, _, high) = twin.Step(8, true, default);
Console.Write(FormattableString.Invariant($"{outputs[0] * stored.Outputs[0].Lsb:F2} {level:F2} {mean:F2} {high}"));
