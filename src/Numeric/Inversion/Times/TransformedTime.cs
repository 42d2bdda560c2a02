using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>What is known of a random time besides its transform. Each fact is optional, and widens what can be computed.</summary>
public sealed record TransformFacts
{
    /// <summary>
    /// A fixed time that is added to the one whose transform is given. Keep a factor exp(−ds) out of the transform, and give d here.
    /// </summary>
    public double Delay { get; init; }

    /// <summary>
    /// A length whose multiples, counted from the delay, hold all later atoms and kinks, or with which the density oscillates. Without it,
    /// the distribution is taken to have no such pattern finer than a hundredth of the time asked for.
    /// </summary>
    public double? Period { get; init; }

    /// <summary>
    /// A rate r above 0 such that the transform is analytic, and may be called, for Re s &gt; −r. Moments need it, and so do the digits of
    /// a far tail. Default: 0, for a tail that may be heavy.
    /// </summary>
    public double DecayRate { get; init; }

    /// <summary>The error of the transform's values, relative to them or to 1. Default: 1e-14.</summary>
    public double Precision { get; init; } = 1e-14;

    /// <summary>The error to stay under: absolute for probabilities, relative for moments. Default: 1e-8.</summary>
    public double Tolerance { get; init; } = 1e-8;
}

public abstract partial class TimeDistribution
{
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
}

/// <summary>A time from a user's transform.</summary>
internal sealed class TransformedTime : InvertedTime
{
    private const int CirclePoints = 128;

    private readonly Func<Complex, Complex> _transform;
    private readonly TransformFacts _facts;
    private readonly double _length;

    public TransformedTime(Func<Complex, Complex> transform, TransformFacts facts, double tolerance)
        : base(new(tolerance, tolerance, facts.DecayRate > 0 ? Math.Min(1, Math.Max(1e-4, 1e3 * tolerance)) : 1))
    {
        // The transform falls from 1 to the atom at 0, fastest where s is about 1 over a typical time. Near 0 a quotient may be all noise.
        (_transform, _facts) = (transform, facts);
        double[] values = [.. Enumerable.Range(-60, 121).Select(octaves => transform(Math.Pow(4, octaves)).Real)];
        int first = Array.FindLastIndex(values, value => !(value <= 1 - 1e-7)) + 1;
        int steepest =
            Enumerable.Range(first, Math.Max(0, values.Length - 1 - first)).DefaultIfEmpty(60).MaxBy(i => values[i] - values[i + 1]);
        _length = Math.Pow(4, 60 - steepest);
        if (first == 0 || !(Math.Abs(values[first - 1] - 1) < 1e-3) ||
            values.Skip(first).Any(value => value < -1e-7) || values.Count(value => value > 1.001) > 8)
        {
            throw new InvalidInputException(
                "The function is no transform of a finite time: for real s from 1e-36 to 1e36 it must be a number that falls from 1, "
                + "and stays at 0 or above.");
        }
    }

    internal override double Least => _facts.Delay;

    internal override double Scale => _facts.Delay + _length;

    private protected override double Origin => _facts.Delay;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        Enumerable.Range(0, order + 1).Aggregate(Estimate.Exact(0), (sum, j) =>
            sum + MathNet.Numerics.SpecialFunctions.Binomial(order, j) * Math.Pow(Origin, order - j) * Undelayed(j));

    internal override Estimate ComputeVariance(CancellationToken cancellation) => Undelayed(2) - Undelayed(1) * Undelayed(1);

    // By the initial value theorem, from values far along the real axis.
    private protected override Estimate AtStart(Curve curve)
    {
        Estimate At(double s) => new(_transform(s).Real, _facts.Precision, "initial value");
        Estimate atom =
            At(1e36 / Math.Max(_length, 1)).Widened(Math.Abs((At(1e30 / Math.Max(_length, 1)) - At(1e36 / Math.Max(_length, 1))).Value));
        return curve == Curve.Tail ? 1 - atom : Extrapolation.To(0, x => (At(1 / x) - atom) / x, 1e-4 * _length, 1e-4 * _length, 5);
    }

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation) =>
        time <= Origin * (1 + Blur) ? 1 - AtStart(Curve.Tail) : new(0, 1, "differences of the tail");

    private protected override TailBound? Bound() => _facts.DecayRate == 0
        ? null
        : new(s => s > -_facts.DecayRate ? (s, _transform(s).Real * (1 + _facts.Precision) - 1) : (double.NaN, 0), _length);

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation) =>
        new(new PointTransform(s => _transform(s) is var value
            ? new(1 - value, _facts.Precision * Math.Max(1, value.Size))
            : default, 2000))
        {
            Lattice = _facts.Period is { } period ? new(period, Math.PI / period, _length / 4) : null,
            Oscillations = _facts.Period is { } own ? (_, _) => [Oscillation.OfPeriod(own, 1)] : null,
            Horizon = line.Latest / 8,
        };

    // Cauchy's integral on a circle inside the first singularity. Half of its points show the error of the trapezoidal rule.
    private Estimate Undelayed(int order)
    {
        double radius = _facts.DecayRate > 0 ? Math.Min(0.7 * _facts.DecayRate, (order + 1) / _length) : throw new NotComputableException(
            "The moments of a time from a transform need its DecayRate, as the transform alone does not show whether they are finite.");
        Complex[] terms = [.. Enumerable.Range(0, 2 * CirclePoints).Select(j =>
            _transform(-radius * FourierSum.Turn(j + 0.5, 0.5 / CirclePoints)) * FourierSum.Turn(-order * (j + 0.5), 0.5 / CirclePoints))];
        double all =
            terms.Average(term => term.Real), half = terms.Where((_, j) => j % 2 == 0).Aggregate(Complex.Add).Magnitude / CirclePoints;
        var coefficient =
            new Estimate(all, Math.Abs(half - all) + _facts.Precision * terms.Average(term => term.Magnitude), "Cauchy's integral");
        return order == 0
            ? Estimate.Exact(1)
            : coefficient * (MathNet.Numerics.SpecialFunctions.Factorial(order) / Math.Pow(radius, order));
    }
}
