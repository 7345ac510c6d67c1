using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Values;

/// <summary>
/// Makes, reads and writes variables. Before the first step there is only one path, so only a step keeps a history.
/// </summary>
internal sealed class Memory(GraphBuilder graph, Cursor cursor)
{
    Picker? picker;

    public Picker Picker => picker ??= new(graph, cursor, Blend);

    /// <summary>The least <see cref="Cell.Serial"/> that has been written since <see cref="WithoutEffects"/> began.</summary>
    long oldestWritten;

    public History History { get; } = new();

    public Era Era { get; set; } = Era.Construction;

    /// <summary>Where the step last wrote each cell that outlives it, and how many writes that makes on all paths.</summary>
    public Dictionary<Cell, (Origin Last, int Count)> Written { get; } = [];

    /// <summary>What to do to a cell's content when it is read, once it has been written so many times.</summary>
    public Dictionary<Cell, (int Writes, Func<Value, Value> Apply)> Finishes { get; } = [];

    /// <summary>Cells for something new on the heap.</summary>
    public List<Cell> Allocate(IEnumerable<Value> contents)
    {
        var cells = new List<Cell>();
        foreach (var content in contents)
        {
            cursor.RequireLength(cells.Count + 1);
            cursor.Spend(1);
            cells.Add(new(Era));
            Write(cells[cells.Count - 1], content);
        }

        return cells;
    }

    /// <summary>Runs code that .NET may run any number of times or skip, and so refuses it if it changes what was there before.</summary>
    public T WithoutEffects<T>(Func<T> run, string remedy)
    {
        var (outer, now) = (oldestWritten, new Cell(Era).Serial);
        oldestWritten = long.MaxValue;
        var result = run();
        if (oldestWritten < now)
        {
            cursor.Refuse(Rules.Unsupported, $"'{cursor.Text}' changes something, and .NET does not say how often it runs. {remedy}");
        }

        oldestWritten = Math.Min(outer, oldestWritten);
        return result;
    }

    public Value Default(DataType type, int depth = 0)
    {
        cursor.Spend(1);
        if (depth > Limits.StructDepth)
        {
            throw cursor.Stop(Rules.TooDeep, $"Structs are nested more than {Limits.StructDepth} deep in {type}. Flatten them.");
        }

        return type.Kind is { } kind ? graph.Constant(0, kind)
            : type.IsCompound ? new Compound(type, [.. type.Fields.Select(field => Default(field.Type, depth + 1))])
            : Value.Null;
    }

    public Value Read(Variable variable)
    {
        var value = Peek(variable);
        return value is Unusable unusable ? cursor.Refuse(unusable.Problems) : value;
    }

    /// <summary>Reads without making an error of what is <see cref="Unusable"/>.</summary>
    public Value Peek(Variable variable) => variable switch
    {
        Cell cell => Finished(cell),
        Part part => Peek(part.Whole) switch { Compound whole => whole.Fields[part.Index], var other => other },
        OneOf choice => StackGuard.Run(() => Picker.Pick(choice.Selector, [.. choice.Options.Select(Peek)])),
        _ => ((Accessors)variable).Get(),
    };

    /// <summary>What is in one cell of a reference, or of whichever reference a choice picks.</summary>
    public Value CellAt(Value reference, int index) => reference is Choice choice
        ? StackGuard.Run(() => Blend(choice.Condition, CellAt(choice.WhenTrue, index), CellAt(choice.WhenFalse, index)))
        : Peek(((Reference)reference).Cells[index]);

    public void Write(Variable variable, Value value)
    {
        switch (variable)
        {
            case Cell cell:
                Store(cell, value);
                break;
            case Part part when Peek(part.Whole) is Compound whole:
                Write(part.Whole, whole.With(part.Index, value));
                break;
            case OneOf choice:
                for (var index = 0; index < choice.Options.Count; index++)
                {
                    StackGuard.Run(() =>
                        Write(choice.Options[index], Blend(Picker.Selects(choice.Selector, index), value, Peek(choice.Options[index]))));
                }

                break;
            case Accessors property:
                property.Set(value);
                break;
        }
    }

    /// <summary>
    /// The value that is <paramref name="whenTrue"/> where the condition holds, and otherwise <paramref name="whenFalse"/>.
    /// </summary>
    public Value Blend(Node condition, Value whenTrue, Value whenFalse)
    {
        cursor.Spend(1);
        return (whenTrue, whenFalse) switch
        {
            _ when ReferenceEquals(whenTrue, whenFalse) => whenTrue,
            _ when condition.Op == Op.Constant => condition.Value != 0 ? whenTrue : whenFalse,
            (Scalar a, Scalar b) => graph.Select(condition, a.Node, b.Node),
            (Compound a, Compound b) => a with { Fields = [.. a.Fields.Zip(b.Fields, (x, y) => Blend(condition, x, y))] },
            (Alias a, Alias b) => new Alias(new OneOf(condition, [b.Target, a.Target])),
            (Unusable, _) => whenTrue,
            (_, Unusable) => whenFalse,
            _ => new Choice(condition, whenTrue, whenFalse),
        };
    }

    Value Finished(Cell cell)
    {
        var content = cell.Content ?? Value.Unknown;
        return Finishes.TryGetValue(cell, out var finish) && Written.TryGetValue(cell, out var written) && written.Count == finish.Writes
            ? finish.Apply(content)
            : content;
    }

    void Store(Cell cell, Value value)
    {
        oldestWritten = Math.Min(oldestWritten, cell.Serial);
        if (cell.Era == Era.Static && Era != Era.Static)
        {
            cursor.Refuse(
                Rules.MutableStatic,
                $"'{cursor.Text}' changes static data, which all instances would share. Keep it in a field that is not static.");
        }
        else if (Era != Era.Step)
        {
            cell.Content = value;
        }
        else
        {
            History.Write(cell, value);
            if (cell.Era == Era.Construction)
            {
                Written[cell] = (cursor.Origin, Written.TryGetValue(cell, out var earlier) ? earlier.Count + 1 : 1);
            }
        }
    }
}
