using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.CSharp;

/// <summary>The C# file that adds the integer twins to a design's class.</summary>
internal sealed class TwinSource
{
    readonly IntegerProgram program;
    readonly Interface face;
    readonly Surface surface;
    readonly IReadOnlyList<string> properties;
    readonly IReadOnlyList<string> entries;
    readonly NameScope members;
    readonly TableNames tables;
    readonly GuardCounters guards;
    readonly Interface counted;

    TwinSource(IntegerProgram program)
    {
        (this.program, face, surface) = (program, Interface.Of(program), program.Design.Surface);

        // A tunable or an entry keeps its own name, and the twin's other members make way for it.
        members = new([face.Format.ToString(), "Step", "self", "ToString", "Equals", "GetHashCode", "GetType"]);
        properties = [.. surface.Tunables.Select(tunable => members.Claim(PropertyName(tunable.Member)))];
        entries = [.. program.Design.Entries.Select(entry => members.Claim(entry.Name))];
        tables = new(name => members.Claim(Identifiers.Pascal(name) + "Table"));
        guards = new(program);
        counted = Interface.Of(program with { Slots = [.. program.Slots, .. guards.Slots] });
    }

    public static GeneratedFile Print(Design design, IReadOnlyList<IntegerProgram> programs)
    {
        var surface = design.Surface;
        var twins = programs.Select(program => Templates.Render("csharp/twin.cs", new TwinSource(program).Model()));
        return new(FileName(surface.TypeName), Enclose(surface.Namespace, surface.Containers, string.Join("\n", twins)));
    }

    public static GeneratedFile Placeholders(string typeName, string? space, IReadOnlyList<string> containers) =>
        new(FileName(typeName), Enclose(space, containers, Templates.Render("csharp/placeholders.cs", new object())));

    static string Enclose(string? space, IReadOnlyList<string> containers, string body)
    {
        var lines = Enumerable.Reverse(containers).Aggregate(body.TrimEnd().Split('\n'), (inner, declaration) =>
            [declaration, "{", .. inner.Select(line => line == "" ? "" : "    " + line), "}"]);
        return Templates.Render("csharp/file.cs", new { Namespace = space, Lines = lines });
    }

    // Roslyn compares these names without case, so a checksum tells apart types that differ only in that.
    static string FileName(string typeName) => Regex.Replace(typeName.Replace("global::", ""), @"[^\w.]", "")
        + $".{typeName.Aggregate(0, (sum, c) => (sum * 31 + c) & 0xFFFF).ToString("x4", CultureInfo.InvariantCulture)}.g.cs";

