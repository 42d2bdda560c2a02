namespace PsSymbolic.Numeric;

// Distributions that are made from others.
public abstract partial class TimeDistribution
{
    /// <summary>
    /// The time of a random job, from the time of a job of each size. Each answer is an average over the sizes, whose error counts
    /// that of the average and those of its parts. A moment that the least or the greatest sizes make diverge is infinite, or refused.
    /// </summary>
    /// <example>
    /// <code>
    /// TimeDistribution sojourn = TimeDistribution.MixOver(queue.Sizes, size => queue.Sojourn(size));
    /// </code>
    /// </example>
    /// <param name="sizes">The law of the sizes.</param>
    /// <param name="given">The time for one size. It is called on several threads, with sizes of its own choice within the band.</param>
    /// <param name="band">The sizes to mix over; when null, all.</param>
    /// <param name="tolerance">
    /// The error to stay under: absolute for probabilities, relative for moments. When null, that of a part's probabilities.
    /// </param>
    /// <exception cref="InvalidInputException">The band holds no job, or the tolerance is not between 0 and 1.</exception>
    public static TimeDistribution MixOver(
        JobSizes sizes, Func<double, TimeDistribution> given, SizeBand? band = null, double? tolerance = null)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        ArgumentNullException.ThrowIfNull(given);
        band ??= SizeBand.All;
        double error = Require.Probability(tolerance ?? given(band.Quantile(sizes, 0.5)).Accuracy.Probability, "tolerance");
        return new SizeMixture(sizes, band, given, new Accuracy(error, error));
    }

    /// <summary>The distribution of this time over <paramref name="unit"/>, such as the time that the job would need alone.</summary>
    /// <exception cref="InvalidInputException">The unit is not above 0.</exception>
    public TimeDistribution DividedBy(double unit) => new ScaledTime(this, Require.Positive(unit, "unit of time"));
}
