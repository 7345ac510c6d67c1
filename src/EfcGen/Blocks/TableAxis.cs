namespace EfcGen.Blocks;

/// <summary>The points along one side of a table. Even spacing is found when it is made, and saves the search.</summary>
internal sealed class TableAxis
{
    readonly double[] points, perUnit;
    readonly bool isEven = true;

    public TableAxis(double[] points, int values)
    {
        if (points.Length < 2 || points.Length != values)
        {
            throw new ArgumentException("A table needs two points or more along each side, and a value for each.", nameof(points));
        }

        (this.points, perUnit) = (points, new double[points.Length - 1]);
        for (var k = 0; k < perUnit.Length; k++)
        {
            if (!(points[k] < points[k + 1]))
            {
                throw new ArgumentException("A table's points must rise.", nameof(points));
            }

            perUnit[k] = 1 / (points[k + 1] - points[k]);
            isEven &= Math.Abs(perUnit[k] / perUnit[0] - 1) < 1e-12;
        }
    }

    /// <summary>The point at or below a value, and how far the value is towards the next, from 0 to 1.</summary>
    public (int Index, double Share) Locate(double x)
    {
        x = Math.Clamp(x, points[0], points[^1]);
        if (isEven)
        {
            var place = (x - points[0]) * perUnit[0];
            var below = Math.Clamp((int)place, 0, points.Length - 2);
            return (below, Math.Clamp(place - below, 0, 1));
        }

        var index = 0;
        for (var k = 1; k < points.Length - 1; k++)
        {
            index += x >= points[k] ? 1 : 0;
        }

        return (index, Math.Clamp((x - points[index]) * perUnit[index], 0, 1));
    }
}
