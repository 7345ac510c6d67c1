using System.Numerics;

namespace EfcGen.Tooling.Identification;

/// <summary>What one recording says of a motor.</summary>
/// <param name="R">In Ω.</param>
/// <param name="L">In H; that of the q axis where <paramref name="Ld"/> is given.</param>
/// <param name="Ld">In H, where the log tells it apart from L_q, or shows it alone.</param>
/// <param name="Flux">In Wb.</param>
/// <param name="Effects">Everything that was fitted, the encoder's and the inverter's errors included.</param>
/// <param name="EncoderRatio">Electrical turns for each turn of the encoder, or null if none was used.</param>
/// <param name="Misfit">The RMS residual, as a fraction of the signal; null where there was nothing to fit.</param>
internal sealed record MotorEstimate(
    Estimate R, Estimate L, Estimate? Ld, Estimate Flux, IReadOnlyDictionary<Unknown, Estimate> Effects, int? EncoderRatio,
    double? Misfit)
{
    public const int FewestSamples = 200;

    const int MostPolePairs = 64;

    // The standard deviation of a dead-time voltage that has not been seen, as a share of the log's voltage.
    const double UsualDeadTime = 0.02;

    /// <param name="log">At least <see cref="FewestSamples"/> long, with some voltage in it.</param>
    public static MotorEstimate From(MotorLog log)
    {
        var ratio = log.Angle is null ? null : FindEncoderRatio(log);
        log = log with { Angle = ratio is { } n ? Array.ConvertAll(log.Angle!, angle => n * angle) : null };

        // A current that keeps to one line is a test at standstill.
        var known = ratio is not null || MotorLog.Straightness(log.Current) > 0.95;
        if ((known ? new EncoderModel(log) : (IMotorModel?)CircleModel.Of(log)) is not { } model)
        {
            return new(default, default, null, default, new Dictionary<Unknown, Estimate>(), null, null);
        }

        var fit = Fit.Basic(model, Scales(log)).Widened(model.On(log.WithMoreNoise()));
        var weighted = log.WeightedForDeadTime();
        var careful = Fit.Basic(model.On(weighted), fit.Scales).Widened(model.On(weighted.WithMoreNoise()));
        if (careful.Free.Contains(Unknown.DeadTime))
        {
            (fit, log) = (careful, weighted);
        }

        var noisier = log.WithMoreNoise();
        var covariance = new Covariance(fit, model.On(noisier), UsualDeadTime * MotorLog.Rms(log.Voltage));
        List<MotorEstimate> estimates = [From(fit, covariance, ratio)];

        // Wider windows trade fast transients for less noise and ripple. Which is the better bargain depends on the log.
        // They no longer see the dead time's harmonics, so they take its value and its bound from the narrowest.
        var deadTime = covariance.Of(Unknown.DeadTime);
        for (var hop = 3 * log.Hop; model is EncoderModel && estimates.Count < 3 && hop <= log.Count / 64; hop *= 3)
        {
            var noisierModel = model.On(noisier with { Hop = hop });
            fit = fit.On(model.On(log with { Hop = hop }), Unknown.DeadTime).Widened(noisierModel, Unknown.DeadTime);
            estimates.Add(From(fit, new(fit, noisierModel, deadTime.Uncertainty / 2), ratio));
        }

        var best = estimates.MinBy(each => each.R.Doubt + each.L.Doubt + each.Flux.Doubt)!;
        return best with { Effects = new Dictionary<Unknown, Estimate>(best.Effects) { [Unknown.DeadTime] = deadTime } };
    }

    static MotorEstimate From(Fit fit, Covariance covariance, int? ratio)
    {
        var (l, flux) = (covariance.Of(Unknown.L), covariance.Of(Unknown.Flux));
        var ld = covariance.Of(Unknown.L, Unknown.Saliency);

        // Only the magnet says which axis is d.
        var salient = flux.IsDetermined && ld.IsDetermined && (!l.IsDetermined || covariance.Of(Unknown.Saliency).DiffersFromZero);
        var effects = fit.Free.ToDictionary(unknown => unknown, unknown => covariance.Of(unknown));
        return new(covariance.Of(Unknown.R), l, salient ? ld : null, flux, effects, ratio, fit.Misfit);
    }

    // An encoder may count backwards, or in mechanical turns. The right multiple makes the back-EMF stand still.
    static int? FindEncoderRatio(MotorLog log)
    {
        var stride = 1 + log.Count / 5000;
        var rows = Enumerable.Range(1, log.Count - 1).Where(k => k % stride == 0).ToArray();
        var whole = rows.Sum(k => log.Voltage[k].Magnitude * Math.Abs(log.Turn(k)));
        double Coherence(int n) => rows.Aggregate(
            Complex.Zero, (sum, k) => sum + log.Voltage[k] * Complex.FromPolarCoordinates(log.Turn(k), -n * log.Angle![k])).Magnitude;

        if (Coherence(1) > whole / 2)
        {
            return 1;
        }

        var best = Enumerable.Range(1, MostPolePairs).SelectMany(n => new[] { n, -n }).MaxBy(Coherence);
        return Coherence(best) > whole / 2 ? best : null;
    }

    static Parameters Scales(MotorLog log)
    {
        var (voltage, current) = (MotorLog.Rms(log.Voltage), MotorLog.Rms(log.Current) + 1e-12);
        var time = 4 * log.Hop * log.Period;
        return Enum.GetValues<Unknown>().Aggregate(Parameters.Zero, (scales, unknown) => scales.With(unknown, unknown switch
        {
            Unknown.R => voltage / current,
            Unknown.L or Unknown.Saliency => voltage * time / current,
            Unknown.Flux => voltage * time,
            Unknown.DeadTime or Unknown.OffsetAlpha or Unknown.OffsetBeta => voltage,
            Unknown.Delay => time / log.Period,
            Unknown.EncoderLag => time,
            Unknown.Acceleration => 100 / (time * time * current),
            _ => 1,
        }));
    }
}
