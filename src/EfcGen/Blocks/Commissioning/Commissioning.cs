namespace EfcGen.Blocks;

/// <summary>
/// Measures R, L_d, L_q, ψ and the dead time on the target, knowing nothing of the motor. The rotor must be free to turn,
/// with little load: it is pulled to an angle, and later spun to about a tenth of its base speed. That takes 10 to 25 s.
/// </summary>
public sealed class Commissioning
{
    // As shares of the test current. A faint current hardly saturates the iron, and its ripple must not reverse any phase.
    const double Faint = 0.3, FaintSwing = 0.2, ProbeSwing = 0.5, Spinning = 0.6;

    // The least ripple that can be read, as a share of the test current.
    const double Readable = 1 / 512.0;

    // In stages. A heavy or loaded rotor is measured at the speed that it has reached by then.
    const int LongestSpin = 10;

    readonly TestBench bench;
    readonly TestSource source;
    readonly TestSpin spin;
    readonly double tripCurrent, largestOffset;

    // The samples of a stage, a power of two. Its second half is measured.
    readonly int length;

    Stage stage;
    ControllerFault fault;
    int count, spinStages;
    Angle angle;
    AlphaBeta offset;

    // The means over the stage so far. Where a square wave is injected, each sample has the wave's sign.
    Dq meanVoltage, meanCurrent;
    double meanSpeed;

    double strongVoltage, strongCurrent;
    double r, ld, lq, flux, deadVoltage, deadTime;

    /// <summary>Makes the block for an inverter.</summary>
    /// <param name="bus">The DC bus at its usual voltage, in V.</param>
    /// <param name="maxCurrent">The full scale of the current's measurement, in A.</param>
    /// <param name="sampleRate">That of the PWM and of the step, in Hz.</param>
    /// <param name="testCurrent">In A: about two thirds of the motor's rated peak. By default a quarter of the full scale.</param>
    public Commissioning(double bus, double maxCurrent, double sampleRate, double? testCurrent = null)
    {
        if (testCurrent <= 0 || testCurrent > maxCurrent / 2)
        {
            throw new ArgumentOutOfRangeException(
                nameof(testCurrent), "The test current must be above 0, and at most half the full scale.");
        }

        bench = new(bus, testCurrent ?? maxCurrent / 4, sampleRate);
        (source, spin) = (new(bench), new(bench));
        (tripCurrent, largestOffset) = (Math.Min(4 * bench.Current, 0.95 * maxCurrent), maxCurrent / 8);
        length = 1 << (int)Math.Round(Math.Log2(sampleRate));
    }

    // Aside pulls the rotor off the one angle at which Align could not move it.
    enum Stage { Idle, Offset, Probe, Aside, Align, Strong, Faint, InjectD, InjectQ, SpinUp, Spin, Done, Failed }

    bool IsInjecting => stage is Stage.Probe or Stage.InjectD or Stage.InjectQ;

    bool IsSpinning => stage is Stage.SpinUp or Stage.Spin;

    bool IsDriving => stage is > Stage.Offset and < Stage.Done;

    double Reference => bench.Current * stage switch
    {
        Stage.Aside or Stage.Align or Stage.Strong => 1,
        Stage.Faint or Stage.InjectD or Stage.InjectQ => Faint,
        Stage.SpinUp or Stage.Spin => Spinning,
        _ => 0,
    };

    /// <summary>Advances by one sample.</summary>
    /// <param name="i">The phase currents, in A, sampled in the middle of the zero vector.</param>
    /// <param name="bus">The DC bus, in V.</param>
    /// <param name="run">Set it to start, and keep it set. Clearing it opens the gates, and forgets a fault.</param>
    public CommissioningOutput Step(Abc i, double bus, bool run)
    {
        var current = (Clarke.Forward(i) - offset).ToDq(angle);
        var voltage = Excite(current).Clamp(bench.MostVoltage);
        var turn = spin.Speed / bench.SampleRate;

        // The vector turns on until the middle of the period in which this voltage acts.
        var duty = Svpwm.Duties(voltage.ToAlphaBeta(angle + Angle.FromRadians(1.5 * turn)), Math.Max(bus, bench.Bus / 2));
        angle += Angle.FromRadians(turn);

        var emf = BackEmf(voltage);
        var isFastEnough = IsSpinning && spin.Step(emf, stage == Stage.SpinUp);
        Average(IsSpinning ? emf : voltage, current);
        count = Math.Min(count + 1, length);
        if (!run || stage == Stage.Idle)
        {
            Restart(run);
        }
        else if (IsDriving && Math.Max(Math.Abs(i.A), Math.Max(Math.Abs(i.B), Math.Abs(i.C))) > tripCurrent)
        {
            Fail(ControllerFault.OverCurrent);
        }
        else if (IsDriving && bus < bench.Bus / 2)
        {
            Fail(ControllerFault.UnderVoltage);
        }
        else if (stage == Stage.SpinUp && (isFastEnough || spinStages == LongestSpin))
        {
            Enter(Stage.Spin);
        }
        else if (count == length)
        {
            Conclude(bus);
        }

        return new(duty, IsDriving, stage == Stage.Done, fault, r, ld, lq, flux, deadTime);
    }

