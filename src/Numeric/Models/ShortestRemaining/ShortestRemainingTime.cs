namespace PsSymbolic.Numeric;

/// <summary>
/// The M/G/1 queue that always serves the job with the least work left: SRPT. No discipline has a lower mean sojourn time.
/// Jobs of equal size go in order of arrival.
/// </summary>
/// <param name="arrivalRate">Jobs per unit time.</param>
/// <param name="sizes">The law of the job sizes.</param>
/// <param name="capacity">Size served per unit time.</param>
public sealed class ShortestRemainingTime(double arrivalRate, JobSizes sizes, double capacity = 1)
    : QueueModel(arrivalRate, sizes, capacity)
{
    /// <inheritdoc/>
    public override Discipline Discipline => Discipline.ShortestRemainingTime;

    private ShortestRemainingDelay Delay => field ??= new(Exponent);

    /// <inheritdoc/>
    public override TimeDistribution Sojourn()
    {
        RequireSteadyState();
        return RandomJob(SizeBand.All);
    }

    /// <summary>The stationary sojourn time of a job of the given size. In overload it exists for small enough jobs.</summary>
    /// <exception cref="InvalidInputException">The size is not above 0.</exception>
    /// <exception cref="NotComputableException">The jobs up to this size alone make a load of 1 or more.</exception>
    public override TimeDistribution Sojourn(double size)
    {
        double service = ServiceTime(size), load = Policy.LoadAhead(Exponent, service);
        return Load < 1 || load < 1 - (4 * ServiceTimes.Precision)
            ? new GivenSizeDelay(Delay, service, TimeAccuracy(givenSize: true))
            : throw new NotComputableException(
                $"Under SRPT a job of size {Require.Show(size)} has no steady state: the jobs up to that size make a load of "
                + $"{Require.Show(load)}. Ask for a smaller size, or simulate the queue length at a given time (simulate --at T).");
    }

    internal override TimeDistribution RandomJob(SizeBand serviceTimes) => Delay.RandomJob(serviceTimes, TimeAccuracy(givenSize: false));
}
