using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The distribution of a random time, such as a sojourn time or a busy period. Each answer is computed when asked for,
/// and does not depend on what was asked before. Instances are safe across threads.
/// </summary>
public abstract partial class TimeDistribution
{
    /// <summary>The highest order of a moment.</summary>
    internal const int HighestOrder = 40;

    private protected TimeDistribution(Accuracy accuracy) => Accuracy = accuracy;

    /// <summary>
    /// Whether the time may never end on paths too rare to follow, as under a load that rises without bound. The moments and their
    /// errors are then those of the other paths, and are marked as missing their tolerance. Quantiles and tails hold as ever.
    /// </summary>
    public virtual bool MayHaveInfiniteMoments => false;

    internal Accuracy Accuracy { get; }

    /// <summary>The least time possible: the tail is 1 before it.</summary>
    internal virtual double Least => 0;

    /// <summary>A typical time, at which the search for a quantile starts.</summary>
    internal abstract double Scale { get; }

    /// <summary>The probability that the time is infinite.</summary>
    internal virtual double Defect => 0;

    /// <summary>Whether the tail falls exponentially, and can be inverted on a line shifted left, which keeps its digits.</summary>
    internal virtual bool HasShiftedLine => false;

    /// <summary>How long before a jump, as a share of the time, the tail already counts it.</summary>
    internal virtual double Blur => 0;

    /// <summary>
    /// The distribution of a time X with the Laplace-Stieltjes transform E exp(−sX). An atom at 0 is found by itself; later ones need
    /// <see cref="TransformFacts.Period"/>.
    /// </summary>
    /// <param name="transform">The transform at a complex s that is never 0. It may be called from several threads.</param>
    /// <param name="facts">What else is known.</param>
    /// <exception cref="InvalidInputException">A fact is out of range, or the function is no such transform.</exception>
    /// <example>
    /// <code>
    /// // The wait in an M/M/1 queue at load 1/2.
    /// TimeDistribution wait = TimeDistribution.FromTransform(s => 0.5 * (1 + s) / (0.5 + s), new() { DecayRate = 0.5 });
    /// Estimate p99 = wait.Quantile(0.99); // 7.824046
    /// </code>
    /// </example>
    public static TimeDistribution FromTransform(Func<Complex, Complex> transform, TransformFacts? facts = null)
    {
        ArgumentNullException.ThrowIfNull(transform);
        facts ??= new();
        Require.NotNegative(facts.Delay, "delay");
        Require.NotNegative(facts.DecayRate, "decay rate");
        Require.Positive(facts.Period ?? 1, "period");
        Require.Probability(facts.Precision, "transform's precision");
        return new TransformedTime(transform, facts, Require.Probability(facts.Tolerance, "tolerance"));
    }

    /// <summary>The mean, which may be infinite.</summary>
    public Estimate Mean(CancellationToken cancellation = default) => Moment(1, cancellation);

    /// <summary>The variance, which may be infinite.</summary>
    public Estimate Variance(CancellationToken cancellation = default) => CheckedMoment(ComputeVariance(cancellation), "variance");

    /// <summary>The mean of the time to the power <paramref name="order"/>, which may be infinite.</summary>
    /// <exception cref="InvalidInputException">The order is below 1.</exception>
    /// <exception cref="LimitExceededException">The order is above 40.</exception>
    public Estimate Moment(int order, CancellationToken cancellation = default) => order switch
    {
        < 1 => throw new InvalidInputException($"The order of a moment must be 1 or more, but it is {order}."),
        > HighestOrder => throw new LimitExceededException($"The order {order} is past the limit of {HighestOrder} for numeric moments."),
        _ => CheckedMoment(ComputeMoment(order, cancellation), $"moment of order {order}"),
    };

