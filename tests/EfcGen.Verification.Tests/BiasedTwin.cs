using System.Globalization;
using EfcGen.Twins;

namespace EfcGen.Verification.Tests;

/// <summary>
/// A twin whose error is known in closed form. The design is y = gain · x and angle = phase, with the last x as its state;
/// the twin is exact but for a bias, in counts, on both outputs.
/// </summary>
sealed class BiasedTwin(Func<int, int> bias, string sampleRate = "100") : ITwin, IGuarded
{
    public const double Lsb = 1 / 1024.0;

    int step, gain, last;

    public string Manifest => $$"""
        { "schema": 1, "design": "Amplifier", "format": "q15", "sampleRate": {{sampleRate}},
          "inputs": [ { "name": "x", "type": "int16_t", "lsb": 0.0009765625, "unit": "V", "min": -2, "max": 4 },
                      { "name": "phase", "type": "int16_t", "lsb": 9.587379924285257e-5,
                        "min": -3.1416, "max": 3.1416, "wraps": true } ],
          "outputs": [ { "name": "y", "type": "int16_t", "lsb": 0.0009765625, "unit": "V", "tolerance": 0.003 },
                       { "name": "rotor_angle", "type": "int16_t", "lsb": 9.587379924285257e-5, "wraps": true } ],
          "tunables": [ { "name": "gain", "type": "int16_t", "lsb": 1, "min": 1, "max": 5, "initial": {{Initial.ToString(CultureInfo.InvariantCulture)}} } ],
          "states": [ { "name": "gain", "type": "int32_t", "lsb": 1, "role": "tunable" },
                      { "name": "last", "type": "int32_t", "lsb": -0.0009765625, "min": -2, "max": 4, "role": "state" } ] }
        """;

    /// <summary>The gain that the design starts with. The twin starts with 2.</summary>
    public double Initial { get; init; } = 2;

    public List<int> Gains { get; } = [];

    public IReadOnlyList<(string Expression, long Count)> Guards { get; init; } = [];

    public void Reset() => (step, gain, last) = (0, 2, 0);

    public void RunRaw(ReadOnlySpan<int> inputs, Span<int> outputs)
    {
        var error = bias(step++);
        (outputs[0], outputs[1], last) = (gain * inputs[0] + error, (short)(inputs[1] + error), inputs[0]);
        Gains.Add(gain);
    }

    public void TuneRaw(int index, int raw) => gain = raw;

    public void ReadStates(Span<long> states) => (states[0], states[1]) = (gain, -last);

    public IFlatDesign CreateReference() => new Reference(Initial);

    void IFlatDesign.Run(ReadOnlySpan<double> inputs, Span<double> outputs) => throw new NotSupportedException();

    void IFlatDesign.Tune(int index, double value) => throw new NotSupportedException();

    sealed class Reference(double initial) : IFlatDesign
    {
        double gain = initial;

        public void Run(ReadOnlySpan<double> inputs, Span<double> outputs) => (outputs[0], outputs[1]) = (gain * inputs[0], inputs[1]);

        public void Tune(int index, double value) => gain = value;
    }
}
