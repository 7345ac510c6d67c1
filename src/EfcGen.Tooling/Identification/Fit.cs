using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace EfcGen.Tooling.Identification;

/// <summary>The least-squares values of some of a model's unknowns.</summary>
/// <param name="Model">The equations and the recording.</param>
/// <param name="Scales">The size at which each unknown would account for the whole signal.</param>
/// <param name="Free">The unknowns that were solved for.</param>
/// <param name="Values">The solution.</param>
internal sealed record Fit(IMotorModel Model, Parameters Scales, Unknown[] Free, Parameters Values)
{
    /// <summary>The fraction of the signal that no real log follows the equations to, however well it seems to.</summary>
    public const double Resolution = 2e-5;

    // An effect joins the model if it takes this share off the squared residual. On hardware, any term takes off a little.
    const double Worthwhile = 0.3;

    public Vector<double> Residuals { get; } = CreateVector.Dense(Model.Residuals(Values));

    /// <summary>The RMS residual, as a fraction of the signal.</summary>
    public double Misfit => Residuals.L2Norm() / Math.Sqrt(Residuals.Count / 2.0);

    public static Fit Basic(IMotorModel model, Parameters scales) =>
        model.Starts.Select(start => new Fit(model, scales, model.Basic, start).Solved()).MinBy(fit => fit.Misfit)!;

    /// <summary>The fit carried on with another model, with one unknown held where it is.</summary>
    public Fit On(IMotorModel other, Unknown held) => new Fit(other, Scales, [.. Free.Except([held])], Values).Solved();

    /// <summary>Adds the optional unknowns, best first, for as long as they are worthwhile.</summary>
    /// <param name="noisier">The same model on a recording with twice the noise's variance.</param>
    /// <param name="held">Those to leave out.</param>
    public Fit Widened(IMotorModel noisier, params Unknown[] held)
    {
        var fit = this;
        while (Model.Optional.Except([.. fit.Free, .. held]).Select(fit.Freeing).MinBy(Cost) is { } wider
            && Cost(wider) < (1 - Worthwhile) * Cost(fit))
        {
            fit = wider;
        }

        return fit;

        // An effect gets no credit for hiding the currents' noise, as a delay in place of L does, or a saliency that makes L_d zero.
        double Cost(Fit other) =>
            other.Misfit * other.Misfit + Resolution * Resolution + Math.Max(0, fit.Noise(noisier) - other.Noise(noisier));
    }

    // The part of the squared misfit that the currents' noise accounts for.
    double Noise(IMotorModel noisier) =>
        Math.Pow((CreateVector.Dense(noisier.Residuals(Values)) - Residuals).L2Norm(), 2) / (Residuals.Count / 2.0);

    Fit Freeing(Unknown unknown) => new Fit(Model, Scales, [.. Free, unknown], Values).Solved();

    /// <summary>The residuals' derivatives by each free unknown, in units of its scale.</summary>
    public Matrix<double> Jacobian()
    {
        const double Step = 1e-7;
        return CreateMatrix.DenseOfColumnVectors(Free.Select(unknown =>
            (CreateVector.Dense(Model.Residuals(Values.With(unknown, Values[unknown] + Step * Scales[unknown]))) - Residuals) / Step));
    }

    Fit Solved()
    {
        var zeros = CreateVector.Dense<double>(Residuals.Count);
        var objective = ObjectiveFunction.NonlinearModel((x, _) => Moved(x).Residuals, (x, _) => Moved(x).Jacobian(), zeros, zeros);
        var search = new LevenbergMarquardtMinimizer(initialMu: 1e-6, stepTolerance: 1e-5, maximumIterations: 30);
        return Moved(search.FindMinimum(objective, CreateVector.Dense(Free.Length, 1.0)).MinimizingPoint);
    }

    // The search starts at 1 in every coordinate, because its tolerance is relative to where it stands.
    Fit Moved(Vector<double> x) => new(
        Model, Scales, Free, Free.Zip(x).Aggregate(Values, (p, u) => p.With(u.First, p[u.First] + (u.Second - 1) * Scales[u.First])));
}
