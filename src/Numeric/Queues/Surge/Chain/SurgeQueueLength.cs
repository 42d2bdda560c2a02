namespace PsSymbolic.Numeric;

/// <summary>The exact distribution of the number of jobs at one time, without the job of interest.</summary>
public sealed class SurgeQueueLength
{
    private const string Method = "forward equations";

    private readonly double[] _probabilities;
    private readonly Accuracy _accuracy;

    internal SurgeQueueLength(double time, int lowest, double[] probabilities, Accuracy accuracy) =>
        (Time, Lowest, _probabilities, _accuracy) = (time, lowest, probabilities, accuracy);

    /// <summary>The time on the clock.</summary>
    public double Time { get; }

    /// <summary>The mean number of jobs.</summary>
    public Estimate Mean
    {
        get
        {
            double mean = Expect(count => count);
            return new Estimate(mean, MeanDoubt + Summing * mean, Method).Against(_accuracy.Moment * Math.Max(1, mean));
        }
    }

    /// <summary>The variance of the number of jobs.</summary>
    public Estimate Variance
    {
        get
        {
            Estimate mean = Mean;
            double variance = Expect(count => (count - mean.Value) * (count - mean.Value)), reach = _probabilities.Length;
            double error = Distance * reach * reach + mean.Error * mean.Error + Summing * variance;
            return new Estimate(variance, error, Method).Against(_accuracy.Moment * Math.Max(1, variance));
        }
    }

    /// <summary>The count to which the first of <see cref="Probabilities"/> belongs.</summary>
    internal int Lowest { get; }

    internal ReadOnlySpan<double> Probabilities => _probabilities;

    /// <summary>A bound on the sum of the errors of all probabilities.</summary>
    internal double Distance { get; init; }

    internal double MeanDoubt { get; init; }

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
        double doubt = Distance + Summing;
        return new Estimate(count, Math.Max(count - Reaching(probability - doubt), Reaching(probability + doubt) - count), Method);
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

    private double Expect(Func<double, double> function)
    {
        double sum = 0;
        for (int i = 0; i < _probabilities.Length; i++)
        {
            sum += _probabilities[i] * function(Lowest + i);
        }

        return sum;
    }
}
