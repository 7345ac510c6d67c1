using EfcGen.Compiler.Graph;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>What a format aims for. Each tolerance is a share of the quantity that it names.</summary>
/// <param name="PortBits">The bits of a port, without its sign.</param>
/// <param name="Output">Of an output's full scale.</param>
/// <param name="Function">Of the full scale of a function other than division, whatever it feeds.</param>
/// <param name="Filter">Of the range of a lag, once its feedback has amplified the error. Any other filter gets twice this.</param>
/// <param name="State">Of the range of any other state, in one step.</param>
/// <param name="Increment">Of the most that a step adds to a state.</param>
/// <param name="Coefficient">Of a term that a step adds to a state, for its constant factor.</param>
/// <param name="Drift">Of the most that a step adds to a state that runs round for ever with nothing to correct it.</param>
/// <param name="Least">Of any value's range: nothing finer is attempted.</param>
internal sealed record Precision(
    int PortBits,
    double Output,
    double Function,
    double Filter,
    double State,
    double Increment,
    double Coefficient,
    double Drift,
    double Least)
{
    static readonly Precision Q15 = new(
        PortBits: 15, Output: Power(-16), Function: 0, Filter: Power(-15), State: Power(-17),
        Increment: Power(-12), Coefficient: Power(-15), Drift: Power(-24), Least: Power(-28));

    static readonly Precision Q31 = new(
        PortBits: 31, Output: Power(-30), Function: Power(-25), Filter: Power(-24), State: Power(-28),
        Increment: Power(-22), Coefficient: Power(-25), Drift: Power(-38), Least: Power(-31));

    public bool HasLongProducts => PortBits > 15;

    public static Precision Of(NumberFormat format) => format == NumberFormat.Q15 ? Q15 : Q31;
}
