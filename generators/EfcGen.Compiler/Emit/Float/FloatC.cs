using EfcGen.Compiler.Emit.C;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Emit.Float;

/// <summary>The real graph as C in single precision.</summary>
internal sealed class FloatC
{
    readonly RangedDesign ranged;
    readonly Design design;
    readonly Interface face;
    readonly Dictionary<Node, int> derivedSlots;
    readonly ILookup<Node, Equation> equations;
    readonly Dictionary<IReadOnlyList<double>, TableListing> tables = [];

    FloatC(RangedDesign ranged)
    {
        var layout = new FloatLayout(ranged);
        (this.ranged, design, face) = (ranged, ranged.Design, layout.Interface);
        derivedSlots = layout.Derived
            .Select((node, k) => (node, slot: design.States.Count + design.Tunables.Count + k))
            .ToDictionary(each => each.node, each => each.slot);
        equations = design.Equations.ToLookup(equation => equation.Value);
        foreach (var node in design.Nodes.Where(node => node.Op == Op.Element && !tables.ContainsKey(node.Table)))
        {
            var type = FloatNodes.TypeOf(node.Kind).Stored;
            tables[node.Table] = new(
                $"{face.Prefix}_table_{Numbers.Whole(tables.Count + 1)}",
                Lines.OfComment($"The array in {node.Origin.Text}"),
                type.Name,
                $"[{Numbers.Whole(node.Table.Count)}]",
                TableListing.Align(node.Table.Select(value => FloatNodes.Number(value, type).Text)));
        }
    }

    public static CProgram Print(RangedDesign ranged)
    {
        var printer = new FloatC(ranged);
        var tables = printer.tables.Values.OrderBy(table => table.Name.Length).ThenBy(table => table.Name, StringComparer.Ordinal);
        var all = Enumerable.Range(0, printer.face.Tunables.Count).ToList();
        return new(
            printer.face,
            [.. printer.face.Methods.Select(printer.Method)],
            all.ConvertAll(tunable => printer.Setting(new("self", "raw"), [tunable], _ => "raw")),
            all.Count > 0 ? printer.Setting(new("self", "in"), all, tunable => $"in->{tunable.Name}") : null,
            [.. tables]);
    }

    CFunction Method(Method ports, int method)
    {
        var states = Enumerable.Range(0, design.States.Count).Where(state => face.Slots[state].Element is null);
        return Function(CFunction.Of(ports), derivedSlots,
        [
            .. states.Select(state => design.NextIn(state, method) is { } next ? new Write(next, Effect.Store, state) : null).OfType<Write>(),
            .. ranged.Arrays.Writes.Where(write => design.NextIn(write.Array.States[0], method) is not null)
                .Select(write => new Write(write.Update.Value, Effect.Store, write.Array.States[0], Ungated(write))),
            .. design.OutputsOf(method).Select(output => new Write(design.Outputs[output].Value, Effect.Output, output)),
        ]);
    }

    /// <summary>The write as the method that makes it sees it.</summary>
    ArrayWrite Ungated(ArrayWrite write) => write with
    {
        Update = write.Update with { Gates = [.. write.Update.Gates.Where(gate => !design.TestsMethod(gate.Condition))] },
    };

    CFunction Setting(CFunction function, List<int> tunables, Func<Field, string> read)
    {
        var depends = new bool[design.Nodes.Count];
        foreach (var node in design.Nodes)
        {
            depends[node.Id] = (node.Op == Op.Tunable && tunables.Contains(node.Index)) || node.Operands.Any(operand => depends[operand.Id]);
        }

        foreach (var index in tunables)
        {
            var value = FloatNodes.Admit(read(face.Tunables[index]), face.Tunables[index]).To(CType.Of(face.Tunables[index].Type));
            function.Add($"self->{face.Slots[design.States.Count + index].Name} = {value.Text}");
        }

        var derived = derivedSlots.Where(each => depends[each.Key.Id]).OrderBy(each => each.Value);
        return Function(function, [], [.. derived.Select(each => new Write(each.Key, Effect.Store, each.Value))]);
    }