    Dq Excite(Dq current)
    {
        var voltage = source.Regulate(new Dq(Reference, 0) - current, isQShorted: !IsSpinning);
        if (!IsInjecting)
        {
            return voltage;
        }

        var isOnQ = stage == Stage.InjectQ;
        var swing = bench.Current * (stage == Stage.Probe ? ProbeSwing : FaintSwing);
        var wave = source.Inject(count % 2 == 0, isOnQ ? current.Q : current.D, swing);
        return voltage + (isOnQ ? new Dq(0, wave) : new Dq(wave, 0));
    }

    // That of the active flux. The dead time takes a square wave off each phase, whose fundamental is 4/π times as high.
    Dq BackEmf(Dq voltage)
    {
        var current = Spinning * bench.Current;
        return (voltage - new Dq(r * current + 4 / Math.PI * deadVoltage, spin.Speed * lq * current)).Clamp(bench.MostVoltage);
    }

    void Average(Dq voltage, Dq current)
    {
        if (count >= length / 2)
        {
            var isNegated = IsInjecting && count % 2 == 1;
            meanVoltage = (meanVoltage + 2.0 / length * (isNegated ? -voltage : voltage)).Clamp(bench.MostVoltage);
            meanCurrent = (meanCurrent + 2.0 / length * (isNegated ? -current : current)).Clamp(1.5 * bench.Current);
            meanSpeed = Math.Min(meanSpeed + 2.0 / length * spin.Speed, bench.SampleRate / 4);
        }
    }

    void Conclude(double bus)
    {
        var found = ControllerFault.None;
        switch (stage)
        {
            case Stage.Offset:
                offset = new AlphaBeta(meanCurrent.D, meanCurrent.Q).Clamp(largestOffset);
                break;
            case Stage.Probe:
                source.Tune(Inductance());
                found = meanCurrent.D > Readable * bench.Current ? ControllerFault.None : ControllerFault.LostPhase;
                break;
            case Stage.Aside:
                // On a cut wire the regulator has wound up, and would drive too much current along the next axis.
                found = meanCurrent.D > bench.Current / 2 ? ControllerFault.None : ControllerFault.LostPhase;
                break;
            case Stage.Strong:
                (strongVoltage, strongCurrent) = (meanVoltage.D, meanCurrent.D);
                var isWhole = meanCurrent.D > 0.9 * bench.Current && Math.Abs(meanCurrent.Q) < bench.Current / 4;
                found = isWhole ? ControllerFault.None : ControllerFault.LostPhase;
                break;
            case Stage.Faint:
                FindResistance(bus);
                break;
            case Stage.InjectD:
                ld = Inductance();
                break;
            case Stage.InjectQ:
                lq = Inductance();
                break;
            case Stage.SpinUp:
                spinStages = Math.Min(spinStages + 1, LongestSpin);
                break;
            case Stage.Spin:
                FindFlux();
                found = meanVoltage.Q > Math.Max(Math.Abs(meanVoltage.D), spin.LeastEmf)
                    ? ControllerFault.None
                    : ControllerFault.FailedStart;
                break;
        }

        Enter(stage is Stage.SpinUp or >= Stage.Done ? stage : stage + 1);
        if (found != ControllerFault.None)
        {
            Fail(found);
        }
    }

    // Along phase A's axis, v = R·i + 4/3 of the dead-time voltage. Two currents tell the two apart.
    void FindResistance(double bus)
    {
        r = Math.Clamp((strongVoltage - meanVoltage.D) / Math.Max(strongCurrent - meanCurrent.D, bench.Current / 2), 0, bench.MostR);
        deadVoltage = Math.Clamp(0.75 * (meanVoltage.D - r * meanCurrent.D), 0, bench.MostDeadTime * bench.SampleRate * bench.Bus);
        deadTime = Math.Min(deadVoltage / bench.SampleRate / Math.Max(bus, bench.Bus / 2), bench.MostDeadTime);
    }

    // In each period the wave's voltage moves the current by twice its peak.
    double Inductance()
    {
        var (voltage, peak) = stage == Stage.InjectQ ? (meanVoltage.Q, meanCurrent.Q) : (meanVoltage.D, meanCurrent.D);
        return Math.Clamp(voltage / (2 * bench.SampleRate) / Math.Max(peak, Readable * bench.Current), 0, bench.MostL);
    }

    // The active flux is ψ − (L_q − L_d)·i_d, and the rotor lags the current by the angle at which the back-EMF leans.
    void FindFlux()
    {
        var emf = Math.Max(meanVoltage.Norm, spin.LeastEmf);
        var active = emf / Math.Max(meanSpeed, spin.LeastEmf / bench.MostFlux);
        var direct = Spinning * bench.Current * Math.Clamp(meanVoltage.Q / emf, 0, 1);
        flux = Math.Clamp(Math.Min(active, bench.MostFlux) + (lq - ld) * direct, 0, bench.MostFlux);
    }

    void Enter(Stage next)
    {
        (stage, count, meanVoltage, meanCurrent, meanSpeed) = (next, 0, default, default, 0);
        source.Hush();
        if (!IsSpinning)
        {
            // The axis of phase C. On an axis, the dead time has no part across it.
            angle = Angle.FromRadians(next == Stage.Aside ? Math.PI / 3 : 0);
            spin.Restart();
        }
    }

    void Restart(bool run)
    {
        (fault, offset, spinStages) = (ControllerFault.None, default, 0);
        source.Restart();
        Enter(run ? Stage.Offset : Stage.Idle);
    }

    void Fail(ControllerFault reason)
    {
        fault = reason;
        Enter(Stage.Failed);
    }
}
