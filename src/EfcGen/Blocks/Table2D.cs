namespace EfcGen.Blocks;

/// <summary>A surface through a grid of points, bilinear in between, and level beyond its edges.</summary>
public sealed class Table2D
{
    readonly TableAxis rows, columns;
    readonly double[,] values;
    readonly double least, greatest;

    /// <summary>Makes a table.</summary>
    /// <param name="rows">The first input at each row, rising. Evenly spaced ones are the quickest.</param>
    /// <param name="columns">The second input at each column, likewise.</param>
    /// <param name="values">Its value at each row and column.</param>
    public Table2D(double[] rows, double[] columns, double[,] values)
    {
        (this.rows, this.columns, this.values) = (new(rows, values.GetLength(0)), new(columns, values.GetLength(1)), values);
        (least, greatest) = (values[0, 0], values[0, 0]);
        foreach (var value in values)
        {
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }
    }

    /// <summary>The surface's value.</summary>
    public double At(double row, double column)
    {
        var (i, down) = rows.Locate(row);
        var (j, across) = columns.Locate(column);
        var upper = values[i, j] + across * (values[i, j + 1] - values[i, j]);
        var lower = values[i + 1, j] + across * (values[i + 1, j + 1] - values[i + 1, j]);

        // The clamp never acts. It gives the result the range of the table, and so all the bits of its port.
        return Math.Clamp(upper + down * (lower - upper), least, greatest);
    }
}
