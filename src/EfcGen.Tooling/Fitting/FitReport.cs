using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Verifying;

namespace EfcGen.Tooling.Fitting;

/// <summary>What <c>efcgen fit</c> has to say.</summary>
/// <param name="Design">The design before the proposals.</param>
/// <param name="Exercises">What it was run on.</param>
/// <param name="Attempt">The proposals, and how the design does with them.</param>
/// <param name="Edits">The files that they change.</param>
/// <param name="Job">What was asked for.</param>
internal sealed record FitReport(Design Design, List<Exercise> Exercises, Attempt Attempt, List<FileEdit> Edits, FitJob Job)
{
    const string StillOff = "An output is still off by more than its Tolerance, or than 1 % (Q15) or 0.01 % (Q31) of its span, and tighter ranges do "
        + "not mend that. 'efcgen verify' names the equations that the error comes from.";

    IEnumerable<string> Warnings
    {
        get
        {
            var growing = Attempt.Proposals.Where(each => each.IsGrowing && !(each.Min.IsProven && each.Max.IsProven)).Select(each =>
                $"'{each.Name}' still grows at the end of the {(Job.Traces.Count > 0 ? "log" : "stimulus")}, so a longer run may reach "
                + "its range and saturate. Set that from what the machine can do, or bound it in the equations.");
            var idle = Attempt.Proposals.Where(each => each.Seen.Magnitude == 0)
                .Select(each => $"'{each.Name}' stays 0 throughout, so its range is a guess. Give a log that moves it.");
            var untuned = Job.Traces.Count > 0 && Attempt.Proposals.Count > 0 && Design.Tunables.Count > 0 && Job.Options.Set.Count == 0;
            return
            [
                .. Exercises.SelectMany(exercise => exercise.Warnings.Concat(exercise.Run.RangesLeft(Design))).Distinct(),
                .. growing,
                .. idle,
                .. Attempt is { Design: not null, Shortfall: > 1 } ? [StillOff] : Array.Empty<string>(),
                .. untuned ? ["The tunables kept their initial values. Try others with --set."] : Array.Empty<string>(),
            ];
        }
    }

    public void Write(Terminal terminal, bool isWritten, bool asJson)
    {
        if (asJson)
        {
            terminal.WriteJson(ToJson(isWritten));
        }
        else
        {
            WriteText(terminal, isWritten);
        }

        Warnings.ToList().ForEach(warning => terminal.Error.WriteLine($"warning: {warning}"));
        Attempt.Design?.Warn(terminal);
        Attempt.Errors.ToList().ForEach(terminal.Error.WriteLine);
    }

    static string Basis(Bound bound) => $"{bound} {(bound.IsProven ? "proven" : "seen")}";

    static string Reason(Proposal proposal) => proposal.IsNeeded ? "has no bound" : $"wastes {Math.Floor(proposal.WastedBits)} bits";

    void WriteText(Terminal terminal, bool isWritten)
    {
        var output = terminal.Out;
        Exercises.ForEach(each => output.WriteLine($"Ran {Design.Name} as plain C# on {each.Description}: {each.Run.Samples} samples."));
        if (Job.Traces.Count == 0)
        {
            output.WriteLine(
                "No log was given, so that is verify's built-in stimulus. A recording of real inputs (--trace) gives truer ranges.");
        }

        output.WriteLine();
        if (Attempt.Proposals.Count > 0)
        {
            terminal.WriteTable(
                ["Signal", "Kind", "Why", "Reached", "Lower end", "Upper end"],
                Attempt.Proposals.Select(each => new[]
                {
                    each.Name, each.IsOutput ? "output" : "state", Reason(each), $"{each.Seen.Lo:G4} to {each.Seen.Hi:G4}",
                    Basis(each.Min), Basis(each.Max),
                }),
                labels: 3);
            output.WriteLine(
                $"An end that was only seen has a margin of {Job.Margin}, or is a 0 that no run crossed. Firmware saturates there.");
            output.WriteLine();
            Edits.ForEach(edit => output.WriteLine(edit.Diff));
        }

        foreach (var (format, worst) in Attempt.Worst)
        {
            output.WriteLine($"In {format}, the largest error is {Wording.Share(worst.ShareOfSpan)} of an output's span, in {worst.Name}.");
        }

        output.WriteLine(Attempt switch
        {
            { Design: null } => $"{Design.Name} has errors that ranges do not mend.",
            { Proposals.Count: 0 } => "No range to propose.",
            _ when !isWritten => "Apply this with --write.",
            _ => "Check it with efcgen verify.",
        });
        Edits.Where(_ => isWritten).ToList().ForEach(edit => output.WriteLine($"Wrote {edit.Path}."));
    }

    object ToJson(bool isWritten) => new
    {
        Design = Design.Name,
        Stimuli = Exercises.Select(each => new { each.Description, each.Run.Samples }),
        Job.Margin,
        Proposals = Attempt.Proposals.Select(each => new
        {
            each.Name,
            Kind = each.IsOutput ? "output" : "state",
            Needed = each.IsNeeded,
            Lowest = each.Seen.Lo,
            Highest = each.Seen.Hi,
            Min = each.Min.Value,
            Max = each.Max.Value,
            MinProven = each.Min.IsProven,
            MaxProven = each.Max.IsProven,
            Growing = each.IsGrowing,
        }),
        Diff = string.Concat(Edits.Select(edit => edit.Diff)),
        Written = isWritten && Edits.Count > 0,
        Compiles = Attempt.Design is not null,
        Warnings,
    };
}
