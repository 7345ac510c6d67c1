using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.ErrorAnalysis;
using EfcGen.Compiler.Frontend;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Lowering.Float;
using EfcGen.Compiler.Peepholes;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Selection;
using EfcGen.Compiler.Widths;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler;

/// <summary>The stages in their order, as the generator and the command both run them.</summary>
internal static class Pipeline
{
    /// <summary>The passes from one Real program to the next, in their order.</summary>
    static readonly (string Name, Func<Design, Design> Run)[] RealPasses =
    [
        ("running sums", RunningSums.Apply),
        ("factoring", Factoring.Apply),
    ];

    /// <summary>The passes that make a Fixed program quicker, and keep every bit of what it computes.</summary>
    static readonly (string Name, Func<IntegerProgram, Routine, Routine> Run)[] FixedPasses =
    [
        ("limit groups", LimitGroups.Apply),
        ("shared offsets", SharedOffsets.Apply),
    ];

    /// <summary>The frontend.</summary>
    /// <exception cref="RefusalException">The class is not a valid design, or the stage failed (EFC0901).</exception>
    public static Design Read(Compilation compilation, INamedTypeSymbol type, CancellationToken cancellation = default) =>
        Guard(type.Name, Spelling.PlaceOf(type), () => DesignReader.Read(compilation, type, cancellation));

    /// <summary>The stages after the frontend.</summary>
    /// <exception cref="RefusalException">The design cannot be compiled, or a stage failed (EFC0901).</exception>
    public static CompiledDesign Compile(Design design, CancellationToken cancellation = default) =>
        Guard(design.Name, design.Place, () => RunStages(design, cancellation));

    /// <summary>What range analysis proves of a design, even of one that it refuses.</summary>
    public static RangeSurvey Survey(Design design, CancellationToken cancellation = default) => Guard(
        design.Name, design.Place, () => RangeAnalysis.Survey(Rewritten(design), design.States, cancellation));

    /// <summary>A problem for each design of a project whose C names would be those of another. Neither may be written.</summary>
    public static IReadOnlyList<(Design Design, Problem Problem)> Collisions(IReadOnlyList<Design> designs)
    {
        static string NameOf(Design design) => design.Surface.TypeName.Replace("global::", "");

        return
        [
            .. from design in designs
               group design by Identifiers.Snake(design.Name) into namesakes
               from design in namesakes
               let other = namesakes.FirstOrDefault(other => NameOf(other) != NameOf(design))
               where other is not null
               select (design, new Problem(Rules.NamesCollide, design.Place,
                   $"'{NameOf(design)}' and '{NameOf(other)}' are both '{namesakes.Key}' in C, "
                   + "so their files and functions would collide. Rename one of the classes.")),
        ];
    }

    /// <summary>A Fixed program after its passes, and not yet proven.</summary>
    public static IntegerProgram Quickened(IntegerProgram program) =>
        FixedPasses.Aggregate(program, (before, pass) => After(pass.Name, before.Map(routine => pass.Run(before, routine))));

    /// <summary>Whatever is printed has passed the proof: the program after its passes, or failing that before them.</summary>
    static IntegerProgram Proven(IntegerProgram program, CancellationToken cancellation)
    {
        var lean = IdleClamps.Remove(program, cancellation);
        if (Array.Find([Quickened(lean), lean], candidate => Prover.FaultOf(candidate, cancellation) is null) is { } proven)
        {
            return proven;
        }

        Prover.Check(program, cancellation);
        return program;
    }

    static MachineProgram Selected(IntegerProgram program)
    {
        var machine = Selector.Select(program);
        return Equivalence.FaultOf(machine) is { } fault
            ? throw new InvalidOperationException($"After selection, {fault.At?.Opcode} {fault.Reason}.")
            : machine;
    }

    static Design Rewritten(Design design) =>
        RealPasses.Aggregate(After("the frontend", design), (program, pass) => After(pass.Name, pass.Run(program))) with
        {
            WithRings = design.WithRings is { } written ? Rewritten(written) : null,
        };

    static CompiledDesign RunStages(Design design, CancellationToken cancellation)
    {
        var ranged = RangeAnalysis.Run(Rewritten(design), cancellation);
        After("range analysis", ranged.Design);
        List<Problem> warnings = [.. design.Warnings, .. ranged.Warnings, .. PortAdvice.For(ranged)];
        var programs = new List<IntegerProgram>();
        IntegerProgram? inFloats = null;
        var files = new List<GeneratedFile>();
        foreach (var format in design.Formats)
        {
            cancellation.ThrowIfCancellationRequested();
            if (format == NumberFormat.Float32)
            {
                inFloats = Rings.Apply(EntrySplit.Apply(FloatLowerer.Lower(ranged)));
                files.AddRange(Emitter.PrintC(Selected(inFloats)));
                continue;
            }

            var chosen = WordLengths.Choose(ranged, format, cancellation);
            warnings.AddRange(AccuracyWarnings.Of(chosen, cancellation));
            var program = Proven(After("lowering", Rings.Apply(EntrySplit.Apply(RunningErrors.Of(ranged, chosen.Lowered)))), cancellation);
            programs.Add(program);
            files.AddRange(Emitter.PrintC(Selected(program)));
        }

        return new(ranged, programs, files, Emitter.PrintTwins(design, programs), [.. warnings.Distinct()]) { Float32 = inFloats };
    }

    /// <summary>What a pass made, once its verifier has accepted it.</summary>
    static Design After(string pass, Design real) =>
        DesignVerifier.FaultOf(real) is { } fault ? throw new InvalidOperationException($"After {pass}, {fault}.") : real;

    static IntegerProgram After(string pass, IntegerProgram program) =>
        Prover.Malformation(program) is { } fault
            ? throw new InvalidOperationException($"After {pass}, {fault.At?.Opcode} {fault.Reason}.")
            : program;

    // Roslyn reports a generator's crash as a mere warning, and then drops the output of every design.
    static T Guard<T>(string name, Place? place, Func<T> stages)
    {
        try
        {
            return stages();
        }
        catch (Exception error) when (error is not (RefusalException or OperationCanceledException))
        {
            var site = error.TargetSite is { } method ? $" in {method.DeclaringType?.Name}.{method.Name}" : "";
            throw new RefusalException(Rules.InternalError, place,
                $"EfcGen failed on '{name}' with {error.GetType().Name}{site}: {error.Message.Replace('\n', ' ')} "
                + "This is a fault in EfcGen and not in the design. Please report it, with the design's source.");
        }
    }
}
