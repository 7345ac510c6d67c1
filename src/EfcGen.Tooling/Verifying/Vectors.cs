using System.Globalization;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Verifying;

/// <summary>
/// Raw inputs with the outputs that they must give, as CSV and as a C self-test. The start of the stimulus comes first, and
/// then, from a fresh instance, a quarter as many hostile steps, since a compiler's faults show at the ends of a type.
/// </summary>
internal sealed class Vectors(Lane lane, int steps)
{
    public const int DefaultSteps = 1000;
    public const int MostSteps = 1_000_000;

    readonly List<Row> rows = [];

    /// <summary>The names of the files that <see cref="Write"/> makes for a format.</summary>
    public static IEnumerable<string> Files(LoadedDesign design, NumberFormat format)
    {
        var code = design.FilesOf(format.ToString()).ConvertAll(file => file.Name);
        var prefix = Path.GetFileNameWithoutExtension(code[0]);
        return [.. code, $"{prefix}_vectors.csv", $"{prefix}_selftest.c"];
    }

    /// <summary>Call it after each step.</summary>
    public void Watch()
    {
        if (rows.Count < steps)
        {
            rows.Add(new([.. lane.RawInputs], [.. lane.RawOutputs], Reset: rows.Count == 0, [.. lane.Tunes], [.. lane.Entries.Calls]));
        }
    }

    /// <summary>Writes the vectors, the self-test and the C that it tests. Returns the name that these files start with.</summary>
    public string Write(string folder, LoadedDesign design, Outputs outputs)
    {
        var manifest = lane.Manifest;
        var code = design.FilesOf(manifest.Format);
        var prefix = Path.GetFileNameWithoutExtension(code[0].Name);
        List<Row> all = [.. rows, .. Hostile(lane.Twin).Take((rows.Count + 3) / 4)];
        var selfTest = TextTemplate.Render("templates/selftest/selftest.c", new
        {
            Prefix = prefix,
            Recorded = rows.Count,
            Rows = all.Select(row => $"{{ {Initialiser(row.Inputs)}, {Initialiser(row.Outputs)} }}").ToList(),
            Events = all.SelectMany((row, step) => row.Tunes.Select(tune => $"{{ {step}UL, {tune.Index}, {Literal(tune.Raw)} }}")
                .Prepend(row.Reset ? $"{{ {step}UL, -1, 0 }}" : null)
                .Concat(row.Calls.Select(call => $"{{ {step}UL, {manifest.Tunables.Count + call.Entry}, 0 }}")).OfType<string>()).ToList(),
            Entries = manifest.Entries.Select((entry, index) => new
            {
                entry.Name,
                Number = manifest.Tunables.Count + index,
                HasInputs = entry.Inputs.Count > 0,
                Outputs = entry.Outputs.Select(port => port.Name).ToList(),
                Rows = all.SelectMany(row => row.Calls).Where(call => call.Entry == index)
                    .Select(call =>
                        $"{{ {string.Join(", ", new[] { call.Inputs, call.Outputs }.Where(raw => raw.Length > 0).Select(Initialiser))} }}")
                    .ToList(),
            }).Where(entry => entry.Rows.Count > 0).ToList(),
            Outputs = manifest.Outputs.Select(port => port.Name).ToList(),
            Tunables = manifest.Tunables.Select(port => new { port.Name, port.Type }).ToList(),
        });
        code.ForEach(file => outputs.Write(Path.Combine(folder, file.Name), file.Text));
        outputs.Write(Path.Combine(folder, $"{prefix}_vectors.csv"), Csv(manifest, all));
        outputs.Write(Path.Combine(folder, $"{prefix}_selftest.c"), selfTest);
        return prefix;
    }

    static string Csv(Manifest manifest, List<Row> all)
    {
        string[] header =
        [
            .. manifest.Inputs.Select(port => $"in.{port.Name}"), .. manifest.Outputs.Select(port => $"out.{port.Name}"),
            "init", .. manifest.Tunables.Select(port => $"set.{port.Name}"),
            .. manifest.Entries.SelectMany(entry => entry.Inputs.Select(port => $"{entry.Name}.in.{port.Name}")
                .Concat(entry.Outputs.Select(port => $"{entry.Name}.out.{port.Name}")).Prepend($"call.{entry.Name}")),
        ];
        IEnumerable<string?> Settings(Row row) => manifest.Tunables
            .Select((_, index) => row.Tunes.Where(tune => tune.Index == index).Select(tune => $"{tune.Raw}").LastOrDefault());
        IEnumerable<string?> Calls(Row row) => manifest.Entries.SelectMany((entry, index) => Array.Find(row.Calls,
            call => call.Entry == index) is { } made
            ? made.Inputs.Concat(made.Outputs).Prepend(1).Select(raw => $"{raw}")
            : Enumerable.Repeat("", entry.Inputs.Count + entry.Outputs.Count).Prepend("0"));
        var lines = all.Select(row => string.Join(
            ',', row.Inputs.Concat(row.Outputs).Append(row.Reset ? 1 : 0).Select(raw => $"{raw}").Concat(Settings(row))
                .Concat(Calls(row))));
        return string.Join('\n', lines.Prepend(string.Join(',', header))) + '\n';
    }

    // A struct with no port has one unused member, since C allows no empty one.
    static string Initialiser(int[] values) => $"{{ {string.Join(", ", values.DefaultIfEmpty().Select(Literal))} }}";

    // In C, -2147483648 negates a constant that need not fit a long.
    static string Literal(int value) => value == int.MinValue ? "(-2147483647L - 1)" : value.ToString(CultureInfo.InvariantCulture);

    IEnumerable<Row> Hostile(ITwin twin)
    {
        // One restart alone could find the states at their initial values, and so miss a fault in it.
        var samples = new HostileInputs(lane.Manifest).Samples()
            .Select((sample, step) => step is 10 or 20 or 30 ? sample with { Reset = true } : sample);
        foreach (var sample in samples)
        {
            RawCall[] calls = [.. sample.Calls.Zip(twin.Prepare(lane.Manifest, sample),
                (call, outputs) => new RawCall(call.Method - 1, call.Inputs, outputs))];
            yield return new(
                sample.Inputs, twin.Make(lane.Manifest, new(0, sample.Inputs)), sample.Reset, sample.Tune is { } tune ? [tune] : [], calls);
        }
    }

    sealed record Row(int[] Inputs, int[] Outputs, bool Reset, (int Index, int Raw)[] Tunes, RawCall[] Calls);
}
