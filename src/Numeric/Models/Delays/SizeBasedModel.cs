namespace PsSymbolic.Numeric;

/// <summary>What the law holds up to one size x.</summary>
/// <param name="Size">x.</param>
/// <param name="Tail">P(S &gt; x).</param>
/// <param name="Atom">P(S = x).</param>
/// <param name="Moments">E(Sʲ; S ≤ x)/xʲ for each order j from 1.</param>
/// <param name="Idle">1 less the load that a job of this size feels.</param>
internal readonly record struct SizeHead(double Size, double Tail, double Atom, double[] Moments, double Idle);

/// <summary>
/// A scheduler that favours small jobs, so that a job feels only the sizes up to its own. Its moments are closed forms in those, which
/// a <see cref="MomentSweep"/> integrates and averages.
/// </summary>
internal abstract class SizeBasedModel(LaplaceExponent exponent) : DelayModel(exponent)
{
    private protected BoxTransform Boxes { get; } = new(exponent.ServiceTimes);

    public sealed override double Cut(double service) => service;

    public sealed override Estimate Moment(double service, int order, double tolerance, CancellationToken cancellation) =>
        MomentSweep.Run(this, new(service, service), order, tolerance, cancellation);

    public sealed override Estimate Moment(SizeBand band, int order, double tolerance, CancellationToken cancellation) =>
        MomentSweep.Run(this, band, order, tolerance, cancellation);

    /// <summary>The load that a job feels, over λ times its size.</summary>
    public abstract double Load(in SizeHead head);

    /// <summary>If the model accumulates: each cumulant j of the time that a unit of service takes, over the size to the j − 1.</summary>
    public virtual double[] Rates(in SizeHead head, int order) => [];

    /// <summary>
    /// A moment of a job's sojourn time, or its variance for the order 0, and its mean; in units of its size. <paramref name="stay"/>
    /// holds the integrals of the <see cref="Rates"/> up to that size, in the same units.
    /// </summary>
    public abstract (double Moment, double Mean) Given(in SizeHead head, int order, ReadOnlySpan<double> stay);

    /// <summary>ψ(q) = s for the sizes that <paramref name="transform"/> has, none of which is above <paramref name="service"/>.</summary>
    private protected BusyPeriodEquation Equation(
        double service, double idle, double mean, Func<System.Numerics.Complex, TransformValue> transform, double lastStep = 0) =>
        new(ArrivalRate, idle, mean, Math.Max(Law.Precision / 4, 2 * Estimate.Epsilon), transform)
        {
            Greatest =
            service,
            LastStep = lastStep
        };

    /// <summary>Whether exp(−qS) stays within doubles over the sizes up to <paramref name="service"/> that count.</summary>
    private protected bool IsInRange(double service, double q) => -q * Math.Min(service, Law.Greatest) < 600
        || (Law.Tail(service) == 0 && double.IsFinite(Law.Abscissa) && q > 0.5 * Law.Abscissa);

    /// <summary>The roots for the sizes of a stretch that <paramref name="counts"/> picks. Long runs are worth the threads.</summary>
    private protected static T[][] ForEach<T>(SizeStretch stretch, int length, Func<WeightedPoint, bool> counts, Func<double, T[]> run)
    {
        var runs = new T[stretch.Points.Length][];
        Threads.For(runs.Length, i => runs[i] = counts(stretch.Points[i])
            ? run(stretch.Points[i].Position)
            : [], length * runs.Length > 4000);
        return runs;
    }
}
