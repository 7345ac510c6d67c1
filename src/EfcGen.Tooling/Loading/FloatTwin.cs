using EfcGen.Compiler.Integer;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Loading;

/// <summary>
/// Float32 has no generated twin, so this interprets the program that its C is printed from. A raw float is its bits.
/// It equals the C bit for bit, unless the C compiler fuses a product into a sum.
/// </summary>
internal sealed class FloatTwin(IntegerProgram program, string json, Func<IFlatDesign> reference) : ITwin, ICloneable
{
    readonly Manifest ports = Twins.Manifest.Parse(json);
    readonly Interpreter interpreter = new(program);

    public string Manifest => json;

    public void Reset()
    {
        for (var i = 0; i < program.Slots.Count; i++)
        {
            interpreter.Slots[i] = program.Slots[i].Initial;
        }
    }

    public void RunRaw(ReadOnlySpan<int> inputs, Span<int> outputs) => Narrow(interpreter.Step(ports.Inputs.Widen(inputs)), outputs);

    public void RunEntryRaw(int entry, ReadOnlySpan<int> inputs, Span<int> outputs) =>
        Narrow(interpreter.Call(entry, ports.Entries[entry].Inputs.Widen(inputs)), outputs);

    public void TuneRaw(int index, int raw) => interpreter.Tune(index, new[] { ports.Tunables[index] }.Widen([raw])[0]);

    public void Run(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        var raw = new int[ports.Outputs.Count];
        RunRaw(Quantise(ports.Inputs, inputs), raw);
        Decode(ports.Outputs, raw, outputs);
    }

    public void RunEntry(int entry, ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        var raw = new int[ports.Entries[entry].Outputs.Count];
        RunEntryRaw(entry, Quantise(ports.Entries[entry].Inputs, inputs), raw);
        Decode(ports.Entries[entry].Outputs, raw, outputs);
    }

    public void Tune(int index, double value) => TuneRaw(index, Lane.Quantise(ports.Tunables[index], value));

    public void ReadStates(Span<long> states) => interpreter.Slots.CopyTo(states);

    public IFlatDesign CreateReference() => reference();

    /// <summary>Another in its initial state.</summary>
    public object Clone() => new FloatTwin(program, json, reference);

    static int[] Quantise(IReadOnlyList<ManifestPort> inputs, ReadOnlySpan<double> values) =>
        [.. inputs.Zip(values.ToArray(), Lane.Quantise)];

    static void Narrow(long[] results, Span<int> outputs) => Array.ConvertAll(results, result => unchecked((int)result)).CopyTo(outputs);

    static void Decode(IReadOnlyList<ManifestPort> outputs, int[] raw, Span<double> values) =>
        outputs.Zip(raw, (port, word) => port.Decode(word)).ToArray().CopyTo(values);
}
