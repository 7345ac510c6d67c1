using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Tests.Proof;

/// <summary>Runs integer programs in the interpreter on inputs that are meant to break them.</summary>
internal static class Trials
{
    /// <summary>Yields after each step. Inputs stay at their ends for spells of every length, so that filters fill.</summary>
    public static IEnumerable<long[]> Run(IntegerProgram program, Interpreter interpreter, int steps)
    {
        var random = new Random(1);
        long Pick(Word type) => random.Next(5) switch
        {
            0 or 1 => type.Min(),
            2 or 3 => type.Max(),
            _ => random.NextInt64(type.Min(), type.Max()) >> random.Next(type.Bits()),
        };

        var inputs = new long[program.Inputs.Count];
        for (var step = 0; step < steps; step++)
        {
            if (step % (1 << (7 * step / steps)) == 0)
            {
                inputs = [.. program.Inputs.Select(port => Pick(port.Type))];
                if (program.Tunables.Count > 0 && random.Next(program.Tunables.Count) is var tunable)
                {
                    interpreter.Tune(tunable, Pick(program.Tunables[tunable].Port.Type));
                }
            }

            yield return interpreter.Step(inputs);
        }
    }

    /// <summary>Whether a run overflows, leaves a table or takes a slot out of its claim.</summary>
    public static bool Breaks(IntegerProgram program, int steps)
    {
        var interpreter = new Interpreter(program);
        try
        {
            var strays = program.Slots.Zip(interpreter.Slots, (slot, value) => value < slot.Min || value > slot.Max);
            return Run(program, interpreter, steps).Any(_ => strays.Contains(true));
        }
        catch (Exception error) when (error is OverflowException or ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            return true;
        }
    }
}
