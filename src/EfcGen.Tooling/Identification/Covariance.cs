using MathNet.Numerics.LinearAlgebra;

namespace EfcGen.Tooling.Identification;

/// <summary>
/// How far a fit may be from the truth. The textbook σ²·(JᵀJ)⁻¹ takes the residuals as independent and the currents as
/// exact. Neither holds, and on a steady log it would report a sharp value that is fitted to noise.
/// </summary>
internal sealed class Covariance
{
    const int Stretches = 16;

    // What a motor does beyond the model repeats, so more samples than this do not average it away.
    const int MostIndependentErrors = 100;

    // The current is not straight between samples. That scales L by about (R·Ts/L)²/12, and leaves no residual.
    const double SamplingError = 0.0025;

    readonly Fit fit;
    readonly Matrix<double> matrix;

    /// <param name="solution">The fit.</param>
    /// <param name="noisier">The same model on a recording with twice the noise's variance.</param>
    /// <param name="deadTime">The standard deviation of the dead-time voltage, in V, should the fit have left it out.</param>
    public Covariance(Fit solution, IMotorModel noisier, double deadTime)
    {
        // A saliency or a dead time that the log does not show may still be there, and pass for R or ψ.
        var hidden = new Dictionary<Unknown, double>
        {
            [Unknown.Saliency] = 0.2 * Math.Abs(solution.Values[Unknown.L]) / solution.Scales[Unknown.Saliency],
            [Unknown.DeadTime] = deadTime / solution.Scales[Unknown.DeadTime],
        };
        fit = solution with { Free = [.. solution.Free.Union(hidden.Keys)] };
        var jacobian = fit.Jacobian();
        var noise = new Fit(noisier, fit.Scales, fit.Free, fit.Values).Jacobian() - jacobian;
        var spurious = noise.TransposeThisAndMultiply(noise);
        var (information, unexcited) = Excitation(jacobian.TransposeThisAndMultiply(jacobian), spurious, jacobian.RowCount);

        var squares = fit.Residuals.DotProduct(fit.Residuals);
        var variance = squares / Math.Min(MostIndependentErrors, jacobian.RowCount / 8.0)
            + Fit.Resolution * Fit.Resolution * jacobian.RowCount / 2;

        // The second term is the most that noise in the regressors can bias the fit, by Cauchy and Schwarz.
        var pulls = Disagreement(jacobian, fit.Residuals) + squares * spurious;
        for (var n = solution.Free.Length; n < fit.Free.Length; n++)
        {
            information[n, n] += variance / (Math.Pow(hidden[fit.Free[n]], 2) + 1e-18);
            pulls.ClearRow(n);
            pulls.ClearColumn(n);
        }

        var inverse = information.Inverse();
        matrix = variance * inverse + inverse * pulls * inverse;

        // Where noise is all there is, R = L = 0 may fit without any residual. The truth is then as large as it may be.
        var drops = CreateMatrix.DenseOfDiagonalArray([.. fit.Free.Select(u => u is Unknown.R or Unknown.L ? 0.3 : 0)]);
        matrix += (unexcited * drops).TransposeAndMultiply(unexcited * drops);
    }

    /// <summary>The sum of some unknowns, with two standard deviations.</summary>
    public Estimate Of(params Unknown[] terms)
    {
        var weights = CreateVector.DenseOfEnumerable(fit.Free.Select(u => terms.Contains(u) ? fit.Scales[u] : 0));
        var value = terms.Sum(u => fit.Values[u]);
        return new(value, 2 * Math.Sqrt(weights * matrix * weights + Math.Pow(SamplingError * value, 2)));
    }

    // JᵀJ less the part that is only noise, and the projection onto the directions that are half noise or more.
    static (Matrix<double> Information, Matrix<double> Unexcited) Excitation(
        Matrix<double> information, Matrix<double> spurious, int rows)
    {
        var ridge = CreateMatrix.DenseOfDiagonalVector(1e-12 * (information.Diagonal() + rows));
        var root = (information + ridge).Cholesky().Factor;
        var shares = (root.Inverse() * spurious * root.Inverse().Transpose()).Svd();
        var real = CreateMatrix.DenseOfDiagonalVector(shares.S.Map(share => Math.Max(1 - 2 * share, 0.02), Zeros.Include));
        var noisy = CreateMatrix.DenseOfDiagonalVector(shares.S.Map(share => share > 0.5 ? 1.0 : 0, Zeros.Include));
        var axes = (root * shares.U).Transpose();
        return (axes.Transpose() * real * axes, axes.Inverse() * noisy * axes);
    }

    // How differently the stretches of the log pull on the unknowns: the middle of the clustered sandwich estimator.
    static Matrix<double> Disagreement(Matrix<double> jacobian, Vector<double> residuals)
    {
        var pulls = CreateMatrix.Dense<double>(Stretches, jacobian.ColumnCount);
        foreach (var (row, column, slope) in jacobian.EnumerateIndexed())
        {
            pulls[row * Stretches / jacobian.RowCount, column] += slope * residuals[row];
        }

        return pulls.TransposeThisAndMultiply(pulls);
    }
}
