using System.Globalization;
using Scriban;
using Scriban.Runtime;

namespace EfcGen.Tooling.Shell;

/// <summary>Fills one of the Scriban templates that the tool carries.</summary>
internal static class TextTemplate
{
    /// <param name="path">The template's path from the repository's root.</param>
    /// <param name="model">Its properties are the template's variables, in snake case.</param>
    public static string Render(string path, object model)
    {
        // Scriban's default limits would cut a long page short without a word.
        var context = new TemplateContext
        {
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            LoopLimit = 0,
            LimitToString = 0,
            NewLine = "\n",
            AutoIndent = false,
        };
        context.PushCulture(CultureInfo.InvariantCulture);
        context.PushGlobal(model as ScriptObject ?? ScriptObject.From(model));
        return Template.Parse(Resources.Read(path), path).Render(context);
    }
}
