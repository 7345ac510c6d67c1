using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;
using EfcGen.Verification.Stimuli;

namespace EfcGen.Tooling.Verifying;

/// <param name="Expression">The equation, as the source spells it.</param>
/// <param name="Rms">The output's RMS error when this equation alone is rounded.</param>
/// <param name="Share">Its part of the sum of the squares of all such errors.</param>
internal sealed record ErrorSource(string Expression, double Rms, double Share);

/// <summary>
/// Measures which equations an output's error comes from. At each step the graph follows the integer program value by
/// value, which gives each node's own rounding error. One exact copy of the design per equation then gets that equation's
/// errors and no others, so its distance from an undisturbed copy includes all that feedback makes of them.
/// </summary>
internal sealed class Attribution
{
    // Evaluations of a node: about a second's worth.
    const long Budget = 40_000_000;

    readonly IntegerProgram program;
    readonly Lane lane;
    readonly Interpreter interpreter;
    readonly GraphCopy follower, exact, unrounded;
    readonly (Instruction Instruction, double Lsb)?[] integers;
    readonly double[] errors;
    readonly (string Text, GraphCopy Copy, double[] Squares)[] equations;
    readonly double[] portSquares, tunableSquares;
    readonly long window;
    readonly bool inLoop;

    /// <param name="program">The lane's twin.</param>
    /// <param name="lane">It has taken no step yet.</param>
    /// <param name="plant">What the design steers, in closed loop.</param>
    public Attribution(IntegerProgram program, Lane lane, Plant? plant)
    {
        var design = program.Design;
        (this.program, this.lane, inLoop) = (program, lane, plant is not null);
        (interpreter, follower, exact) = (new(program), new(design, Follow, null), new(design, null, plant));
        (unrounded, tunableSquares) = (new(design, null, plant), new double[program.Outputs.Count]);
        errors = new double[design.Nodes.Count];
        portSquares = new double[program.Outputs.Count];

        // Where a value also has narrowed copies, their error counts towards the equations that use them.
        integers = new (Instruction, double)?[design.Nodes.Count];
        foreach (var instruction in program.Step.Body)
        {
            if (program.Step.Labels.TryGetValue(instruction, out var label)
                && label is { Meaning: { Op: not Op.Constant } node, Lsb: not 0 })
            {
                integers[node.Id] ??= (instruction, label.Lsb);
            }
        }

        var owners = Owners(design);
        equations =
        [
            .. design.Nodes.Where(node => integers[node.Id] is not null && node.Op is not (Op.Input or Op.Tunable))
                .GroupBy(node => owners[node.Id])
                .Select(group => (group.Key, new GraphCopy(design, Disturbance(group), plant), new double[program.Outputs.Count])),
        ];
        window = Math.Clamp(Budget / ((equations.Length + 8L) * (design.Nodes.Count + 1)), 20, 10_000);
        Start();
    }

    /// <summary>How many steps the sources were measured on.</summary>
    public long Samples { get; private set; }

    /// <summary>
    /// Call it after each step. The window opens with the measurement; in closed loop it opens at once, with the plants.
    /// </summary>
    /// <param name="measured">The steps measured so far, which is below 0 while steps are skipped.</param>
    public void Watch(long measured)
    {
        if (measured == 0 && !inLoop)
        {
            Start();
        }
        else if ((measured > 0 || inLoop) && Samples < window)
        {
            Step();
        }
    }

    /// <summary>An output's sources, the largest first.</summary>
    public IEnumerable<ErrorSource> Sources(int output)
    {
        if (output >= portSquares.Length)
        {
            return [];
        }

        var parts = equations.Select(equation => (equation.Text, Squares: equation.Squares[output]))
            .Append((Text: "rounding to the port", Squares: portSquares[output]))
            .Append((Text: "rounding the tunables", Squares: tunableSquares[output]))
            .Where(part => part.Squares > 0 && double.IsFinite(part.Squares)).ToList();
        var total = parts.Sum(part => part.Squares);
        return parts.OrderByDescending(part => part.Squares)
            .Select(part => new ErrorSource(part.Text, Math.Sqrt(part.Squares / Samples), part.Squares / total));
    }

