using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering.Float;

/// <summary>Gives each node of the graph its value in a Float32 program: a float, a 32-bit integer or a flag.</summary>
/// <param name="ranged">The design.</param>
/// <param name="code">Where the instructions go.</param>
/// <param name="read">The value of an input, a tunable, a state or an element of an array. Null for any other node.</param>
internal sealed class FloatValues(RangedDesign ranged, FloatCode code, Func<Node, Raw?> read)
{
    readonly Raw?[] lowered = new Raw?[ranged.Design.Nodes.Count];
    readonly int[] uses = ranged.Design.CountUses();
    readonly ILookup<Node, Equation> equations = ranged.Design.Equations.ToLookup(equation => equation.Value);
    readonly ILookup<Node, Node> lengths = ranged.Design.Nodes.Where(node => node.Op == Op.Hypot).ToLookup(node => node[0]);
    readonly Dictionary<IReadOnlyList<double>, Table> tables = [];
    readonly FloatFunctions functions = new(code);
    readonly FloatRounding rounding = new(code);

    /// <summary>The proven range of each value that a node has.</summary>
    public Dictionary<Instruction, Interval> Ranges { get; } = [];

    public static Word TypeOf(Kind kind, Interval range) => kind switch
    {
        Kind.Real => Word.F32,
        Kind.Boolean => Word.Flag,
        _ => range.Hi > int.MaxValue ? Word.U32 : Word.I32,
    };

    public Raw Of(Node node) => lowered[node.Id] ??= Describe(node, StackGuard.Run(() => read(node) ?? Lower(node)));

    public Raw As(Word type, Node node) => node.Op == Op.Constant && type == Word.F32 ? code.Real(node.Value) : code.To(type, Of(node));

    Raw Real(Node node) => As(Word.F32, node);

    Raw Lower(Node node)
    {
        var (type, seen) = (TypeOf(node.Kind, ranged[node].Value), ranged[node].Operands);
        Raw Plain(Opcode opcode) => code.Make(opcode, type, [.. node.Operands.Select(operand => As(type, operand))]);
        return node.Op switch
        {
            Op.Constant => Constant(node),
            Op.Add => Plain(Opcode.Add),
            Op.Subtract => Plain(Opcode.Subtract),
            Op.Negate => Plain(Opcode.Negate),
            Op.Multiply when type != Word.F32 && node[0].Op == Op.Constant => code.Multiply(As(type, node[1]), Of(node[0])),
            Op.Multiply when WholeDivisor(node) is { } divisor => code.Divide(Real(node[1]), code.Real(divisor)),
            Op.Multiply => Plain(Opcode.Multiply),
            Op.Divide => Plain(Opcode.Divide),
            Op.And or Op.BitAnd => Plain(Opcode.And),
            Op.Or or Op.BitOr => Plain(Opcode.Or),
            Op.BitXor => Plain(Opcode.Xor),
            Op.ShiftRight => code.To(type, code.ShiftRight(Of(node[0]), code.Clamp(As(Word.I32, node[1]), 0, 31))),
            Op.Overflow => code.To(type, code.Wrap(Of(node[0]), node.WholeType)),
            Op.Not => Plain(Opcode.Not),
            Op.Abs => code.Make(Opcode.Abs, type, type == Word.F32 ? Real(node[0]) : Of(node[0])),
            Op.Min or Op.Max => Limit(node, type),
            Op.Less => Alike(Opcode.Less, type, node),
            Op.LessOrEqual => Alike(Opcode.LessOrEqual, type, node),
            Op.Equal => Alike(Opcode.Equal, type, node),
            Op.Select when seen[0].IsPoint => As(type, node[seen[0].Lo != 0 ? 1 : 2]),
            Op.Select => code.Select(Of(node[0]), As(type, node[1]), As(type, node[2])),
            Op.Quotient or Op.VaryingQuotient => AreWhole(node) ? rounding.Divide(Opcode.Divide, Of(node[0]), Of(node[1]), type)
                : code.To(type, node[1].Value == 1 ? Real(node[0]) : code.Divide(Real(node[0]), Real(node[1]))),
            Op.Remainder or Op.VaryingRemainder => AreWhole(node) ? rounding.Divide(Opcode.Remainder, Of(node[0]), Of(node[1]), type)
                : rounding.Remainder(Real(node[0]), Real(node[1]), ranged[node]),
            Op.Floor => rounding.Floor(Real(node[0]), seen[0], type),
            Op.Round => rounding.Round(Real(node[0]), seen[0], type),
            Op.Subscript => code.Clamp(As(Word.I32, node[0]), 0, (long)node[1].Value - 1),
            Op.Element => Element(node),
            Op.Hypot => functions.Length(Real(node[0]), Real(node[1])),
            Op.Atan2 => Angle(node, wraps: false),
            Op.Wrap => node[0].Op == Op.Atan2 ? Angle(node[0], wraps: true) : functions.Wrap(Real(node[0]), seen[0]),
            _ => functions.Apply(Curve.Of(node), Real(node[0]), seen[0]),
        };
    }

