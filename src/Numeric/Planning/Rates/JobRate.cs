using System.Numerics;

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
        var points = new Complex[2 + (int)(Math.Log(last / first) / step)];
        for (int k = 0; k < points.Length; k++)
        {
            points[k] = first * Math.Exp(k * step) / service;
        }

        // Below the first node E exp(−σY) is 1 − σ E Y, with E Y = 1/(1 − ρ), to within σ² E Y²/2, and E Y² < 2 (E Y)².
        // Beyond the last it is under exp(−σ). Each end, and the rule, costs at most the tolerance.
        double head = step * first * (1 / (ratio - 1) - first / Idle / (ratio * ratio - 1));
        var sources = new ExpanderChoice(_model, service);
        double before = double.PositiveInfinity;
        for (int doublings = 0; ; doublings++)
        {
            Expanders expansions = sources.For(sources.Preferred, 0, doublings, cancellation);
            (double sum, double error) = Sum(expansions.Main, points, service);
            (sum, error) = (head + step * sum, step * error);

            // Near a load of 1 the error is round-off, which more terms leave as it is.
            bool isRoundOff = error > 0.8 * before && error < 1e-12 / Idle * sum;
            if (error <= 2 * tolerance * sum || expansions.InnerTerms is 0 or > 4096 || isRoundOff)
            {
                WorkLog.Add(Method, (doublings + 1) * points.Length, "transform values");
                return new Estimate(sum, error + 2 * tolerance * sum, Method);
            }

            before = error;
        }
    }

    /// <summary>Σ su v(s,u) over the points s, and its error.</summary>
    private (double Sum, double Error) Sum(IPoleExpander source, Complex[] points, double service)
    {
        cancellation.ThrowIfCancellationRequested();
        TransformPart transform = new GivenSizeFormula(service, 0).Whole(0);
        var expansions = new PoleExpansion[points.Length];
        var changes = new RemainderChange[points.Length];
        source.Evaluate(points, expansions, changes);
        double sum = 0, error = 0;
        for (int k = 0; k < points.Length; k++)
        {
            PoleExpansion expansion =
                expansions[k] with { RoundOff = expansions[k].RoundOff + changes[k].InPhase.Size + changes[k].InQuadrature.Size };
            (Complex value, double miss) = transform(points[k], expansion, default);
            (sum, error) = (sum + points[k].Real * service * value.Real, error + points[k].Real * service * miss);
        }

        return (sum, error);
    }
}
