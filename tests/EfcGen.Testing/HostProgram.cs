using System.Globalization;
using EfcGen.Twins;
using Xunit;

namespace EfcGen.Testing;

/// <summary>
/// Generated C, built by gcc under the undefined-behaviour sanitizer and run on this machine.
/// A test that uses it is a <c>[SkippableFact]</c>.
/// </summary>
/// <param name="files">The generated files, by name.</param>
/// <param name="prefix">Which of them to run: <c>pump_q15</c>.</param>
public sealed class HostProgram(IReadOnlyDictionary<string, string> files, string prefix)
{
    static readonly string[] Sanitize = ["-fsanitize=undefined,float-cast-overflow", "-fno-sanitize-recover=all"];

    public Manifest Manifest { get; } = Manifest.Parse(files[prefix + ".json"]);

    /// <summary>For each step or entry, its raw outputs and then the raw states.</summary>
    public IReadOnlyList<double[]> Run(IEnumerable<Stimulus> calls, params string[] flags)
    {
        Programs.Require("gcc");
        using var folder = new TempFolder();
        folder.Write(prefix + ".h", files[prefix + ".h"]);
        folder.Write(prefix + ".c", files[prefix + ".c"]);
        folder.Write("main.c", Main());
        folder.Write("calls.txt", string.Concat(calls.Select(call =>
            string.Join(' ', call.Raw.Prepend(call.Tunable ?? -3 - call.Entry
                ?? -1).Select(raw => raw.ToString(CultureInfo.InvariantCulture))) + "\n")));
        Programs.Succeed(folder.Path, "gcc", [.. Sanitize, .. flags, "-c", prefix + ".c"]);
        Programs.Succeed(folder.Path, "gcc", [.. Sanitize, "main.c", prefix + ".o", "-o", "main"]);
        var lines = Programs.Succeed(folder.Path, folder.PathOf("main")).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(raw => double.Parse(raw, CultureInfo.InvariantCulture)).ToArray())];
    }

    /// <summary>Checks that every output and state of the C equals that of a new twin, bit for bit, after every step.</summary>
    public void AssertEquals(ITwin twin, IReadOnlyList<Stimulus> calls, params string[] flags)
    {
        var actual = Run(calls, flags);
        var (states, step) = (new long[Manifest.States.Count], 0);
        foreach (var call in calls)
        {
            if (call.Tunable is { } tunable)
            {
                twin.TuneRaw(tunable, (int)(long)call.Raw[0]);
                continue;
            }

            int[] inputs = [.. call.Raw.Select(raw => (int)(long)raw)];
            var ports = call.Entry is { } index ? Manifest.Entries[index].Outputs : Manifest.Outputs;
            var outputs = new int[ports.Count];
            if (call.Entry is { } entry)
            {
                twin.RunEntryRaw(entry, inputs, outputs);
            }
            else
            {
                twin.RunRaw(inputs, outputs);
            }

            twin.ReadStates(states);
            double[] expected = [.. outputs.Select((raw, k) => ports[k].Type == "uint32_t" ? (uint)raw : (double)raw), .. states];
            if (!expected.SequenceEqual(actual[step]))
            {
                Assert.Fail(
                    $"{prefix}, step {step}: the twin has {string.Join(' ', expected)} and the C {string.Join(' ', actual[step])}.");
            }

            step++;
        }
    }

    string Call(string name, string stem, IReadOnlyList<ManifestPort> inputs, IReadOnlyList<ManifestPort> outputs)
    {
        var (hasInputs, hasOutputs) = (name == "step" || inputs.Count > 0, outputs.Count > 0);
        var results = outputs.Select(port => $"out.{port.Name}").Concat(Manifest.States.Select(state => $"self.{state.Name}"));
        return $$"""
            {
                {{(hasInputs ? $"{stem}_in_t in;" : "")}}
                {{(hasOutputs ? $"{stem}_out_t out;" : "")}}
                {{string.Join('\n', inputs.Select(port => $"in.{port.Name} = ({port.Type}){(port.Type == "uint32_t" ? "(int64_t)" : "")}next();"))}}
                {{prefix}}_{{name}}(&self{{(hasInputs ? ", &in" : "")}}{{(hasOutputs ? ", &out" : "")}});
                {{string.Join('\n', results.Select(value => $"printf(\"%.17g \", (double){value});"))}}
                puts(" ");
            }
            """;
    }

    string Main()
    {
        var entries = Manifest.Entries
            .Select((entry, k) => $"if (call == {-3 - k}) {Call(entry.Name, $"{prefix}_{entry.Name}", entry.Inputs, entry.Outputs)}");
        var setters = Manifest.Tunables.Select((port, k) =>
            $"if (call == {k}) {prefix}_set_{port.Name}(&self, ({port.Type}){(port.Type == "uint32_t" ? "(int64_t)" : "")}next());");
        return $$"""
            #include <stdio.h>
            #include <string.h>
            #include "{{prefix}}.h"
            static FILE *calls;
            static double next(void) { double value; return fscanf(calls, "%lf", &value) == 1 ? value : -2; }
            int main(void)
            {
                {{prefix}}_t self;
                calls = fopen("calls.txt", "r");
                memset(&self, 0x5A, sizeof self);
                {{prefix}}_init(&self);
                for (int call; (call = (int)next()) != -2;) {
                    {{string.Join('\n', setters)}}
                    {{string.Join('\n', entries)}}
                    if (call == -1) {{Call("step", prefix, Manifest.Inputs, Manifest.Outputs)}}
                }
                return 0;
            }
            """;
    }
}
