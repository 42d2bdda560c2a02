using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The time from an arrival at an idle server until the server is next idle. Above load 1 it may be infinite, and its tail includes
/// that chance. From load 1 on, its moments are infinite.
/// </summary>
public sealed class BusyPeriod : TimeDistribution
{
    private readonly LaplaceExponent exponent;
    private readonly InvertedTime period;
    private readonly TransformValue atZero = new(1, 0, 0, 0);

    internal BusyPeriod(LaplaceExponent exponent, Accuracy accuracy)
        : base(accuracy)
    {
        this.exponent = exponent;
        period = new LastComeDelay(exponent).RandomJob(SizeBand.All, accuracy);
        FiniteProbability = Estimate.Exact(1);
        if (exponent.Load > 1)
        {
            ExponentRoot root = exponent.Root(Complex.Zero);
            atZero = root.Transform;
            double error = 4 * Law.Precision + 8 * exponent.IdlePrecision * Math.Min(Defect, 1 / exponent.Load);
            FiniteProbability =
                new Estimate(atZero.Value.Real, error, "root of the busy-period equation").AsProbability().Against(accuracy.Probability);
        }
    }

    /// <summary>The probability that the busy period ends.</summary>
    public Estimate FiniteProbability { get; }

    internal override double Least => Law.Least;

    internal override double Scale => Law.Mean;

    internal override double Defect => atZero.Complement.Real;

    internal override double Blur => period.Blur;

    private JobSizes Law => exponent.ServiceTimes;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => period.ComputeMoment(order, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => period.ComputeVariance(cancellation);

    internal override Estimate ComputeTail(double time, Goal goal) =>
        period.ComputeTail(time, goal) is var tail && tail.Value < Defect ? tail with { Value = Defect } : tail;

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation) => period.ComputeDensity(time, cancellation);

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation) => period.ComputeAtom(time, cancellation);

    internal override double? AtomBetween(double from, double to) => period.AtomBetween(from, to);
}
