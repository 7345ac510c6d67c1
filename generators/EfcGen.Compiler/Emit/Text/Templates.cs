using System.Collections.Concurrent;
using Scriban;
using Scriban.Runtime;

namespace EfcGen.Compiler.Emit.Text;

/// <summary>The Scriban templates under templates/, which are embedded in this assembly.</summary>
internal static class Templates
{
    static readonly ConcurrentDictionary<string, Template> Parsed = new();

    /// <summary>Prints a template, in which the model's properties are variables in snake case.</summary>
    public static string Render(string name, object model)
    {
        var variables = new ScriptObject();
        variables.Import(model);

        // Scriban's limits would cut a large design short without a word.
        var context =
            new TemplateContext { LoopLimit = 0, LimitToString = 0, StrictVariables = true, EnableRelaxedMemberAccess = false };
        context.NewLine = "\n";
        context.AutoIndent = false;
        context.PushGlobal(variables);
        return Parsed.GetOrAdd(name, Parse).Render(context);
    }

    static Template Parse(string name)
    {
        using var reader = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream($"templates/{name}.sbn")!);
        return Template.Parse(reader.ReadToEnd().Replace("\r\n", "\n"), name);
    }
}
