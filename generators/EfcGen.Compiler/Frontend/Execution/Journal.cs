using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Notes the assignments that a step runs, so that the generated code can show them and keep their names.</summary>
internal sealed class Journal(Machine machine) : MachinePart(machine)
{
    /// <summary>Those of the last reading, in the order that they run.</summary>
    public List<Equation> Equations { get; } = [];

    public static string? NameOf(IOperation? target, Variable variable) => (target, variable) switch
    {
        (_, Cell { Name: { } path }) => path,
        (ILocalReferenceOperation local, _) => local.Local.Name,
        (IParameterReferenceOperation parameter, _) => parameter.Parameter.Name,
        (IMemberReferenceOperation member, Part part) => Spelling.Join(NameOf(member.Instance, part.Whole) ?? "", member.Member.Name),
        (IMemberReferenceOperation member, Cell) when member.Member is not IPropertySymbol { IsIndexer: true } => member.Member.Name,
        (IArrayElementReferenceOperation element, _) => NameOf(element.ArrayReference, new Cell(Era.Step)),
        _ => null,
    };

    /// <summary>Notes the assignment being read, so that the generated code can show it and keep its names.</summary>
    public void Record(string name, DataType type, Value value)
    {
        if (value is Scalar { Node.Op: not Op.Constant } scalar && Cursor.Operator is null)
        {
            Equations.Add(new(name, Cursor.Text, scalar.Node) { Owner = Owner() });
        }
        else if (value is Compound compound && Memory.Era == Era.Step)
        {
            foreach (var (field, part) in type.Fields.Zip(compound.Fields, (field, part) => (field, part)))
            {
                Record(type.IsAngle ? name : Spelling.Join(name, field.Name), field.Type, part);
            }
        }
    }

    /// <summary>The path of the innermost object of the design whose method is running.</summary>
    string Owner()
    {
        for (var depth = Machine.Frames.Count - 1; depth >= 0; depth--)
        {
            var self = Machine.Frames[depth].This as Cell;
            if (self?.Content is Instance { Cells.Count: > 0 } instance && instance.Cells[0].Name is { } member)
            {
                return member.Substring(0, Math.Max(0, member.LastIndexOf('.')));
            }

            if (self?.Name is { } name)
            {
                return name;
            }
        }

        return "";
    }
}
