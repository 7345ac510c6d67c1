using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Verification.Stimuli;

/// <summary>Runs a design with a plant of its own, and gives the inputs of each step once the design has taken it.</summary>
internal delegate IEnumerable<double[]> Plant(IFlatDesign design);

/// <summary>
/// A plant for each twin and each reference. A controller may be unstable on inputs that do not answer its outputs, and
/// would then blow any rounding up. Each plant is steered by a copy, whose steps the lane repeats exactly.
/// A lane's two plants are both coupled to its reference.
/// </summary>
internal sealed class LoopFeed(
    string description, Func<IFlatDesign, Plant> coupledTo, long length, IReadOnlyList<Lane> lanes, Held held) : Feed
{
    readonly List<IEnumerator<double[]>> loops =
    [
        .. from lane in lanes
           let plant = coupledTo(Conditioned.ReferenceOf(lane, held))
           from copy in new[] { Another(lane.Twin), lane.Twin.CreateReference() }
           select plant(new Conditioned(copy, lane, held, quantise: true)).GetEnumerator(),
    ];

    long count;

    public override string Description => description;

    public override double Progress => (double)count / length;

    public override Frame? Next()
    {
        count++;
        return loops.TrueForAll(loop => loop.MoveNext())
            ? new(loops[0].Current, []) { Own = [.. loops.Chunk(2).Select(pair => (pair[0].Current, pair[1].Current))] }
            : null;
    }

    public override void Dispose() => loops.ForEach(loop => loop.Dispose());

    // A twin that is interpreted, and not generated, cannot be made from its type alone.
    static ITwin Another(ITwin twin) => (ITwin)((twin as ICloneable)?.Clone() ?? Activator.CreateInstance(twin.GetType())!);
}
