using EfcGen.Tooling.Reporting;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Verifying;

/// <summary>Collects a session's curves as it runs, and lays them out with the findings as one page.</summary>
internal sealed class Report
{
    const int SourcesShown = 5;
    const int MostPlotted = 32;

    readonly Session session;
    readonly Manifest manifest;
    readonly Curve[] inputs, references;
    readonly CloseUp[] closeUps;
    readonly (Curve Output, Curve Error, Histogram Histogram)[][] lanes;
    double? start, last, firstMeasured;
    double shift;

    public Report(Session session)
    {
        (this.session, manifest) = (session, session.Lanes[0].Manifest);
        var outputs = manifest.Outputs.Take(MostPlotted).ToList();
        inputs = [.. manifest.Inputs.Take(MostPlotted).Select(port => new Curve(port.Name))];
        references = [.. outputs.Select(_ => new Curve("reference"))];
        closeUps = [.. outputs.Select((_, index) => new CloseUp(session.Lanes, index))];
        lanes =
        [
            .. session.Lanes.Select(lane => outputs
                .Select(_ => (new Curve(lane.Manifest.Format), new Curve("error"), new Histogram())).ToArray()),
        ];
    }

    /// <summary>Call it after each step.</summary>
    public void Watch()
    {
        // Where a log's clock goes back the plots go on; and they start from 0 where it tells the time of day.
        shift = last is null ? Math.Abs(session.Time) > 1000 ? -session.Time : 0
            : session.Time + shift < last ? last.Value - session.Time : shift;
        var time = session.Time + shift;
        (start, last, firstMeasured) = (start ?? time, time, firstMeasured ?? (session.IsMeasuring ? time : null));
        for (var i = 0; i < inputs.Length; i++)
        {
            inputs[i].Add(time, session.Inputs[i]);
        }

        for (var i = 0; i < references.Length; i++)
        {
            references[i].Add(time, session.Lanes[0].Expected[i]);
            closeUps[i].Watch(time, session.IsMeasuring);
            for (var k = 0; k < lanes.Length; k++)
            {
                var (lane, (output, error, histogram)) = (session.Lanes[k], lanes[k][i]);
                output.Add(time, lane.Manifest.Outputs[i].Decode(lane.RawOutputs[i]));
                if (session.IsMeasuring)
                {
                    error.Add(time, lane.Errors[i]);
                    histogram.Add(lane.Errors[i] / lane.Manifest.Outputs[i].Resolution());
                }
            }
        }
    }

    public string Render(Findings findings)
    {
        var wording = new Wording(findings);
        return HtmlPage.Render($"Quantization error of {findings.Design}", "verify.html", new
        {
            Verdict = new Verdict(findings),
            wording.Length,
            wording.Method,
            findings.Stimulus,
            findings.Conversions,
            findings.Warnings,
            wording.Errors,
            wording.Ranges,
            Sources = wording.Sources(SourcesShown),
            wording.SourceSamples,
            Formats = Wording.Formats([.. session.Lanes.Select(lane => lane.Manifest)]),
            Outputs = references.Select((reference, i) => new
            {
                manifest.Outputs[i].Name,
                Signal = (OverTime(manifest.Outputs[i]) with { IsOverlaid = true })
                    .Chart([reference, .. lanes.Select(lane => lane[i].Output)]),
                CloseUp = (OverTime(manifest.Outputs[i]) with { IsOverlaid = true, Shaded = null, Height = 200, ZoomsAlone = true })
                    .Chart(closeUps[i].Curves()),
                Errors = findings.Formats.Select(
                    (format, k) => ErrorPlots(format.Format, format.Outputs[i], lanes[k][i].Error, lanes[k][i].Histogram)),
            }),
            Inputs = manifest.Inputs.Zip(inputs)
                .GroupBy(input => (input.First.Unit ?? input.First.Name, input.First.Min, input.First.Max))
                .SelectMany(group => group.Chunk(4))
                .Select(group => InputPlot(group[0].First, [.. group.Select(input => input.Second)])),
            Unplotted = manifest.Inputs.Count > MostPlotted || manifest.Outputs.Count > MostPlotted ? MostPlotted : 0,
        });
    }

    Plot OverTime(ManifestPort port) => new(session.SampleRate is null ? "sample" : "time (s)", Wording.WithUnit(port.Name, port.Unit))
    {
        Shaded = session.Skipped > 0 ? (start!.Value, firstMeasured!.Value) : null,
    };

    Markup InputPlot(ManifestPort first, Curve[] curves) =>
        (OverTime(curves.Length > 1 ? first with { Name = "inputs" } : first) with { Height = 200 }).Chart(curves);

    object ErrorPlots(string format, OutputFindings output, Curve error, Histogram histogram)
    {
        // A budget far above the error would flatten the curve.
        var limit = output.Tolerance is { } tolerance && tolerance < 5 * output.Max ? tolerance : 0;
        var reach = 1.1 * Math.Max(Math.Max(output.Max, limit), output.Lsb / 2);
        var plot = new Plot(session.SampleRate is null ? "sample" : "time (s)", Wording.WithUnit($"{format} error", output.Unit))
        {
            Width = 640,
            Height = 200,
            Limits = limit > 0 ? [-limit, limit] : [],
            YRange = (-reach, reach),
        };
        return new
        {
            OverTime = plot.Chart(error),
            Histogram = new Plot($"{format} error (LSB)", "% of samples") { Width = 320, Height = 200 }.Bars(histogram.Bars),
        };
    }
}
