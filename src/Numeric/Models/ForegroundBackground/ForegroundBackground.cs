namespace PsSymbolic.Numeric;

/// <summary>The M/G/1 queue in which the jobs that have had the least service share the capacity: FB, or least attained service.</summary>
public sealed class ForegroundBackground : QueueModel
{
    /// <summary>Makes the model, at any load.</summary>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="sizes">The law of the job sizes.</param>
    /// <param name="capacity">Size served per unit time.</param>
    /// <exception cref="InvalidInputException">A number is not above 0.</exception>
    public ForegroundBackground(double arrivalRate, JobSizes sizes, double capacity = 1)
        : base(arrivalRate, sizes, capacity)
    {
    }

    /// <inheritdoc/>
    public override Discipline Discipline => Discipline.ForegroundBackground;

    private ForegroundDelay Delay => field ??= new(Exponent);

    /// <inheritdoc/>
    public override TimeDistribution Sojourn()
    {
        if (Load >= 1)
        {
            throw new NotComputableException(
                $"The load is {Require.Show(Load)}, and a steady state needs a load below 1. Under FB small jobs still finish: ask for "
                + $"a size below {Require.Show(LargestFinishing() * Capacity)}, or for the queue length at a given time (queue --at T).");
        }

        return RandomJob(SizeBand.All);
    }

    /// <summary>The stationary sojourn time of a job of the given size. In overload it exists for small enough jobs.</summary>
    /// <exception cref="InvalidInputException">The size is not above 0.</exception>
    /// <exception cref="NotComputableException">The service that jobs get up to this size alone makes a load of 1 or more.</exception>
    public override TimeDistribution Sojourn(double size)
    {
        double service = ServiceTime(size), load = Policy.LoadAhead(Exponent, service);
        return Load < 1 || load < 1 - (4 * ServiceTimes.Precision)
            ? new GivenSizeDelay(Delay, service, TimeAccuracy(givenSize: true))
            : throw new NotComputableException(
                $"Under FB a job of size {Require.Show(size)} has no steady state: the service that jobs get up to that size makes "
                + $"a load of {Require.Show(load)}. Ask for a size below {Require.Show(LargestFinishing() * Capacity)}, or for the "
                + "queue length at a given time (queue --at T).");
    }

    internal override TimeDistribution RandomJob(SizeBand serviceTimes) => Delay.RandomJob(serviceTimes, TimeAccuracy(givenSize: false));

    // The service time u at which λ E min(S, u) reaches 1. That function is concave, so Newton's method climbs to it.
    private double LargestFinishing()
    {
        double size = 0;
        for (int step = 0; step < 200 && ServiceTimes.Tail(size) > 0; step++)
        {
            size += Math.Max(0, (1 / ArrivalRate) - ServiceTimes.LimitedMoment(1, size)) / ServiceTimes.Tail(size);
        }

        return size;
    }
}
