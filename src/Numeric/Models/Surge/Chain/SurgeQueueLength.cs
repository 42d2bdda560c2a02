namespace PsSymbolic.Numeric;

/// <summary>The exact distribution of the number of jobs at one time, without the job of interest.</summary>
public sealed class SurgeQueueLength
{
    private const string Method = "forward equations";

    /// <summary>An error that is no miss even for a queue that is all but surely empty.</summary>
    private const double Negligible = 1e-20;

    private readonly double[] _probabilities;
    private readonly Accuracy _accuracy;

    internal SurgeQueueLength(double time, int lowest, double[] probabilities, Accuracy accuracy)
    {
        // Most of the round-off is common to all counts, and goes with their total.
        (Time, Lowest, _probabilities, _accuracy) = (time, lowest, probabilities, accuracy);
        double total = probabilities.Sum();
        foreach (ref double probability in probabilities.AsSpan())
        {
            probability /= total;
        }
    }

    /// <summary>The time on the clock.</summary>
    public double Time { get; }

    /// <summary>The mean number of jobs.</summary>
    public Estimate Mean
    {
        get
        {
            double excess = Excess, mean = Lowest + excess, deviation = Math.Sqrt(Moment(excess, 2));
            double rates = Math.Min(RateError.OfMean(deviation, 1), RateError.Relative * mean);
            double error = rates + Lost * Reach + Rounding * Math.Min(deviation, 2 * mean) + Summing * excess + Estimate.Epsilon * mean;
            return new Estimate(mean, error, Method).Against(Math.Max(_accuracy.Moment * mean, Negligible));
        }
    }

    /// <summary>The variance of the number of jobs.</summary>
    public Estimate Variance
    {
        get
        {
            double excess = Excess, variance = Moment(excess, 2);
            double rates = RateError.OfMean(Math.Sqrt(Moment(excess, 4)), 4 * Math.Sqrt(variance) + 2);
            double error = Math.Min(rates, RateError.Relative * variance) + Lost * Reach * Reach + 2 * (Rounding + Summing) * variance;
            return new Estimate(variance, error, Method).Against(Math.Max(_accuracy.Moment * variance, Negligible));
        }
    }

    /// <summary>The count to which the first of <see cref="Probabilities"/> belongs.</summary>
    internal int Lowest { get; }

    internal ReadOnlySpan<double> Probabilities => _probabilities;

    /// <summary>The relative round-off of the probabilities.</summary>
    internal double Rounding { get; init; }

    /// <summary>A bound on the probability of the paths that were left out.</summary>
    internal double Lost { get; init; }

    /// <summary>About the most jobs that such a path ends with.</summary>
    internal double Reach { get; init; }

    internal PathError RateError { get; init; }

    /// <summary>A bound on the error of the probability of any set of counts.</summary>
    internal double Distance => Rounding + Lost + RateError.Absolute;

    /// <summary>The mean's distance from <see cref="Lowest"/>, which keeps digits that the mean of a long queue lacks.</summary>
    private double Excess => Moment(0, 1);

    private double Summing => (_probabilities.Length - 1) * Estimate.Epsilon;

    /// <summary>The probability of exactly <paramref name="count"/> jobs.</summary>
    /// <exception cref="InvalidInputException">The count is negative.</exception>
    public Estimate Probability(int count)
    {
        Require.NotNegative(count, "count of jobs");
        return new Estimate(Share(count), Distance, Method).AsProbability().Against(_accuracy.Probability);
    }

    /// <summary>The least count that the queue stays at or under with the given probability.</summary>
    /// <exception cref="InvalidInputException">The probability is not between 0 and 1.</exception>
    public Estimate Quantile(double probability)
    {
        int count = Reaching(Require.Probability(probability, "quantile's level"));
        double error = Distance + Summing;
        return new Estimate(count, Math.Max(count - Reaching(probability - error), Reaching(probability + error) - count), Method);
    }

    internal double Share(int count) => count >= Lowest && count - Lowest < _probabilities.Length ? _probabilities[count - Lowest] : 0;

    private int Reaching(double probability)
    {
        int index = 0;
        for (double sum = _probabilities[0]; sum < probability && index + 1 < _probabilities.Length;)
        {
            sum += _probabilities[++index];
        }

        return Lowest + index;
    }

    /// <summary>The moment of order 1, 2 or 4 about a count that lies so far above <see cref="Lowest"/>.</summary>
    private double Moment(double origin, int order)
    {
        double sum = 0;
        for (int i = 0; i < _probabilities.Length; i++)
        {
            double distance = i - origin, square = distance * distance;
            sum += _probabilities[i] * (order == 1 ? distance : order == 2 ? square : square * square);
        }

        return sum;
    }
}
