using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The time from an arrival at an idle server until the server is next idle. Above load 1 it may be infinite, and its tail includes
/// that chance. From load 1 on, its moments are infinite.
/// </summary>
public sealed class BusyPeriod : TimeDistribution
{
    private readonly LaplaceExponent _exponent;
    private readonly InvertedTime _period;
    private readonly TransformValue _atZero = new(1, 0, 0, 0);

    internal BusyPeriod(LaplaceExponent exponent, Accuracy accuracy)
        : base(accuracy)
    {
        _exponent = exponent;
        _period = new LastComeDelay(exponent).RandomJob(SizeBand.All, accuracy);
        FiniteProbability = Estimate.Exact(1);
        if (exponent.Load > 1)
        {
            ExponentRoot root = exponent.Root(Complex.Zero);
            _atZero = root.Transform;
            double error = 4 * Law.Precision + 8 * exponent.IdlePrecision * Math.Min(Defect, 1 / exponent.Load);
            FiniteProbability =
                new Estimate(_atZero.Value.Real, error, "root of the busy-period equation").AsProbability().Against(accuracy.Probability);
        }
    }

    /// <summary>The probability that the busy period ends.</summary>
    public Estimate FiniteProbability { get; }

    internal override double Least => Law.Least;

    internal override double Scale => Law.Mean;

    internal override double Defect => _atZero.Complement.Real;

    internal override double Blur => _period.Blur;

    private JobSizes Law => _exponent.ServiceTimes;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => _period.ComputeMoment(order, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => _period.ComputeVariance(cancellation);

    internal override Estimate ComputeTail(double time, Goal goal) =>
        _period.ComputeTail(time, goal) is var tail && tail.Value < Defect ? tail with { Value = Defect } : tail;

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation) => _period.ComputeDensity(time, cancellation);

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation) => _period.ComputeAtom(time, cancellation);

    internal override double? AtomBetween(double from, double to) => _period.AtomBetween(from, to);
}
