namespace PsSymbolic.Numeric;

/// <summary>The three ways to average the rate at which a job is served, from the highest to the lowest.</summary>
public enum RateAverage
{
    /// <summary>Over the time that the server is busy.</summary>
    Time,

    /// <summary>Over the jobs, of each one's size over its sojourn time: what users see.</summary>
    Job,

    /// <summary>Over time, weighted by the number of jobs present.</summary>
    Weighted,
}

/// <summary>
/// The rate at which each job of a stationary processor-sharing queue is served, in size per unit time (Chen and Jordan).
/// Instances are immutable and safe across threads.
/// </summary>
public sealed class Throughput
{
    /// <summary>The least share of spare capacity at which the slope of the job average stands clear of round-off.</summary>
    internal const double LeastIdle = 1e-11;

    private readonly ProcessorSharing _queue;

    /// <summary>The rates in a queue.</summary>
    /// <exception cref="NotComputableException">The load is 1 or more, so there is no steady state.</exception>
    public Throughput(ProcessorSharing queue)
    {
        ArgumentNullException.ThrowIfNull(queue);
        queue.RequireSteadyState();
        _queue = queue;
    }

    /// <summary>The mean of capacity over jobs present, over the time that the server is busy. It depends only on the load.</summary>
    public Estimate TimeAverage => Closed(RateFormula.TimeAverage);

    /// <summary>The same mean weighted by the jobs present, which is the spare capacity.</summary>
    public Estimate WeightedAverage => Closed(RateFormula.WeightedAverage);

    /// <summary>The mean of size over sojourn time, for a random job. It lies strictly between the other two averages.</summary>
    public Estimate JobAverage(CancellationToken cancellation = default) => Scaled(new JobRate(_queue, cancellation).OfRandomJob());

    /// <summary>The mean of size over sojourn time, for a job of the given size.</summary>
    /// <exception cref="InvalidInputException">The size is not above 0.</exception>
    public Estimate JobAverage(double size, CancellationToken cancellation = default) =>
        Scaled(new JobRate(_queue, cancellation).Of(_queue.ServiceTime(size)));

    /// <summary>One of the three averages, chosen at run time.</summary>
    public Estimate Average(RateAverage average, CancellationToken cancellation = default) => average switch
    {
        RateAverage.Time => TimeAverage,
        RateAverage.Job => JobAverage(cancellation),
        RateAverage.Weighted => WeightedAverage,
        _ => throw new InvalidInputException($"There is no average {average}."),
    };

    /// <summary>The share of the busy time in which each job is served at <paramref name="rate"/> or faster.</summary>
    /// <exception cref="InvalidInputException">The rate is not above 0.</exception>
    public Estimate RateTail(double rate) => Tail(MostJobs(_queue.Capacity, Require.Positive(rate, "rate")));

    /// <summary>The paper's smooth curve through the corners of <see cref="RateTail"/>. Between them it promises too much.</summary>
    /// <exception cref="InvalidInputException">The rate is not above 0.</exception>
    public Estimate InterpolatedRateTail(double rate) =>
        Tail(MostJobs(_queue.Capacity, Require.Positive(rate, "rate")) == 0 ? 0 : _queue.Capacity / rate);

    /// <summary>The capacity that it takes to raise an average by one unit, for the same traffic.</summary>
    public Estimate MarginalCapacity(RateAverage average, CancellationToken cancellation = default) => average switch
    {
        RateAverage.Time => Closed(RateFormula.TimeMarginal),
        RateAverage.Job => JobMarginal(cancellation),
        RateAverage.Weighted => Closed(RateFormula.WeightedMarginal),
        _ => throw new InvalidInputException($"There is no average {average}."),
    };

    /// <summary>The most jobs that can each have a rate. A quotient such as 0.3/0.1 counts as whole.</summary>
    internal static double MostJobs(double capacity, double rate) => Math.Floor(capacity / rate * (1 + 4 * Estimate.Epsilon));

    private Estimate Tail(double jobs) => jobs == 0
        ? Estimate.Exact(0)
        : Closed(RateFormula.Tail, Math.Min(jobs, 1e100)).AsProbability();

    private Estimate Closed(RateFormula formula, double jobs = 1) =>
        formula.At(_queue.Capacity, _queue.ArrivalRate * _queue.Sizes.Mean, jobs);

    private Estimate Scaled(Estimate share) => share * _queue.Capacity;

    // The job average is analytic in the capacity, up to the offered work.
    private Estimate JobMarginal(CancellationToken cancellation)
    {
        const string TooNear = "The load is past the limit of nearness to 1 for the slope of the job average. Use the time average.";
        if (WeightedAverage.Value < LeastIdle * _queue.Capacity)
        {
            throw new LimitExceededException(TooNear);
        }

        double? tolerance = _queue.Tolerance > 1e-7 ? 1e-7 : _queue.Tolerance;
        Estimate At(double capacity) =>
            new Throughput(new(_queue.ArrivalRate, _queue.Sizes, capacity) { Tolerance = tolerance }).JobAverage(cancellation);
        var differences = new Differences(capacity => At(capacity), _queue.Capacity, At(_queue.Capacity), WeightedAverage.Value / 4)
        {
            Goal = new(0, 1e-6, cancellation),
        };
        Estimate marginal = 1 / differences.Central();
        return marginal.Error < marginal.Value / 2
            ? marginal with { Method = "differences of the job average", MissesTolerance = false }
            : throw new LimitExceededException(TooNear);
    }
}
