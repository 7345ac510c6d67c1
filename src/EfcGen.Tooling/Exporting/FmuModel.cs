using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Shell;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Exporting;

/// <summary>The two texts that make generated C an FMI 2.0 co-simulation unit: its description, and the C around it.</summary>
internal sealed class FmuModel
{
    public const string Tool = "EfcGen", WrapperName = "fmu.c";

    const string Input = "input", Output = "output", Parameter = "parameter";

    readonly Subject subject;
    readonly List<Variable> variables = [];
    readonly List<Method> methods;

    // Importers keep this name for themselves.
    readonly HashSet<string> names = ["time"];
    readonly string guid;

    public FmuModel(Subject subject)
    {
        this.subject = subject;
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(subject.Files.Select(file => file.Text))));
        guid = new Guid(digest.AsSpan(0, 16)).ToString("B");
        var step = AddMethod(0);
        Add(Parameter, subject.Manifest.Tunables, "");
        methods = [.. Enumerable.Range(1, subject.Manifest.Entries.Count).Select(AddMethod), step];
    }

    public string Wrapper() => TextTemplate.Render("templates/fmu/fmu.c.sbn", new
    {
        subject.Prefix,
        Guid = guid,
        Rate = Number(subject.Manifest.SampleRate ?? 0),
        Starts = string.Join(", ", variables.Select(variable => Number(variable.Start))),
        Causalities = string.Concat(variables.Select(variable => variable.Causality[0])),
        Methods = methods,
        Tunables = Of(Parameter).Select(Written).ToList(),
    });

    public string Description()
    {
        var manifest = subject.Manifest;
        List<XElement> units = [.. variables.Select(Unit).OfType<string>().Distinct().Select(unit => Element("Unit", ("name", unit)))];

        // No output follows an input until a step has run.
        IEnumerable<XElement> Unknowns() =>
            Of(Output).Select(each => Element("Unknown", ("index", each.Reference + 1), ("dependencies", "")));
        var root = Element(
            "fmiModelDescription", ("fmiVersion", "2.0"), ("modelName", manifest.Design), ("guid", guid),
            ("description", $"{manifest.Design} in {manifest.Format}"), ("generationTool", $"{Tool} {Product.Version}"));
        var simulation = Element(
            "CoSimulation", ("modelIdentifier", subject.Prefix), ("canHandleVariableCommunicationStepSize", true),
            ("canGetAndSetFMUstate", true), ("canNotUseMemoryManagementFunctions", true));
        simulation.Add(
            new XElement("SourceFiles", Element("File", ("name", WrapperName)), Element("File", ("name", $"{subject.Prefix}.c"))));
        root.Add(
            simulation,
            units.Count > 0 ? new XElement("UnitDefinitions", units) : null,
            Element("DefaultExperiment", ("startTime", 0), ("stopTime", 1), ("stepSize", 1 / manifest.SampleRate)),
            new XElement("ModelVariables", variables.Select(Describe)),
            new XElement("ModelStructure", new XElement("Outputs", Unknowns()), new XElement("InitialUnknowns", Unknowns())));
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n".ReplaceLineEndings("\n");
    }

    static XElement Describe(Variable variable)
    {
        var variability = variable.Causality switch { Input => "continuous", Output => "discrete", _ => "tunable" };
        var isParameter = variable.Causality == Parameter;
        var scalar = Element(
            "ScalarVariable", ("name", variable.Name), ("valueReference", variable.Reference), ("causality", variable.Causality),
            ("variability", variability));
        scalar.Add(Element(
            "Real", ("unit", Unit(variable)),
            ("min", isParameter ? variable.Port.Min : null), ("max", isParameter ? variable.Port.Max : null),
            ("start", variable.Causality == Output ? null : variable.Start)));
        return scalar;
    }

    static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(name, attributes.Where(each => each.Value is not null).Select(each => new XAttribute(each.Name, each.Value!)));

    static string? Unit(Variable variable) => variable.Port.Unit is { Length: > 0 } unit
        ? string.Concat(unit.Select(each => char.IsControl(each) || !XmlConvert.IsXmlChar(each) ? ' ' : each))
        : null;

    static string Number(double value) => value.ToString("E16", CultureInfo.InvariantCulture);

    // The same as Raw.FromValue.
    static string ToRaw(Variable variable)
    {
        var (port, value) = (variable.Port, $"values[{variable.Reference}]");
        if (port.IsFloat())
        {
            return $"(float){value}";
        }

        var half = Math.ScaleB(1, port.Bits() - 1);
        if (port is { Wraps: true, RawMin: null })
        {
            return $"({port.Type})wrapped({value}, {half}.0)";
        }

        var centre = (port.Min + port.Max) / 2;
        var shifted = port.Wraps
            ? $"remainder({value} - {Number(centre)}, TURN) + {Number(centre - port.Offset)}"
            : $"{value} - {Number(port.Offset)}";
        var least = port.Type[0] == 'u' ? 0 : -half;
        return $"({port.Type})saturated(({shifted}) / {Number(port.Lsb)}, {least}.0, {least + 2 * half - 1}.0)";
    }

    static Conversion Written(Variable variable) => new(variable.Reference, variable.Port.Name, ToRaw(variable));

    static Conversion Read(Variable variable) => new(
        variable.Reference, variable.Port.Name, $"out.{variable.Port.Name} * {Number(variable.Port.Lsb)} + {Number(variable.Port.Offset)}");

    IEnumerable<Variable> Of(string causality) => variables.Where(variable => variable.Causality == causality);

    Method AddMethod(int index)
    {
        var method = subject.Methods[index];
        var path = index == 0 ? "" : $"{method.Name}.";
        ManifestPort[] period = index == 0 ? [] : [new() { Name = $"call_{method.Name}", Type = "int32_t", Lsb = 1, Max = int.MaxValue }];
        return new(
            method.Name,
            Add(Input, period, "").SingleOrDefault()?.Reference,
            subject.InputType(index),
            Add(Input, method.Inputs, path).ConvertAll(Written),
            subject.OutputType(index),
            Add(Output, method.Outputs, path).ConvertAll(Read));
    }

    // C keeps inputs, outputs and tunables apart, but here they share one space of names.
    List<Variable> Add(string causality, IEnumerable<ManifestPort> ports, string path)
    {
        var mark = causality switch { Input => "in_", Output => "out_", _ => "set_" };
        var first = variables.Count;
        foreach (var port in ports)
        {
            var name = port.Name;
            while (!names.Add(path + name))
            {
                name = mark + name;
            }

            variables.Add(new(path + name, variables.Count, causality, port));
        }

        return variables[first..];
    }

    /// <summary>The C that takes a variable to a raw member of this name, or back.</summary>
    internal sealed record Conversion(int Reference, string Name, string Code);

    /// <summary>The step, or an entry with the variable that says how often to call it.</summary>
    internal sealed record Method(
        string Name, int? Period, string? InputType, List<Conversion> Inputs, string? OutputType, List<Conversion> Outputs);

    sealed record Variable(string Name, int Reference, string Causality, ManifestPort Port)
    {
        public double Start => Math.Clamp(Port.Initial ?? 0, Port.Min, Port.Max);
    }
}
