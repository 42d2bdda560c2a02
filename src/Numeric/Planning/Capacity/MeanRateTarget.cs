namespace PsSymbolic.Numeric;

/// <summary>The least capacity for a mean rate, and how the queue fares there.</summary>
/// <param name="Capacity">The least capacity.</param>
/// <param name="Marginal">The capacity that one more unit of the promised rate would take.</param>
/// <param name="TimeAverage">The time average of the rate there.</param>
/// <param name="JobAverage">The job average there.</param>
/// <param name="WeightedAverage">The weighted average there.</param>
public sealed record MeanRatePlan(
    Estimate Capacity, Estimate Marginal, Estimate TimeAverage, Estimate JobAverage, Estimate WeightedAverage);

/// <summary>The promise of an average rate per job under processor sharing (Chen and Jordan, section III A).</summary>
/// <param name="rate">The rate, in size per unit time.</param>
/// <param name="average">Which average. The time average asks for the least capacity, and the weighted one for the most.</param>
/// <exception cref="InvalidInputException">The rate is not above 0.</exception>
public sealed class MeanRateTarget(double rate, RateAverage average = RateAverage.Time) : ServiceTarget
{
    private const string Method = "search on the average";

    /// <summary>The promised rate.</summary>
    public double Rate { get; } = Require.Positive(rate, "mean rate");

    /// <summary>Which average it is.</summary>
    public RateAverage Average => average;

    /// <summary>The relative error allowed in a job average, as <see cref="QueueModel.Tolerance"/>.</summary>
    public double? Tolerance { get; init; }

    private double Precision => average == RateAverage.Job ? 1e-13 : 4 * Estimate.Epsilon;

    /// <summary>The least capacity, with the marginal capacity and all three averages there.</summary>
    /// <exception cref="InvalidInputException">The arrival rate is not above 0.</exception>
    public MeanRatePlan Plan(double arrivalRate, JobSizes sizes, CancellationToken cancellation = default)
    {
        if (average == RateAverage.Job)
        {
            // The time average needs less, and its search is quick, so it shows at once when the load would be too near 1.
            Estimate least = new MeanRateTarget(Rate).LeastCapacity(arrivalRate, sizes, cancellation);
            RequireSpare(least with { Error = Throughput.LeastIdle * least.Value }, OfferedWork(arrivalRate, sizes));
        }

        Estimate capacity = RequireSpare(LeastCapacity(arrivalRate, sizes, cancellation), OfferedWork(arrivalRate, sizes));
        Throughput At(double value) => Rates(arrivalRate, sizes, value);

        // Each quantity also moves over the capacity's own error. The time average moves fastest, as its marginal capacity is least.
        Estimate cheapest = At(capacity.Value - capacity.Error).MarginalCapacity(RateAverage.Time, cancellation);
        Estimate Moved(Estimate value, double by) =>
            value.Widened(Margins.FirstOrder * by) with { Basis = Estimate.Weaker(value.Basis, capacity.Basis) };
        Throughput rates = At(capacity.Value);
        Estimate marginal = rates.MarginalCapacity(average, cancellation);
        double drift = Math.Abs(rates.MarginalCapacity(RateAverage.Time, cancellation).Value - cheapest.Value);
        return new MeanRatePlan(
            capacity,
            Moved(marginal, average == RateAverage.Weighted ? 0 : drift),
            Moved(rates.TimeAverage, capacity.Error / cheapest.Value),
            Moved(rates.JobAverage(cancellation), capacity.Error / cheapest.Value),
            Moved(rates.WeightedAverage, capacity.Error));
    }

    private protected override Estimate FindCapacity(double arrivalRate, JobSizes sizes, CancellationToken cancellation)
    {
        // Every average lies between the spare capacity and the capacity.
        double work = OfferedWork(arrivalRate, sizes), least = work * (1 + 4 * Estimate.Epsilon);
        double guess = average == RateAverage.Job
            ? 1.05 * (new MeanRateTarget(Rate).LeastCapacity(arrivalRate, sizes, cancellation).Value - work)
            : Rate;
        return Search(capacity => Rates(arrivalRate, sizes, capacity), slack => least + slack, Math.Min(guess, Rate), cancellation);
    }

    private protected override Estimate FindArrivalRate(double capacity, JobSizes sizes, CancellationToken cancellation)
    {
        if (Rate >= capacity)
        {
            throw new NotComputableException(
                $"No arrival rate meets the target: every average rate is below the capacity, {Require.Show(capacity)}, and " +
                $"{Require.Show(Rate)} is asked. Lower the rate or raise the capacity.");
        }

        double stable = capacity / sizes.Mean * (1 - 4 * Estimate.Epsilon);
        return Search(
            arrivals => Rates(arrivals, sizes, capacity), slack => stable / (1 + slack), Rate / (capacity - Rate) / 1.5, cancellation);
    }

    private Throughput Rates(double arrivalRate, JobSizes sizes, double capacity) =>
        new(new ProcessorSharing(arrivalRate, sizes, capacity) { Tolerance = Tolerance });

    private Estimate Search(Func<double, Throughput> ratesAt, Func<double, double> answerAt, double guess, CancellationToken cancellation)
    {
        bool misses = false;
        Estimate Shortfall(double answer)
        {
            Estimate ratio = Rate / ratesAt(answer).Average(average, cancellation);
            misses |= ratio.MissesTolerance;
            return ratio with { Error = Math.Min(ratio.Error, double.MaxValue) };
        }

        Estimate found = new ThresholdSearch(Shortfall, answerAt, 1) { Precision = Precision }.Run(guess, Method).Answer;
        found = found.Widened(8 * Estimate.Epsilon * found.Value);
        return misses ? found.Against((Tolerance ?? 1e-6) * found.Value) : found;
    }
}