    static string PropertyName(string member) => Regex.IsMatch(member, @"^@?\w+$")
        ? member
        : string.Concat(Regex.Split(member, @"\W+").Where(word => word != "")
            .Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1)));

    static string Fill(string pattern, Func<int, string> value) =>
        Regex.Replace(pattern, @"\$(\d+)\$", match => value(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)));

    static string Quantise(string value, Field port)
    {
        var type = port.Type!.Value;
        if (type == Word.U32)
        {
            return $"global::EfcGen.Twins.Raw.SaturateUnsigned({value})";
        }

        if (port.Counts is { } counts)
        {
            // An angle is taken in the turn that the counts cover.
            var centre = (counts.Range.Lo + counts.Range.Hi) / 2;
            value = port.Wraps ? $"global::System.Math.IEEERemainder({value} - {Numbers.Real(centre)}, 2 * global::System.Math.PI)" : value;
            value = $"{value} + {Numbers.Real((port.Wraps ? centre : 0) - counts.Offset)}";
        }

        var raw = port is { Wraps: true, Counts: null }
            ? $"global::EfcGen.Twins.Raw.Wrap({value}, {Numbers.Whole(type.Bits())})"
            : $"global::EfcGen.Twins.Raw.Saturate({value}, {Numbers.Real(port.Lsb)}, {Numbers.Whole(type.Min())}, {Numbers.Whole(type.Max())})";
        return type == Word.I32 ? raw : $"({CSharpRoutine.NameOf(type)}){raw}";
    }

    static string Scaled(string owner, Field field) => $"({owner}.{Identifiers.ForCSharp(field.Name)} * {Numbers.Real(field.Lsb)}"
        + (field.Counts is { } counts ? $" + {Numbers.Real(counts.Offset)})" : ")");

    static object Member(Field field, int index) => new
    {
        Index = Numbers.Whole(index),
        Name = Identifiers.ForCSharp(field.Name),
        Type = CSharpRoutine.NameOf(field.Type!.Value),
        Comment = field.Description.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"),
    };

    object Model()
    {
        var methods = program.Procedures.Zip(face.Methods, (procedure, ports) => (procedure.Routine, Ports: ports))
            .Select((method, index) => Method(method.Routine, method.Ports, index)).ToList();
        var prepare = program.Prepare is { } routine ? Routine(routine, face.Tunables, [], Read) : null;
        var tunables = face.Tunables.Select(Tunable).ToList();
        return new
        {
            Format = face.Format.ToString(),
            face.Prefix,
            surface.TypeName,
            Taken = properties.Concat(entries).ToList(),
            Names = new
            {
                State = members.Claim("State"),
                Reference = members.Claim("Reference"),
                Params = members.Claim("RawParams"),
                Staged = members.Claim("Staged"),
                Defaults = members.Claim("Defaults"),
                Prepare = members.Claim("Prepare"),
                Commit = members.Claim("Commit"),
            },
            Manifest = ManifestJson.Print(face).TrimEnd().Split('\n')
                .Select(line => line.Replace("\\", "\\\\").Replace("\"", "\\\"")).ToList(),
            Slots = face.Slots.Select((slot, k) => new
            {
                Field = Member(slot, k),
                slot.Subscript,
                slot.IsDeclared,
                slot.IsTuned,
                Length = slot.Element is var (_, length) ? Numbers.Whole(length) : null,
                Initial = CSharpRoutine.Literal(program.Slots[k].Initial, slot.Type!.Value),
            }).ToList(),
            Guards = face.Guards.Select((name, k) => new
            {
                Name = Ascii.Comment(name).Replace("\"", "\\\""),
                Counter = counted.Slots[face.Slots.Count + k].Name,
            }).ToList(),
            Step = methods[0],
            Entries = methods.Skip(1).ToList(),
            Methods = methods,
            Prepare = prepare,
            Tunables = tunables,
            Tables = tables.Used.Select(table => new TableListing(
                tables[table],
                Lines.OfComment(table.Description),
                CSharpRoutine.NameOf(table.Type),
                "[]",
                TableListing.Align(table.Values.Select(value => CSharpRoutine.Literal(value, table.Type))))).ToList(),
        };
    }

    object Method(Routine routine, Method ports, int index)
    {
        var own = index == 0 ? surface : program.Design.Entries[index - 1].Surface;
        var (name, stem) = index == 0 ? ("Step", "") : (entries[index - 1], entries[index - 1]);
        var locals = new NameScope(Regex.Split(own.Parameters, @"\W+"));
        var (inputs, outputs) = (locals.Claim("inputs"), locals.Claim("outputs"));
        return new
        {
            Index = Numbers.Whole(index - 1),
            Name = Escaped(name),
            OfReference =
                $"{(own.IsStatic ? own.TypeName : "design")}.{Escaped(index == 0 ? name : program.Design.Entries[index - 1].Name)}",
            CName = ports.Name,
            Surface = own,
            Raw = members.Claim(name + "Raw"),
            RawInputs = ports.HasInputs ? members.Claim(stem + "RawInputs") : null,
            RawOutputs = ports.Outputs.Count > 0 ? members.Claim(stem + "RawOutputs") : null,
            Locals = new { Inputs = inputs, Outputs = outputs },
            Inputs = ports.Inputs.Select((port, k) => new
            {
                Field = Member(port, k),
                FromParameters = Quantise(own.InputValues[k], port),
                FromSpan = Quantise($"inputs[{Numbers.Whole(k)}]", port),
            }).ToList(),
            Outputs = ports.Outputs.Select((port, k) => new
            {
                Field = Member(port, k),
                Scaled = Scaled("results", port),
                OfReference = Fill(own.OutputValues[k], _ => "result"),
            }).ToList(),
            Result = Fill(own.Result, k => Scaled(outputs, ports.Outputs[k])),
            Arguments = Fill(own.Arguments, k => $"inputs[{Numbers.Whole(k)}]"),
            Body = Routine(routine, ports.Inputs, ports.Outputs, Read),
        };
    }

    // Every keyword is in lower case.
    static string Escaped(string name) => char.IsUpper(name[0]) ? name : "@" + name;

    static string Read(Field input) => $"inputs.{Identifiers.ForCSharp(input.Name)}";

    object Tunable(Field port, int index)
    {
        var (member, signal) = (surface.Tunables[index], program.Tunables[index].Port.Signal);
        var slot = face.Slots[program.Slots.ToList().FindIndex(each => each.Role == SlotRole.Tunable && each.Name == signal.Name)];
        return new
        {
            Field = Member(port, index),
            member.Member,
            member.Type,
            Property = properties[index],
            Start = CSharpRoutine.Literal((long)port.Start, port.Type!.Value),
            Setter = members.Claim($"Set{Identifiers.Pascal(port.Name)}Raw"),
            Value = Fill(member.FromDouble, _ => Scaled("self", slot)),
            FromValue = Quantise(Fill(member.ToDouble, _ => "value"), port),
            FromDouble = Quantise("value", port),
            ForReference = Fill(member.FromDouble, _ => "value"),
            Body = Routine(program.Tunables[index].Setter, [.. face.Tunables.Select(_ => port)], [], _ => "raw"),
        };
    }

    IReadOnlyList<Statement> Routine(Routine routine, IReadOnlyList<Field> inputs, IReadOnlyList<Field> outputs,
        Func<Field, string> read) =>
        CSharpRoutine.Print(face, guards.AddTo(routine), new(inputs, outputs, counted.Slots) { Input = read }, table => tables[table]);
}
