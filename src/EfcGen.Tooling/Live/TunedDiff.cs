using System.Globalization;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Fitting;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Live;

/// <summary>The change to a design's source that makes tuned values its initial ones.</summary>
internal sealed class TunedDiff(DesignSources sources, Design design)
{
    const int MostDigits = 17;

    /// <summary>In unified format. A tunable with no initializer of its own is named in a line above it, which patch skips.</summary>
    public string For(Manifest manifest, IReadOnlyList<int> raws)
    {
        List<string> notes = [];
        List<(SyntaxTree Tree, TextChange Change)> changes = [];
        foreach (var (port, tunable, word) in manifest.Tunables.Zip(design.Tunables, raws))
        {
            var raw = port.Cast(word);
            if (raw == port.RawOf(tunable.Initial))
            {
                continue;
            }

            var value = Shortest(port, raw);
            if (Edit(tunable.Signal, value) is { } change)
            {
                changes.Add(change);
            }
            else
            {
                notes.Add($"Set by hand: {tunable.Signal.Name} = {value}\n");
            }
        }

        var diffs = changes.GroupBy(each => each.Tree, each => each.Change).Select(file => Diff(file.Key, file));
        return notes.Count + changes.Count == 0 ? "No tunable differs from the design.\n" : string.Concat(notes.Concat(diffs));
    }

    static string Diff(SyntaxTree tree, IEnumerable<TextChange> changes)
    {
        var (path, before) = (Path.GetRelativePath(".", tree.FilePath).Replace('\\', '/'), tree.GetText());
        return new FileEdit(path, before, before.WithChanges(changes.OrderBy(change => change.Span.Start))).Diff;
    }

    // The fewest digits that give the same raw value.
    static string Shortest(ManifestPort port, int raw)
    {
        var exact = Math.Clamp(port.ValueOfWord(raw), port.Min, port.Max);
        return Enumerable.Range(1, MostDigits)
            .Select(digits => double.Parse(exact.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            .FirstOrDefault(value => value >= port.Min && value <= port.Max && port.RawOf(value) == raw, exact)
            .ToString("R", CultureInfo.InvariantCulture);
    }

    (SyntaxTree, TextChange)? Edit(Signal signal, string value)
    {
        // One initializer in a block or a struct may stand for several tunables.
        var tree = sources.Trees.FirstOrDefault(each => each.FilePath == signal.Place?.Path);
        if (tree is null || signal.Name.Contains('.', StringComparison.Ordinal))
        {
            return null;
        }

        var declaration = tree.GetRoot().FindToken(signal.Place!.Start).Parent!.AncestorsAndSelf()
            .FirstOrDefault(node => node is VariableDeclaratorSyntax or PropertyDeclarationSyntax);
        (TypeSyntax? type, EqualsValueClauseSyntax? initializer) = declaration switch
        {
            VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax field } variable => (field.Type, variable.Initializer),
            PropertyDeclarationSyntax property => (property.Type, property.Initializer),
            _ => (null, null),
        };
        if (declaration is null || IsAssignedElsewhere(signal.Name))
        {
            return null;
        }

        var literal = type!.ToString() switch
        {
            "bool" => value == "0" ? "false" : "true",
            "float" => value + "f",
            "double" or "int" or "short" or "byte" or "ushort" or "uint" or "sbyte" or "long" => value,
            var name when signal.IsAngle => $"{name}.FromRadians({value})",
            var name => $"({name})({value})",
        };
        var end = declaration is PropertyDeclarationSyntax ? ";" : "";
        return (tree, initializer is null ? new(new(declaration.Span.End, 0), $" = {literal}{end}") : new(initializer.Value.Span, literal));
    }

    bool IsAssignedElsewhere(string name) => sources.Trees
        .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<ConstructorDeclarationSyntax>())
        .Where(constructor => constructor.Identifier.ValueText == design.Name)
        .SelectMany(constructor => constructor.DescendantNodes().OfType<AssignmentExpressionSyntax>())
        .Any(assignment => assignment.Left.DescendantTokens().Any(token => token.ValueText == name));
}
