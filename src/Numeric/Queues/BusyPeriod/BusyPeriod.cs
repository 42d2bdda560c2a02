using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The time from an arrival at an idle server until the server is next idle. Above load 1 it may be infinite, and its tail includes
/// that chance. From load 1 on, its moments are infinite.
/// </summary>
public sealed class BusyPeriod : TimeDistribution
{
    private readonly LaplaceExponent exponent;
    private readonly BusyPeriodInversion inversion;
    private readonly TransformValue atZero = new(1, 0, 0, 0);

    internal BusyPeriod(LaplaceExponent exponent, Accuracy accuracy)
        : base(accuracy)
    {
        this.exponent = exponent;
        inversion = new BusyPeriodInversion(exponent);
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

    private JobSizes Law => exponent.ServiceTimes;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation)
    {
        if (exponent.Load >= 1 || !Law.HasMoment(order))
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        JobSizes scaled = Law.Over(Law.Mean);
        return FromSizeMoments([.. Enumerable.Range(2, order - 1).Select(scaled.Moment)], Law.Precision);
    }

    internal override Estimate ComputeVariance(CancellationToken cancellation)
    {
        if (exponent.Load >= 1 || !Law.HasMoment(2))
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        // The second moment is proportional to the size's, and is the squared mean where the size's is 1 − ρ. So nothing need cancel.
        Estimate spread = Law.Over(Law.Mean).Variance;
        return FromSizeMoments([spread.Value + exponent.Load], Law.Precision + spread.Error / (spread.Value + exponent.Load));
    }

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        Estimate tail = inversion.Tail(time, absolute, relative, cancellation);
        return tail with { Value = Math.Max(tail.Value, Defect) };
    }

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation) =>
        inversion.Density(time, 50 * Accuracy.Probability / Scale, cancellation);

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation) =>
        inversion.Atom(time, Accuracy.Probability / 3, cancellation);

    internal override double? AtomBetween(double from, double to) => Law.HasAtoms ? inversion.AtomBetween(from, to) : null;

    /// <summary>A moment from the size's of orders 2 up to its own, in units of the mean size. Every term is positive.</summary>
    private Estimate FromSizeMoments(double[] sizeMoments, double sizePrecision)
    {
        int order = sizeMoments.Length + 1;
        double[] inputs = [exponent.Load, exponent.Idle, .. sizeMoments, 0, 0], moment = [0];
        WaitingFormula.Compile(order, (series, sizeMoment, _) => [series.BusyMoment(order, j => j == 1 ? 1 : sizeMoment(j))])
            .Evaluate(inputs, moment);
        double precision = order * (2 * exponent.IdlePrecision + sizePrecision + 4 * Estimate.Epsilon);
        return WaitingFormula.Finite(moment[0] * Math.Pow(Law.Mean, order), precision, "series of the busy-period equation");
    }
}