    // A node belongs to the first equation that needs it. Storing a state is part of the equation that gives its next value.
    static string[] Owners(Design design)
    {
        var owners = new string[design.Nodes.Count];
        var roots = design.Equations.Select(equation => (equation.Value, equation.Text))
            .Concat(design.Nodes.Reverse().Select(node => (Value: node, node.Origin.Text)));
        foreach (var (root, text) in roots)
        {
            for (var open = new Stack<Node>([root]); open.TryPop(out var node);)
            {
                if (owners[node.Id] is null)
                {
                    owners[node.Id] = text;
                    node.Operands.ToList().ForEach(open.Push);
                }
            }
        }

        foreach (var node in design.Nodes.Where(node => node.Op == Op.State))
        {
            owners[node.Id] = owners[design.States[node.Index].Next.Id];
        }

        return owners;
    }

    Func<Node, double, double> Disturbance(IEnumerable<Node> nodes)
    {
        var mine = new bool[errors.Length];
        nodes.ToList().ForEach(node => mine[node.Id] = true);
        return (node, value) => !mine[node.Id] ? value
            : node.Kind == Kind.Boolean ? Math.Clamp(value + errors[node.Id], 0, 1)
            : value + errors[node.Id];
    }

    // Everything starts from the twin's own state, so the window may begin anywhere in the stimulus.
    void Start()
    {
        lane.Twin.ReadStates(interpreter.Slots);
        foreach (var copy in Copies())
        {
            for (var i = 0; i < copy.States.Length; i++)
            {
                copy.States[i] =
                    program.Slots[i].Type.Decode(interpreter.Slots[program.HolderOf(i, interpreter.Slots)]) * program.Slots[i].Lsb;
            }

            lane.Tunables.CopyTo(copy.Tunables, 0);
        }
    }

    IEnumerable<Evaluator> Copies() =>
        equations.Select(equation => equation.Copy).Append(follower).Append(exact).Append(unrounded).Select(copy => copy.Evaluator);

    void Step()
    {
        foreach (var (index, raw) in lane.Tunes)
        {
            interpreter.Tune(index, raw);
            Copies().ToList().ForEach(copy => copy.Tunables[index] = lane.Tunables[index]);
        }

        foreach (var call in lane.Entries.Calls)
        {
            interpreter.Call(call.Entry, lane.Manifest.Entries[call.Entry].Inputs.Widen(call.Inputs));

            // In closed loop, the copies that have a plant get their calls with its inputs.
            foreach (var copy in inLoop ? [follower.Evaluator] : Copies())
            {
                copy.Step(program.Design.Calling(call.Entry, call.Values(lane.Manifest)));
            }
        }

        interpreter.Step(lane.Manifest.Inputs.Widen(lane.RawInputs));
        var followed = follower.Step(lane.Inputs);
        AddSquares(portSquares, [.. lane.RawOutputs.Select((raw, i) => lane.Manifest.Outputs[i].Decode(raw))], followed);
        var undisturbed = exact.Step(lane.Inputs);
        foreach (var (_, copy, squares) in equations)
        {
            AddSquares(squares, copy.Step(lane.Inputs), undisturbed);
        }

        for (var index = 0; index < lane.Tunables.Length; index++)
        {
            unrounded.Tune(index, lane.ReferenceTunables.GetValueOrDefault(index, program.Design.Tunables[index].Initial));
        }

        AddSquares(tunableSquares, unrounded.Step(lane.Inputs), undisturbed);
        Samples++;
    }

    void AddSquares(double[] squares, double[] outputs, double[] from)
    {
        for (var i = 0; i < squares.Length; i++)
        {
            var distance = Lane.Difference(outputs[i], from[i], program.Outputs[i].Port.Signal.IsAngle);
            squares[i] += distance * distance;
        }
    }

    double Follow(Node node, double computed)
    {
        if (integers[node.Id] is not var (instruction, lsb))
        {
            return computed;
        }

        var value = instruction.Type.Decode(interpreter[instruction]) * lsb;
        var isAngle = instruction.Wraps || node.Op is Op.Wrap or Op.Atan2 || (node.Op == Op.State && program.Slots[node.Index].IsAngle);

        // An arm that is not selected may have no value at all.
        errors[node.Id] = double.IsFinite(computed) ? Lane.Difference(value, computed, isAngle) : 0;
        return value;
    }
}
