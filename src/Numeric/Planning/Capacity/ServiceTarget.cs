namespace PsSymbolic.Numeric;

/// <summary>
/// A promise to the users of a stationary M/G/1 queue, for which to size the server or to limit the traffic. Instances are immutable
/// and safe across threads.
/// </summary>
/// <example>
/// <code>
/// Estimate capacity = new PercentileTarget(0.99, within: 36.941).LeastCapacity(0.8, JobSizes.Exponential(5));   // 5
/// </code>
/// </example>
public abstract class ServiceTarget
{
    private protected ServiceTarget()
    {
    }

    /// <summary>The least capacity, in size per unit time, that keeps the promise for this traffic.</summary>
    /// <exception cref="InvalidInputException">The arrival rate is not above 0.</exception>
    public Estimate LeastCapacity(double arrivalRate, JobSizes sizes, CancellationToken cancellation = default)
    {
        OfferedWork(arrivalRate, sizes);
        return FindCapacity(arrivalRate, sizes, cancellation);
    }

    /// <summary>The highest arrival rate at which a server of this capacity keeps the promise.</summary>
    /// <exception cref="InvalidInputException">The capacity is not above 0.</exception>
    /// <exception cref="NotComputableException">Not even an idle server keeps it. The message gives the bound that it breaks.</exception>
    public Estimate HighestArrivalRate(double capacity, JobSizes sizes, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        return FindArrivalRate(Require.Positive(capacity, "capacity"), sizes, cancellation);
    }

    /// <summary>The size that arrives per unit time.</summary>
    private protected static double OfferedWork(double arrivalRate, JobSizes sizes)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        return Require.Positive(Require.Positive(arrivalRate, "arrival rate") * sizes.Mean, "arrival rate times the mean size");
    }

    /// <summary>A capacity whose spare part, on which the rates there depend, stands clear of its error.</summary>
    private protected static Estimate RequireSpare(Estimate capacity, double work) => capacity.Value - work > 8 * capacity.Error
        ? capacity
        : throw new LimitExceededException(
            $"The target is so low that any capacity above the offered work, {Require.Show(work)}, meets it: the spare capacity that it " +
            "needs is under the limit of double precision. Raise the target.");

    private protected abstract Estimate FindCapacity(double arrivalRate, JobSizes sizes, CancellationToken cancellation);

    private protected abstract Estimate FindArrivalRate(double capacity, JobSizes sizes, CancellationToken cancellation);
}
