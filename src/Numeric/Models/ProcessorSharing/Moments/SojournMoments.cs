namespace PsSymbolic.Numeric;

/// <summary>The moments of the processor-sharing sojourn time, for a given service time or mixed over all.</summary>
internal sealed class SojournMoments(SharingModel model, double tolerance)
{
    private const string Method = "inverted moment series";

    /// <summary>The share of the tolerance for the sizes beyond the last band at either end.</summary>
    private const double RestShare = 0.01;

    /// <summary>On the gap between a ratio and its limit, which is measured at one size and stands for all greater ones.</summary>
    private const double RestMargin = 2;

    private static readonly Estimate Infinite = Estimate.Exact(double.PositiveInfinity);

    private readonly BandMoments _bands = new(model, tolerance);

    private JobSizes Law => model.Law;

    private double Idle => model.Exponent.Idle;

    public Estimate Moment(int order, double service, CancellationToken cancellation) =>
        model.IsStationary && order == 1 ? Slowed(Estimate.Exact(service), 1) : Given(new JobMoment(order), service, cancellation);

    public Estimate Variance(double service, CancellationToken cancellation) => Given(JobMoment.Variance, service, cancellation);

    public Estimate Moment(int order, CancellationToken cancellation)
    {
        if (Diverges(order))
        {
            return Infinite;
        }

        // In the steady state, the mean for each size is known, and only the variance about it is left to average.
        double raw = Law.Moment(order);
        Estimate ofMeans = model.IsStationary && order <= 2 ? Slowed(Estimate.Rounded(raw, order * Law.Precision), order) : default;
        return model.IsStationary && order == 1
            ? ofMeans
            : Mix(model.IsStationary && order == 2 ? JobMoment.Variance : new JobMoment(order), ofMeans, cancellation);
    }

    public Estimate Variance(CancellationToken cancellation)
    {
        if (Diverges(2) || model.IsStationary)
        {
            return Diverges(2) ? Infinite : Mix(JobMoment.Variance, Slowed(Law.Variance, 2), cancellation);
        }

        // The mean's own error moves a sum about it only in the second order.
        Estimate mean = Moment(1, cancellation);
        return Mix(new JobMoment(2, mean.Value), new Estimate(0, mean.Error * mean.Error, ""), cancellation);
    }

    private static Estimate Finite(Estimate moment) => double.IsFinite(moment.Value + moment.Error) ? moment : throw BandMoments.Overflow();

    private bool Diverges(int order) => Idle == 0 && Law.Abscissa == 0 && Law.HasMoment(order)
        ? throw new NotComputableException(
            "At a load of exactly 1 with heavy-tailed sizes, the moments of a random job's sojourn time cannot be computed. " +
            "Give the job's size.")
        : !Law.HasMoment(order) || (Idle < 0 && order * _bands.Growth >= -Law.Abscissa);

    private Estimate Given(JobMoment moment, double service, CancellationToken cancellation)
    {
        Estimate sum = _bands.Integrate(moment, new MomentBand(service, IsSingle: true), 0, cancellation).Sum;
        return Finite(sum with { Method = Method, Basis = Basis.Estimated });
    }

    // A moment of the service time, stretched by the stationary slowdown.
    private Estimate Slowed(Estimate moment, int order)
    {
        double precision = order * (2 * Estimate.Epsilon + model.Exponent.IdlePrecision);
        Estimate slowed = moment * Estimate.Rounded(Math.Pow(MomentTransform.Slowdown(model.Exponent), order), precision);
        return Finite(slowed with { Method = "exact" });
    }

    // Adds octaves of sizes to what is known, up and down from the mean, until what is left of the law is known well enough.
    private Estimate Mix(JobMoment moment, Estimate known, CancellationToken cancellation)
    {
        double start = Math.Min(2 * Law.Mean, Law.Greatest * (1 + 4 * Estimate.Epsilon));
        Estimate sum = AddSmaller(moment, AddLarger(moment, known, start, cancellation), start / 2, cancellation);
        return Finite(sum with { Method = Method, Basis = Basis.Estimated });
    }

    private Estimate AddLarger(JobMoment moment, Estimate known, double start, CancellationToken cancellation)
    {
        // A long job's moment over uᵏ tends to a power of the slowdown, and its variance over u² to 0.
        int order = moment.Order;
        Estimate limit = Idle > 0 && !moment.IsVariance ? Slowed(Estimate.Exact(1), order) : default;
        (double value, double error, double partBefore, double gapBefore) = (known.Value, known.Error, 0, double.PositiveInfinity);
        for (double top = start; ; top *= 2)
        {
            (Estimate part, Estimate ratio) = _bands.Integrate(moment, new MomentBand(top, IsSingle: false), value, cancellation);
            (value, error) = (value + part.Value, error + part.Error);
            if (top >= Law.Greatest || !double.IsFinite(value))
            {
                return new Estimate(value, error, "");
            }

            // With others found the ratio may pass its limit on the way, so two small gaps are needed to rule out luck.
            Estimate beyond = Law.UpperMoment(order, top, closely: !model.IsStationary);
            double gap = Math.Abs(ratio.Value - limit.Value) + ratio.Error, rest = beyond.Value * limit.Value;
            double left = (beyond.Value + beyond.Error) * (model.IsStationary ? gap : Math.Max(gap, gapBefore));
            if (Idle <= 0)
            {
                // With a light tail the parts fall faster than geometrically once they fall at all.
                left = part.Value <= partBefore / 4 && beyond.Value < 1e-13 * Law.Moment(order) ? part.Value : double.PositiveInfinity;
            }

            if (left <= RestShare * tolerance * (value + rest) || top > 1e60 * start)
            {
                return new Estimate(value + rest, error + RestMargin * left + beyond.Error * limit.Value + beyond.Value * limit.Error, "");
            }

            (partBefore, gapBefore) = (part.Value, gap);
        }
    }

    private Estimate AddSmaller(JobMoment moment, Estimate known, double start, CancellationToken cancellation)
    {
        // Small jobs are slowed by no more than the others present, whose moments bound the ratio.
        int order = moment.Order;
        double slowdown = model.IsStationary ? MomentTransform.Slowdown(model.Exponent) : 2.0 * (model.Found + order);
        double crowd = Math.Pow(slowdown, order) * (model.IsStationary ? IncompleteGamma.Factorial(order) : 1);
        crowd *= moment.IsVariance ? model.Exponent.Load / 2 : 1;
        double centre = Math.Max(0, moment.Centre ?? 0), value = known.Value, error = known.Error;
        for (double top = start; top >= Law.Least; top /= 2)
        {
            double left = crowd * Law.PartialMoment(order, top) + (centre > 0 ? 2 * centre * slowdown * Law.PartialMoment(1, top) : 0);
            if (!(left > RestShare * tolerance * value) && (model.IsStationary || model.LoadBelow(top) < 0.25))
            {
                // They take next to no time, and so lie the whole centre away from it.
                double rest = centre > 0 ? centre * centre * Law.ShareUpTo(top) : 0;
                return new Estimate(value + rest, error + left + rest * Law.Precision, "");
            }

            if (!SizeGrid.IsEmpty(Law, top))
            {
                Estimate part = _bands.Integrate(moment, new MomentBand(top, IsSingle: false), value, cancellation).Sum;
                (value, error) = (value + part.Value, error + part.Error);
            }
        }

        return new Estimate(value, error, "");
    }
}
