using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Finds the real values that only ever are whole multiples of one step, such as a count or a timer held in a double: congruence
/// analysis (Granger 1989). Such a value can be held exactly, and often equals what it is compared with.
/// </summary>
internal static class Grains
{
    /// <summary>A value with more steps than this in its range is taken as continuous.</summary>
    const double MostSteps = 1.8e9;

    /// <summary>Euclid's algorithm is trusted down to this share of the larger number.</summary>
    const double Finest = 1.0 / (1 << 26);

    /// <summary>A state whose grain still shrinks after this many passes has none.</summary>
    const int Patience = 4;

    /// <summary>The grain of a value that has only been seen to be 0.</summary>
    const double Any = double.PositiveInfinity;

    /// <summary>By node: its grain, or 0 if it has none.</summary>
    public static double[] Of(RangedDesign ranged)
    {
        var design = ranged.Design;
        var grains = new double[design.Nodes.Count];
        double[] states = [.. design.States.Select(state => OfConstant(state.Initial))];
        for (var (pass, isSettled) = (0, false); !isSettled; pass++)
        {
            foreach (var node in design.Nodes)
            {
                var grain = node is { Op: Op.State, Kind: Kind.Real } ? states[node.Index] : Transfer(node, grains);
                grains[node.Id] = grain * MostSteps < ranged[node].Value.Magnitude ? 0 : grain;
            }

            isSettled = true;
            for (var index = 0; index < states.Length; index++)
            {
                var grain = Common(states[index], grains[design.States[index].Next.Id]);
                if (grain < 0.75 * states[index])
                {
                    (states[index], isSettled) = (pass < Patience ? grain : 0, false);
                }
            }

            if (pass == 2 * Patience)
            {
                Array.Clear(states, 0, states.Length);
            }
        }

        return Array.ConvertAll(grains, grain => grain == Any ? 0 : grain);
    }

    /// <summary>The greatest common divisor, by Euclid's algorithm, of two numbers that are right to nine digits or so.</summary>
    public static double Common(double a, double b)
    {
        var (least, most) = (Math.Min(a, b), Math.Max(a, b));
        if (least == 0 || most == Any || Divides(least, most))
        {
            return least;
        }

        var (divisor, rest) = (most, least);
        while (rest > most * Finest)
        {
            (divisor, rest) = (rest, Math.Abs(Math.IEEERemainder(divisor, rest)));
        }

        var grain = least / Math.Round(least / divisor);
        return Divides(grain, most) && grain != Any ? grain : 0;
    }

    public static bool Divides(double grain, double value) => Math.Abs(Math.IEEERemainder(value, grain)) <= 1e-14 * Math.Abs(value);

    static double OfConstant(double value) => value == 0 ? Any : Math.Abs(value);

    static double Transfer(Node node, double[] grains) => node.Op switch
    {
        Op.Constant => OfConstant(node.Value),
        _ when node.Kind != Kind.Real => 1,
        Op.Negate or Op.Abs => grains[node[0].Id],
        Op.Add or Op.Subtract or Op.Min or Op.Max or Op.Remainder => Common(grains[node[0].Id], grains[node[1].Id]),
        Op.Select => Common(grains[node[1].Id], grains[node[2].Id]),
        Op.Multiply => Scaling.Fixed.Times(grains[node[0].Id], grains[node[1].Id]),
        _ => 0,
    };
}
