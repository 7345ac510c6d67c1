using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Scaling;

/// <summary>What a format aims for until measuring says otherwise. Each tolerance is a share of the quantity that it names.</summary>
/// <param name="Output">Of an output's full scale.</param>
/// <param name="Function">Of the full scale of a function other than division, whatever it feeds.</param>
/// <param name="Filter">Of the range of a lag, once its feedback has amplified the error. Any other filter gets twice this.</param>
/// <param name="State">Of the range of any other state, in one step.</param>
/// <param name="Increment">Of the most that a step adds to a state.</param>
/// <param name="Coefficient">Of a term that a step adds to a state, for its constant factor.</param>
/// <param name="Drift">Of the most that a step adds to a state that runs round for ever with nothing to correct it.</param>
/// <param name="Undamped">Of the range of a state in a linear loop that never forgets an error, in one step.</param>
/// <param name="Least">Of any value's range: nothing finer is attempted.</param>
internal sealed record Precision(
    double Output,
    double Function,
    double Filter,
    double State,
    double Increment,
    double Coefficient,
    double Drift,
    double Undamped,
    double Least)
{
    public static Precision Q15 { get; } = new(
        Output: Power(-16), Function: 0, Filter: Power(-15), State: Power(-17),
        Increment: Power(-12), Coefficient: Power(-15), Drift: Power(-24), Undamped: Power(-32), Least: Power(-28))
    {
        Limit = 1e-2,
        Aim = 2.5e-3,
        Spent = 0.8,
        FunctionLimit = 2,
        Noise = Power(-15),
        Allowance = 3,
    };

    public static Precision Q31 { get; } = new(
        Output: Power(-30), Function: Power(-25), Filter: Power(-24), State: Power(-28),
        Increment: Power(-22), Coefficient: Power(-25), Drift: Power(-38), Undamped: Power(-40), Least: Power(-31))
    {
        Limit = 1e-4,
        Aim = 1e-5,
        Spent = 0.5,
        FunctionLimit = 256,
        Noise = Power(-26),
        Allowance = 0.5,
    };

    /// <summary>The error, as a share of the span that an output takes, past which it counts as wrong.</summary>
    public double Limit { get; private init; }

    /// <summary>The share past which it gets more bits. It leaves room for signals that take a smaller span than the build's do.</summary>
    public double Aim { get; private init; }

    /// <summary>
    /// The share of a tolerance that is spent. The rest is for signals that the build did not try, and is larger where bits are cheap.
    /// </summary>
    public double Spent { get; private init; }

    /// <summary>The error, in counts of its port, of a function of the inputs.</summary>
    public double FunctionLimit { get; private init; }

    /// <summary>The share of an input's range that the format cannot be expected to resolve.</summary>
    public double Noise { get; private init; }

    /// <summary>An error that is less than so many times what that noise does to an output is not the compiler's.</summary>
    public double Allowance { get; private init; }
}
