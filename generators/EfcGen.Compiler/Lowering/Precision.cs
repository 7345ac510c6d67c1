using EfcGen.Compiler.Graph;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>What a format aims for. Each tolerance is a share of the quantity that it names.</summary>
/// <param name="PortBits">The bits of a port, without its sign.</param>
/// <param name="Output">Of an output's full scale.</param>
/// <param name="Function">Of the full scale of a function other than division, whatever it feeds.</param>
/// <param name="Filter">Of the range of a linear filter's state, once its feedback has amplified the error. One that is no lag, and so need not settle to the last bit, gets twice this.</param>
/// <param name="State">Of the range of any other state, in one step.</param>
/// <param name="Increment">Of the most that a step adds to a state.</param>
/// <param name="Coefficient">Of a term that a step adds to a state, for its constant factor.</param>
/// <param name="Drift">Of the most that a step adds to a state that runs round for ever with nothing to correct it.</param>
/// <param name="Least">Of any value's range: nothing finer is attempted.</param>
internal sealed record Precision(
    int PortBits, double Output, double Function, double Filter, double State, double Increment, double Coefficient, double Drift, double Least)
{
    static readonly Precision Q15 = new(15, Power(-16), 0, Power(-15), Power(-17), Power(-12), Power(-15), Power(-24), Power(-28));
    static readonly Precision Q31 = new(31, Power(-30), Power(-25), Power(-24), Power(-28), Power(-22), Power(-25), Power(-38), Power(-31));

    public bool HasLongProducts => PortBits > 15;

    public static Precision Of(NumberFormat format) => format == NumberFormat.Q15 ? Q15 : Q31;
}
