using System.Text.Json;
using System.Text.Json.Serialization;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Live;

internal sealed record Response(int Status, string Type, string Text, string? FileName = null)
{
    public static Response Refusal(int status, string reason) => new(status, "text/plain", reason);
}

/// <summary>The page's files, and the answers to its requests.</summary>
internal sealed class LivePage(LiveSession session, TunedDiff diff)
{
    static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        // A Float32 signal may be NaN, which the page draws as a gap.
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public Response Get(string name)
    {
        var state = session.State;
        var manifest = state.Design.Manifest;
        return name switch
        {
            "" => new(200, "text/html", Resources.Read("templates/live/page.html")),
            "page.css" => new(200, "text/css", Resources.Read("templates/uplot/uPlot.min.css") + Resources.Read("templates/live/page.css")),
            "uplot.js" => new(200, "text/javascript", Resources.Read("templates/uplot/uPlot.iife.min.js")),
            "page.js" or "scope.js" => new(200, "text/javascript", Resources.Read($"templates/live/{name}")),
            "design" => Json(new
            {
                manifest.Design,
                manifest.Format,
                manifest.SampleRate,
                manifest.Tunables,
                Signals = state.Design.Signals.Select(signal => new { signal.Name, signal.Kind, signal.Port.Unit }),
            }),
            "state" => Json(new
            {
                manifest.Format,
                state.Fault,
                state.IsStalled,
                state.Captures,
                session.Scope,
                Damaged = state.Status?.Damaged ?? 0,
                Tunables = manifest.Tunables.Zip(state.Tunables, (port, raw) => port.ValueOfWord(raw)),
            }),
            "capture" when state.Capture is { } capture => Json(capture),
            "capture.csv" when state.Capture is { } capture => new(200, "text/csv", capture.ToCsv(), "capture.csv"),
            "tuned.diff" when state.Status is not null => new(200, "text/plain", diff.For(manifest, state.Tunables), "tuned.diff"),
            _ => Response.Refusal(404, "There is nothing here yet."),
        };
    }

    public Response Post(string name, string body)
    {
        var state = session.State;
        try
        {
            return name switch
            {
                "stop" => Capture(null, state),
                _ when state.Fault is not null => Response.Refusal(409, "The firmware is not connected, so nothing was changed."),
                "scope" => Capture(JsonSerializer.Deserialize<Scope>(body, Options), state),
                "tune" => Tune(JsonSerializer.Deserialize<Change>(body, Options), state),
                _ => Response.Refusal(404, "There is no such request."),
            };
        }
        catch (JsonException)
        {
            return Response.Refusal(400, "A field is not a number of the right kind.");
        }
    }

    static Response Json(object value) => new(200, "application/json", JsonSerializer.Serialize(value, Options));

    Response Capture(Scope? scope, LiveState state)
    {
        if (scope?.Fault(state.Design, state.Status!.Words) is { } fault)
        {
            return Response.Refusal(400, fault);
        }

        session.Scope = scope;
        return Json(true);
    }

    Response Tune(Change? change, LiveState state)
    {
        var tunables = state.Design.Manifest.Tunables;
        var index = tunables.Select(port => port.Name).ToList().IndexOf(change?.Name ?? "");
        if (index < 0 || change!.Value is not { } value)
        {
            return Response.Refusal(400, "A change needs the name of a tunable and a value.");
        }

        if (!(value >= tunables[index].Min && value <= tunables[index].Max))
        {
            return Response.Refusal(400, $"{change.Name} must be from {tunables[index].Min} to {tunables[index].Max}.");
        }

        session.Tune(index, value);
        return Json(true);
    }

    sealed record Change(string? Name, double? Value);
}
