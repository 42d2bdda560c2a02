namespace PsSymbolic.Numeric;

/// <summary>
/// E(u/V) for a job that needs u: its average rate as a share of the capacity. It is u ∫ v(s,u) ds (Chen and Jordan, (11)).
/// </summary>
internal sealed class JobRate(ProcessorSharing queue, CancellationToken cancellation)
{
    private const string Method = "integral of the transform";
    private const int MostSplits = 60, Grading = 8;

    private readonly SharingModel _model = new(queue.Exponent, null);

    private double Idle => queue.Exponent.Idle;

    private double Tolerance => queue.Accuracy.Moment;

    /// <summary>There is no use in aiming under the rounding of the load.</summary>
    private double Aim => Math.Max(Tolerance, queue.Exponent.IdlePrecision);

    public Estimate Of(double service) => service is > 1e-100 and < 1e100
        ? Judged(Of(service, Aim / 10))
        : throw new LimitExceededException(
            $"The job needs the time {Require.Show(service)} alone, which is outside the limits of 1e-100 to 1e100. Use other units.");

    /// <summary>The mean over the size law.</summary>
    public Estimate OfRandomJob()
    {
        // The share lies between 1 − ρ and 1, so the few jobs beyond the last break are put halfway.
        JobSizes law = queue.ServiceTimes;
        double allowed = Aim * Idle / 4;
        List<double> breaks = [0, Math.Min(law.Greatest, law.Mean)];
        while (law.Tail(breaks[^1]) * queue.Load > allowed && breaks[^1] < 1e250)
        {
            breaks.Add(Math.Min(law.Greatest, Grading * breaks[^1]));
        }

        // A panel with few jobs needs fewer digits.
        Estimate Share(double service) => Of(service, Math.Min(1e-4, Aim / (30 * Math.Sqrt(law.Tail(service / Grading)))));
        Estimate within = SizePanels.Integrate(law, Share, breaks, new Goal(2 * allowed, 0, cancellation), MostSplits);
        return Judged(within + law.Tail(breaks[^1]) * new Estimate(1 - queue.Load / 2, queue.Load / 2, Method));
    }

    private Estimate Judged(Estimate share) => (share with { Method = Method })
        .Widened(share.Value * (queue.Exponent.IdlePrecision + 16 * Estimate.Epsilon)).Against(Tolerance * share.Value);

    // With σ = su and Y = V/u ≥ 1, this is ∫ E exp(−σY) dσ. The trapezoid rule in ln σ with the step h misses each 1/Y by
    // a share of at most 2 |Γ(1 + 2πi/h)| < √(16π²/h) exp(−π²/h), whatever the law of Y.
    private Estimate Of(double service, double tolerance)
    {
        tolerance = Math.Max(tolerance, 1e-13);
        double step = Math.PI * Math.PI / (3.5 - Math.Log(tolerance)), ratio = Math.Exp(step), first = Idle * Math.Cbrt(tolerance);
        double last = 1 - Math.Log(tolerance * Idle);
        var points = new WeightedPoint[2 + (int)(Math.Log(last / first) / step)];
        for (int k = 0; k < points.Length; k++)
        {
            double sigma = first * Math.Exp(k * step);
            points[k] = new(sigma / service, step * sigma);
        }

        // Below the first node E exp(−σY) is 1 − σ E Y, with E Y = 1/(1 − ρ), to within σ² E Y²/2, and E Y² < 2 (E Y)².
        // Beyond the last it is under exp(−σ). Each end, and the rule, costs at most the tolerance.
        double head = step * first * (1 / (ratio - 1) - first / Idle / (ratio * ratio - 1));
        Estimate sum = head + RealTransform.Sum(
            new(_model, service), new GivenSizeFormula(service, 0).Whole(0), points, new(0, 2 * tolerance, cancellation));
        return sum.Widened(2 * tolerance * sum.Value);
    }
}
