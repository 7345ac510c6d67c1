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
        return new(printer.face, printer.Init(), printer.Step(), [.. printer.face.Tunables.Select(printer.Setter)], [.. tables]);
    }

    CFunction Init()
    {
        static string Initial(Field field) => FloatNodes.Number(field.Initial, CType.Of(field.Type)).Text;

        var init = new CFunction("self");
        foreach (var slot in face.Slots)
        {
            init.Add($"self->{slot.Path} = {Initial(slot)}");
        }

        foreach (var tunable in derivedSlots.Count > 0 ? face.Tunables : [])
        {
            init.Add($"{face.Prefix}_set_{tunable.Name}(self, {Initial(tunable)})");
        }

        return init;
    }

    CFunction Step() => Function(new("self", "in", "out"), derivedSlots,
    [
        .. design.States.Select((state, k) => new Write(state.Next, Effect.Store, k))
            .Where(write => face.Slots[write.Index].Element is null),
        .. ranged.Arrays.Writes.Select(write => new Write(write.Update.Value, Effect.Store, write.Array.States[0], write)),
        .. design.Outputs.Select((output, k) => new Write(output.Value, Effect.Output, k)),
    ]);

    CFunction Setter(Field tunable, int index)
    {
        var depends = new bool[design.Nodes.Count];
        foreach (var node in design.Nodes)
        {
            depends[node.Id] = (node.Op == Op.Tunable && node.Index == index) || node.Operands.Any(operand => depends[operand.Id]);
        }

        var setter = new CFunction("self", "raw");
        var value = FloatNodes.Admit("raw", tunable).To(CType.Of(tunable.Type));
        setter.Add($"self->{face.Slots[design.States.Count + index].Name} = {value.Text}");
        var derived = derivedSlots.Where(each => depends[each.Key.Id]).OrderBy(each => each.Value);
        return Function(setter, [], [.. derived.Select(each => new Write(each.Key, Effect.Store, each.Value))]);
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
                : node.Op == Op.Input ? FloatNodes.Admit($"in->{face.Inputs[node.Index].Name}", face.Inputs[node.Index])
                : nodes.Express(node);
            values[node.Id] = function.Add(placement, value.To(FloatNodes.TypeOf(node.Kind)), target: null);
        }

        return function;
    }

    static string Subscript(CExpression position) => $"[{position.To(CType.I32).Text}]";

    (string Target, CExpression Value) Assignment(Write write, Func<Node, CExpression> valueOf)
    {
        var (owner, field) = write.Effect == Effect.Store ? ("self", face.Slots[write.Index]) : ("out", face.Outputs[write.Index]);
        var target = $"{owner}->{field.Name}" + (write.Element is { } element ? Subscript(valueOf(element.Subscript)) : "");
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
            Op.Input => new(Effect.Compute, [], face.Inputs[node.Index].Name) { IsLabelled = true },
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
