using EfcGen.Twins;

namespace EfcGen.Tooling.Emulation;

/// <summary>Samples as the bytes that targets/harness/harness.c plays.</summary>
internal static class Script
{
    enum Command : byte
    {
        End,
        Reset,
        Restore,
        Tune,
        Step,
        StepAgain,
        Snapshot,
        Call,
    }

    /// <summary>As many samples as fit <paramref name="room"/> bytes of flash, and how many that is.</summary>
    /// <param name="subject">What is run.</param>
    /// <param name="samples">What is left to run.</param>
    /// <param name="instance">The instance as the part before left it, or null at the start.</param>
    /// <param name="room">The most that the script may take.</param>
    public static (byte[] Bytes, int Count) Write(Subject subject, IEnumerable<Sample> samples, byte[]? instance, int room)
    {
        List<byte> bytes = instance is null ? [(byte)Command.Reset] : [(byte)Command.Restore, .. instance];
        var (ports, count) = (subject.Ports, 0);
        int[]? held = null;
        foreach (var sample in samples)
        {
            var next = Encode(subject, ports, sample, held);
            if (bytes.Count + next.Count >= room)
            {
                break;
            }

            bytes.AddRange(next);
            held = sample.Inputs;
            count++;
        }

        return ([.. bytes, (byte)Command.End], count);
    }

    static List<byte> Encode(Subject subject, Manifest manifest, Sample sample, int[]? held)
    {
        List<byte> bytes = sample.Reset ? [(byte)Command.Reset] : [];
        if (sample.Tune is var (index, raw))
        {
            bytes.AddRange([(byte)Command.Tune, (byte)index, (byte)(index >> 8)]);
            Add(manifest.Tunables[index], raw);
        }

        foreach (var call in sample.Calls)
        {
            bytes.AddRange([(byte)Command.Call, (byte)call.Method, (byte)(call.Method >> 8)]);
            subject.Methods[call.Method].Inputs.Zip(call.Inputs).ToList().ForEach(input => Add(input.First, input.Second));
        }

        bytes.AddRange(sample.Instance is null ? [] : [(byte)Command.Restore, .. sample.Instance]);
        bytes.AddRange(sample.Snapshot ? [(byte)Command.Snapshot] : []);
        var again = held is not null && held.AsSpan().SequenceEqual(sample.Inputs);
        bytes.Add((byte)(again ? Command.StepAgain : Command.Step));
        for (var i = 0; !again && i < sample.Inputs.Length; i++)
        {
            Add(manifest.Inputs[i], sample.Inputs[i]);
        }

        return bytes;

        void Add(ManifestPort port, int value)
        {
            for (var shift = 0; shift < port.Bits(); shift += 8)
            {
                bytes.Add((byte)(value >> shift));
            }
        }
    }
}