    static bool AreWhole(Node node) => node.Operands.All(operand => operand.Kind != Kind.Real);

    /// <summary>The d of a product that is n / d for whole n and d. Only a division gives each multiple its whole quotient.</summary>
    static double? WholeDivisor(Node product)
    {
        var divisor = product[0].Op == Op.Constant && product[1].Kind == Kind.Integer ? Math.Round(1 / product[0].Value) : 0;
        return 1 / divisor == product[0].Value && (float)product[0].Value != product[0].Value ? divisor : null;
    }

    Raw Constant(Node node) => node.Kind switch
    {
        Kind.Real => code.Real(node.Value),
        Kind.Boolean => code.Assembler.Flag(node.Value != 0),
        _ => code.Whole(node.Value is >= int.MinValue and <= uint.MaxValue ? (long)node.Value : Word.I32.Wrap((long)node.Value)),
    };

    /// <summary>An operation whose two operands are both floats or both whole.</summary>
    Raw Alike(Opcode opcode, Word type, Node node) =>
        AreWhole(node) ? code.Make(opcode, type, Of(node[0]), Of(node[1])) : code.Make(opcode, type, Real(node[0]), Real(node[1]));

    Raw Limit(Node node, Word type)
    {
        var (inner, limits) = Ports.ClampOf(node);
        var isClamp = type == Word.F32 && limits.IsFinite && uses[node[0].Id] == 1;
        return isClamp ? code.Clamp(Real(inner), limits) : Alike(node.Op == Op.Min ? Opcode.Min : Opcode.Max, type, node);
    }

    Raw Angle(Node node, bool wraps)
    {
        var (y, x, seen) = (node[0], node[1], ranged[node].Operands);
        var length = lengths[x].Concat(lengths[y]).FirstOrDefault(other => other.Operands.Contains(x) && other.Operands.Contains(y));
        return functions.Angle((Real(y), seen[0]), (Real(x), seen[1]), length is null || x == y ? null : Of(length), wraps);
    }

    Raw Element(Node node)
    {
        var type = node.Kind == Kind.Boolean ? Word.I32 : TypeOf(node.Kind, new(0, node.Table.Max()));
        if (!tables.TryGetValue(node.Table, out var table))
        {
            long[] entries = [.. node.Table.Select(entry => type.Encode(entry))];
            table = tables[node.Table] = new("table", $"The entries of {node.Origin.Text}.", type, 0, 1, entries);
        }

        var entry = code.Assembler.Unbounded(new(Opcode.Element, type, [Of(node[0]).Code]) { Table = table });
        return node.Kind == Kind.Boolean ? code.Less(code.Whole(0), entry) : entry;
    }

    Raw Describe(Node node, Raw value)
    {
        var (range, own) = (ranged[node].Value, equations[node].FirstOrDefault());
        Ranges[value.Code] = range;
        var name = own?.Name ?? (node.Function is not null || node.Op is Op.Atan2 or Op.Hypot ? node.Op.ToString() : null);
        if (name is not null && node.Operands.Count > 0)
        {
            return code.Assembler.Name(
                value, new Label(name, [own?.Text ?? node.Origin.Text], node, 1, range) { Owner = own?.Owner ?? "" });
        }

        // A flag keeps its meaning even with no name, for the comment on a branch.
        return node.Kind == Kind.Boolean ? code.Assembler.Name(value, new Label("", [], node, 1, range)) : value;
    }
}