    /// <summary>The probability that the time exceeds <paramref name="time"/>.</summary>
    /// <exception cref="InvalidInputException">The time is negative or not finite.</exception>
    public Estimate Tail(double time, CancellationToken cancellation = default)
    {
        if (IsBeforeLeast(time))
        {
            return Estimate.Exact(1);
        }

        Estimate tail =
            Checked(ComputeTail(time, Goal.Both(Accuracy.Probability, Accuracy.SmallTail, cancellation)), "tail").AsProbability();
        if (Accuracy is { SmallTail: 1, Probability: <= 1e-6 } && HasShiftedLine && tail.Value < 1e-5 && tail.Error > 1e-6 * tail.Value)
        {
            // No digits are promised here, but they can most often be had.
            tail = Estimate.Better(tail, ComputeTail(time, Goal.Both(Accuracy.Probability, 1e-6, cancellation))).AsProbability();
        }

        double relative = Accuracy.SmallTail < 1 ? Math.Max(Accuracy.SmallTail * tail.Value, 1e-290) : 1;
        return tail.Against(Math.Min(Accuracy.Probability, relative));
    }

    /// <summary>The density at <paramref name="time"/>, without the atoms. Where it jumps, its value just after.</summary>
    /// <exception cref="InvalidInputException">The time is negative or not finite.</exception>
    public Estimate Density(double time, CancellationToken cancellation = default)
    {
        if (IsBeforeLeast(time))
        {
            return Estimate.Exact(0);
        }

        // A density is a probability per time; it is one derivative less smooth than the tail, and is allowed three digits fewer.
        Estimate density = Checked(ComputeDensity(time, cancellation), "density");
        return (density with { Value = Math.Max(density.Value, 0) }).Against(
            1e3 * Accuracy.Probability * Math.Max(1 / Scale, density.Value));
    }

    /// <summary>The probability that the time is exactly <paramref name="time"/>; 0 at most times.</summary>
    /// <exception cref="InvalidInputException">The time is negative or not finite.</exception>
    public Estimate Atom(double time, CancellationToken cancellation = default) => IsBeforeLeast(time)
        ? Estimate.Exact(0)
        : Checked(ComputeAtom(time, cancellation), "atom").AsProbability().Against(Accuracy.Probability);

    /// <summary>The least time t such that the time is at most t with the given probability.</summary>
    /// <exception cref="InvalidInputException">The probability is not between 0 and 1.</exception>
    public Estimate Quantile(double probability, CancellationToken cancellation = default) =>
        new QuantileSearch(this, Require.Probability(probability, "quantile's level"), cancellation).Run();

    /// <summary>Whether two times are the same but for rounding, as 3 · 0.1 and 0.3 are.</summary>
    internal static bool Coincide(double a, double b) => Math.Abs(a - b) <= 16 * Estimate.Epsilon * Math.Abs(b);

    internal abstract Estimate ComputeMoment(int order, CancellationToken cancellation);

    internal abstract Estimate ComputeVariance(CancellationToken cancellation);

    /// <summary>The tail at a time from <see cref="Least"/> on, as near to the goal as it can be had.</summary>
    internal abstract Estimate ComputeTail(double time, Goal goal);

    internal abstract Estimate ComputeDensity(double time, CancellationToken cancellation);

    internal virtual Estimate ComputeAtom(double time, CancellationToken cancellation) => Estimate.Exact(0);

    /// <summary>The place of the heaviest known atom strictly between two times, so that a quantile can land on it exactly.</summary>
    internal virtual double? AtomBetween(double from, double to) => null;

    private static Estimate Checked(Estimate estimate, string name) =>
        double.IsNaN(estimate.Value) || !double.IsFinite(estimate.Error)
            ? throw new NotComputableException($"The {name} is past the limit of double precision for this model. Try other units.")
            : estimate;

    private Estimate CheckedMoment(Estimate moment, string name) => MayHaveInfiniteMoments
        ? Checked(moment, name) with { MissesTolerance = true, Method = moment.Method + ", without paths that may never end" }
        : Checked(moment, name).Against(Accuracy.Moment * moment.Value);

    private bool IsBeforeLeast(double time) => Require.NotNegative(time, "time") < Least && !Coincide(time, Least);
}
