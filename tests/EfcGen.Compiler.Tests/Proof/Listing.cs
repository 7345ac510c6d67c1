using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Emit.Listings;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Tests.Proof;

/// <summary>Reads a step in the text form of the Fixed program, so that a pass can be tested on a few lines.</summary>
internal static partial class Listing
{
    /// <summary>The step of a program, without its comments.</summary>
    public static string Of(IntegerProgram program) =>
        string.Join("\n", new FixedText().Body(program.Step with { Labels = new Dictionary<Instruction, Label>() }));

    /// <param name="text">The instructions.</param>
    /// <param name="frame">The program whose ports, slots, tables and nodes they name; a <see cref="Sketch"/> by default.</param>
    public static IntegerProgram Read(string text, IntegerProgram? frame = null)
    {
        frame ??= new Sketch().Program();
        var tables = frame.Step.Body.Select(it => it.Table).OfType<Table>().Distinct().ToList();
        var (body, named) = (new List<Instruction>(), new Dictionary<string, Instruction>());
        Instruction Operand(string name)
        {
            if (!named.TryGetValue(name, out var known))
            {
                var value = Number(name);
                var type = Array.Find([Word.I32, Word.U32, Word.I64], word => word.Wrap(value) == value);
                body.Add(known = named[name] = new(Opcode.Constant, type, []) { Value = value });
            }

            return known;
        }

        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var match = Line().Match(line);
            Assert.True(match.Success, $"'{line}' is not an instruction.");
            string? Part(string name) => match.Groups[name].Success ? match.Groups[name].Value : null;
            var operands = match.Groups["operand"].Captures.Select(capture => Operand(capture.Value)).ToList();
            var node = Part("node") is { } id ? frame.Design.Nodes[(int)Number(id)] : null;
            body.Add(named[Part("name") ?? ""] = new(Member<Opcode>(Part("opcode")!), Member<Word>(Part("type")!), operands)
            {
                Value = Number(Part("value") ?? "0"),
                Table = Part("table") is { } table ? tables[(int)Number(table)] : null,
                Wraps = Part("wraps") is not null,
                Reason = Part("cause") is { } cause
                    ? new(Member<Cause>(cause), node, double.Parse(Part("lsb") ?? "0", CultureInfo.InvariantCulture))
                    : null,
            });
        }

        return frame with { Step = new(body, new Dictionary<Instruction, Label>()) };
    }

    static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    static T Member<T>(string word) where T : struct, Enum => Enum.GetValues<T>().Single(member => RealText.Word(member) == word);

    [GeneratedRegex(@"^((?<name>%\d+) = )?(?<opcode>\w+) (?<type>\w+)(,? (?<operand>%?-?\d+))*( @(?<value>\d+))?( t(?<table>\d+))?"
        + @"(?<wraps> wraps)?( because (?<cause>\w+)( n(?<node>\d+))?( lsb (?<lsb>\S+))?)?$")]
    private static partial Regex Line();
}
