using System.Collections;
using System.Net;
using EfcGen.Tooling.Shell;
using Scriban.Runtime;

namespace EfcGen.Tooling.Reporting;

/// <summary>HTML or SVG that goes into a page as it is.</summary>
internal sealed record Markup(string Text);

/// <summary>One self-contained page, which fetches nothing. Its only script is the one that lets charts be zoomed.</summary>
internal static class HtmlPage
{
    /// <param name="title">The page's title.</param>
    /// <param name="template">The file in templates/report that lays out the page's body.</param>
    /// <param name="model">
    /// Its properties are the template's variables, in snake case. Every string in it, at any depth, is escaped before the
    /// template sees it; only <see cref="Markup"/> is not.
    /// </param>
    public static string Render(string title, string template, object model)
    {
        var body = Fill(template, model);
        var hasCharts = body.Contains(Plot.ChartTag, StringComparison.Ordinal);
        return Fill("page.html", new
        {
            Title = title,
            Style = hasCharts ? Read("uplot/uPlot.min.css", "report/page.css") : Read("report/page.css"),
            Script = hasCharts ? Read("uplot/uPlot.iife.min.js", "report/charts.js") : null,
            Body = new Markup(body),
            Product.Version,
        });
    }

    static Markup Read(params string[] files) => new(string.Join('\n', files.Select(file => Resources.Read($"templates/{file}"))));

    static string Fill(string template, object model) =>
        TextTemplate.Render($"templates/report/{template}", (ScriptObject)Escape(model)!);

    static object? Escape(object? value)
    {
        switch (value)
        {
            case null or bool or int or long or double:
                return value;
            case Markup markup:
                return markup.Text;
            case string or Enum:
                return WebUtility.HtmlEncode(value.ToString());
            case IEnumerable items:
                return new ScriptArray(items.Cast<object?>().Select(Escape));
            default:
                var members = new ScriptObject();
                foreach (var property in value.GetType().GetProperties().Where(property => property.GetMethod?.IsStatic == false))
                {
                    members[StandardMemberRenamer.Rename(property)] = Escape(property.GetValue(value));
                }

                return members;
        }
    }
}
