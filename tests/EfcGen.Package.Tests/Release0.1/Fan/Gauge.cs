using EfcGen;

[FixedPoint(SampleRate = 1000, Formats = Format.Q15 | Format.Q31 | Format.Float32)]
public partial class Gauge
{
    [Tunable(0.05, 0.5)] public double Rate = 0.1;
    readonly double[] past = new double[4];
    double level;

    [return: Output("Level", Unit = "V", Tolerance = 0.01)]
    public (double Level, double Mean, Angle Phase, bool High) Step([Input(-2, 10, Unit = "V")] double x, bool enable, Angle turn)
    {
        (past[3], past[2], past[1], past[0]) = (past[2], past[1], past[0], x);
        level = Math.Clamp(level + Rate * ((enable ? x : 0) - level), -2, 10);
        return (level, (past[0] + past[1] + past[2] + past[3]) / 4, turn + turn, x > 5);
    }
}
