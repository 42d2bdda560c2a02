namespace PsSymbolic.Numeric;

/// <summary>The fluid sojourn time, its diffusion variance, and whether the job meets λ = μ with no fluid queue.</summary>
internal sealed record FluidLimits(Estimate Time, Estimate Variance, bool MeetsCriticalLoad);

/// <summary>
/// The fluid sojourn time (2.14) and its diffusion variance (4.5) for any rates, in one pass forward. With g = 1/(1 + Q), the job
/// gains service at the rate g. The diffusion Q₁ has the variance a, and W = ∫ g² Q₁ dt has the covariance c with it and the
/// variance v, so c′ = g² a and v′ = 2 g² c. Every term is positive, so nothing cancels when λ is near μ.
/// </summary>
internal sealed class FluidSweep(SurgeModel model, double size, double start)
{
    private const int Nodes = 24;
    private const double Resolved = 1e-14;

    /// <summary>The terms that a fit leaves out or aliases, over its last two. It covers terms that fall by a third a degree.</summary>
    private const double ErrorPerResidual = 4;

    /// <summary>The variance has g to the fourth power inside its integrals and to the second outside, and two fits.</summary>
    private const double VariancePower = 8;

    private readonly double _start = start;
    private double _time = start, _served, _covariance, _variance;
    private double _serviceError, _relativeError, _spreadError, _weight;
    private int _panels;
    private bool _meetsCriticalLoad;

    public FluidLimits Run(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            FluidSegment segment = model.FluidAt(_time, cancellation);
            _meetsCriticalLoad |= segment.IsCritical;
            _covariance = segment.Spread is null ? 0 : _covariance;

            // A panel much longer than the rest of the sojourn would cost digits. A tiny job may not move the clock at all.
            double longest = 4 * (1 + Math.Max(0, segment.Queue.At(_time))) * (size - _served);
            double end = Math.Min(segment.End, _time + longest);
            while (segment.Queue.On(_time, end) is var queue && 2 * queue.Spread > 0.6 * (1 + queue.AtUnit(-1)) && CanHalve(end))
            {
                end = _time + (end - _time) / 2;
            }

            Panel panel = Fit(segment, end, end > _time ? end - _time : longest);
            while (!panel.IsResolved && CanHalve(end) && end - _time > 1e-6 * Math.Min(longest, segment.End - _time))
            {
                end = _time + (end - _time) / 2;
                panel = Fit(segment, end, end - _time);
            }

            Count(segment, panel);
            if (panel.Served.Last >= size || size - panel.Served.Last <= Estimate.Epsilon * size)
            {
                return Finish(panel);
            }

            (_time, _served, _variance) = (end, panel.Served.Last, panel.Variance.Last);
            _covariance = segment.Empties && end == segment.End ? 0 : panel.Covariance.Last;
        }
    }

    private bool CanHalve(double end) => _time + (end - _time) / 1024 > _time;

    /// <summary>A multiple of a polynomial times g², from g at the nodes.</summary>
    private static Chebyshev TimesSquare(Chebyshev curve, double factor, ReadOnlySpan<double> shares, Span<double> values, double length)
    {
        curve.AtNodes(values);
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = factor * shares[j] * values[j] * shares[j];
        }

        return Chebyshev.Through(0, length, values);
    }

    private Panel Fit(FluidSegment segment, double end, double length)
    {
        Chebyshev queue = segment.Queue.On(_time, end);
        if (segment.Spread?.On(_time, end) is not { } spread)
        {
            Chebyshev zero = Chebyshev.Constant(0, length, 0), one = Chebyshev.Constant(0, length, 1);
            return new Panel(one, one.Integral(_served), zero, Chebyshev.Constant(0, length, _variance), 0);
        }

        Span<double> shares = stackalloc double[Nodes], values = stackalloc double[Nodes];
        queue.AtNodes(shares);
        foreach (ref double value in shares)
        {
            value = 1 / (1 + value);
        }

        var share = Chebyshev.Through(0, length, shares);
        Chebyshev covariance = TimesSquare(spread, 1, shares, values, length).Integral(_covariance);
        Chebyshev varianceRate = TimesSquare(covariance, 2, shares, values, length);
        double residual = share.Residual / share.Bound + (varianceRate.Bound > 0 ? varianceRate.Residual / varianceRate.Bound : 0);
        return new Panel(share, share.Integral(_served), covariance, varianceRate.Integral(_variance), residual);
    }

    private void Count(FluidSegment segment, Panel panel)
    {
        double share = panel.Share.Bound, length = panel.Share.End;
        _panels++;
        _serviceError += (segment.Error * share + ErrorPerResidual * panel.Residual) * share * length;
        _relativeError = Math.Max(_relativeError, VariancePower * (segment.Error * share + panel.Residual));
        if (segment.Spread is not null)
        {
            _weight += share * length * share;
            _spreadError = Math.Max(_spreadError, segment.Error + 8 * Estimate.Epsilon * segment.Spread.Bound);
        }
    }

    private FluidLimits Finish(Panel panel)
    {
        double length = panel.Share.End, within = panel.Served.Last > size ? panel.Served.Crossing(size, 0, length) : length;
        double time = _time - _start + within, crowd = 1 / panel.Share.At(within), rounding = (_panels + 16) * Estimate.Epsilon;
        double timeError = crowd * (_serviceError + rounding * size) + 2 * Estimate.Epsilon * time;

        // Var T₁ = (1 + Q(T))² v(T), which moves with T as below.
        double variance = Math.Max(0, crowd * panel.Variance.At(within) * crowd);
        double slope = 2 * variance * crowd * panel.Share.Derivative().Bound + 2 * panel.Covariance.Bound;
        double error = variance * (_relativeError + 64 * rounding) + slope * timeError + _spreadError * Math.Pow(crowd * _weight, 2);
        return new FluidLimits(
            new Estimate(time, timeError, "fluid limit"), new Estimate(variance, error, "diffusion limit"), _meetsCriticalLoad);
    }

    /// <summary>The functions of the time since a panel began.</summary>
    private sealed record Panel(Chebyshev Share, Chebyshev Served, Chebyshev Covariance, Chebyshev Variance, double Residual)
    {
        public bool IsResolved => Residual <= Resolved;
    }
}
