namespace EfcGen.Simulation;

/// <summary>What a stretch of a run comes to. The angle's figures, in rad, are null for a drive that reports no angle.</summary>
/// <param name="Locked">Whether the angle stayed within a quarter turn, and the mean speed within a tenth of its command.</param>
/// <param name="Rms">Of θ − θ̂.</param>
/// <param name="Mean">Of θ − θ̂.</param>
/// <param name="Max">Of |θ − θ̂|.</param>
/// <param name="Speed">The mean electrical speed, in rad/s.</param>
/// <param name="Current">The mean true current in the encoder's frame, in A.</param>
/// <param name="Ripple">The RMS distance of the current from that mean, in A.</param>
/// <param name="Flux">The mean of ψ̂, in Wb, where there is one.</param>
internal sealed record Figures(
    bool Locked, double? Rms, double? Mean, double? Max, double Speed, Dq Current, double Ripple, double? Flux)
{
    const double SpeedTolerance = 0.1;

    /// <summary>The RMS angle error, or null where lock was lost and the figure would mean nothing.</summary>
    public double? Rmse => Locked ? Rms : null;

    /// <summary>
    /// Total harmonic distortion of the current, as a ratio, at steady speed and load. In the rotor's frame the fundamental is
    /// the mean and all else is ripple, so this is distortion plus noise, over the three phases, up to half the sample rate.
    /// </summary>
    public double Thd => Ripple / Current.Norm;

    /// <summary>The figures of the frames at and after <paramref name="from"/>, in s.</summary>
    public static Figures Of(IEnumerable<Frame> frames, double from)
    {
        var (count, speed, command, current, squares) = (0L, 0.0, 0.0, default(Dq), 0.0);
        double? errors = 0, errorSquares = 0, max = 0, flux = 0;
        foreach (var frame in frames.Where(frame => frame.Time >= from))
        {
            var error = frame.Error;
            count++;
            (speed, command) = (speed + frame.Speed, command + frame.Sample.Command);
            (current, squares) = (current + frame.Current.ToDq(frame.Theta), squares + frame.Current.NormSquared);
            (errors, errorSquares, flux) = (errors + error, errorSquares + error * error, flux + frame.Estimate?.Flux);
            max = error is { } known ? Math.Max(max ?? 0, Math.Abs(known)) : null;
        }

        var locked = (max ?? 0) < Math.PI / 2 && Math.Abs(speed - command) <= SpeedTolerance * Math.Abs(command);
        var rms = errorSquares is { } sum ? Math.Sqrt(sum / count) : (double?)null;
        var ripple = Math.Sqrt(Math.Max(0, squares / count - (current / count).NormSquared));
        return new(locked, rms, errors / count, max, speed / count, current / count, ripple, flux / count);
    }
}