    // Every node in its order, then the writes. The layout drops the nodes that no write needs.
    CFunction Function(CFunction function, Dictionary<Node, int> loaded, IReadOnlyList<Write> writes)
    {
        Operation[] operations =
        [
            .. design.Nodes.Select(node => OperationOf(node, loaded)),
            .. writes.Select(write => new Operation(write.Effect, [.. write.Operands.Select(node => node.Id)], null) { Slot = write.Index }),
        ];
        var values = new CExpression[design.Nodes.Count];
        var nodes = new FloatNodes(node => tables[node.Table].Name, node => values[node.Id]);

        // In avr-libc, sinf is a macro for sin, which a variable of that name would hide.
        var functions = CHelpers.Names.Select(name => name.TrimEnd('f'));
        var locals = CFiles.Locals(face, tables.Values.Select(table => table.Name).Concat(functions));
        foreach (var placement in Layout.Arrange(operations, locals))
        {
            var operation = operations[placement.Index];
            if (operation.Writes)
            {
                var (target, written) = Assignment(writes[placement.Index - design.Nodes.Count], node => values[node.Id]);
                function.Add(placement, written, target);
                continue;
            }

            var node = design.Nodes[placement.Index];
            var subscript = operation.Operands.Count > 0 ? Subscript(values[operation.Operands[0]])
                : node.Op == Op.State ? face.Slots[node.Index].Subscript
                : "";
            var value = operation.Effect == Effect.Load
                ? new($"self->{operation.Name}{subscript}", CType.Of(face.Slots[operation.Slot].Type))
                : node.Op == Op.Input ? FloatNodes.Admit($"in->{face.InputAt(node.Index).Name}", face.InputAt(node.Index))
                : nodes.Express(node);
            values[node.Id] = function.Add(placement, value.To(FloatNodes.TypeOf(node.Kind)), target: null);
        }

        return function;
    }

    static string Subscript(CExpression position) => $"[{position.To(CType.I32).Text}]";

    (string Target, CExpression Value) Assignment(Write write, Func<Node, CExpression> valueOf)
    {
        var (owner, field) = write.Effect == Effect.Store ? ("self", face.Slots[write.Index]) : ("out", face.OutputAt(write.Index));
        var target = $"{owner}->{field.Name}" + (write.Element is { } element ? Subscript(valueOf(element.Subscript)) : "");
        if (field.Counts is { } counts)
        {
            return (target, FloatNodes.Count(valueOf(write.Value), counts).To(CType.Of(field.Type)));
        }

        var kept = new CExpression(target, CType.Of(field.Type));
        return (target, (write.Element?.Update.Gates ?? []).Aggregate(valueOf(write.Value).To(kept.Type), (value, gate) =>
            CExpression.Select(valueOf(gate.Condition), gate.Holds ? value : kept, gate.Holds ? kept : value)));
    }

    Operation OperationOf(Node node, Dictionary<Node, int> loaded)
    {
        Operation Load(int slot) => new(Effect.Load, [], face.Slots[slot].Name) { Slot = slot };

        return node.Op switch
        {
            Op.Constant => new(Effect.Leaf, [], null),
            Op.Input => new(Effect.Compute, [], node.Index == design.Selector() ? null : face.InputAt(node.Index).Name) { IsLabelled = true },
            Op.State => Load(node.Index) with { Slot = ranged.Arrays.WriteTo(node.Index)?.Array.States[0] ?? node.Index },
            _ when ranged.Arrays.ReadAt(node) is var (source, subscript) =>
                Load(source.Array.States[0]) with { Operands = [subscript.Id] },
            Op.Tunable => Load(design.States.Count + node.Index),
            _ when loaded.TryGetValue(node, out var slot) => Load(slot),
            _ => new(Effect.Compute, [.. node.Operands.Select(operand => operand.Id)], equations[node].FirstOrDefault()?.Name)
            {
                IsLabelled = equations.Contains(node),
                Comments = [.. equations[node].Select(equation => equation.Text).Distinct()],
                Scale = equations.Contains(node) && node.Kind != Kind.Boolean ? Field.Describe(ranged[node].Value) : null,
            },
        };
    }

    /// <summary>A value for the slot or the output at <paramref name="Index"/>, or for the array that starts there.</summary>
    sealed record Write(Node Value, Effect Effect, int Index, ArrayWrite? Element = null)
    {
        public IEnumerable<Node> Operands =>
            Element is null ? [Value] : [Value, Element.Subscript, .. Element.Update.Gates.Select(gate => gate.Condition)];
    }
}
