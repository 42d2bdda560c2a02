namespace PsSymbolic.Numeric;

/// <summary>What decides the interpolated capacity for a rate.</summary>
public enum CapacityLimit
{
    /// <summary>The probability: a higher one needs more capacity. The paper calls this p-limited.</summary>
    Probability,

    /// <summary>The rate: the capacity equals it, and a job has it whenever it is alone. The paper calls this x-limited.</summary>
    Rate,
}

/// <summary>The paper's capacity for a rate, from the interpolated tail. It can be too small to keep the promise.</summary>
/// <param name="Capacity">The least capacity at which the interpolated tail reaches the probability.</param>
/// <param name="MarginalProbability">Its derivative in the probability.</param>
/// <param name="MarginalRate">Its derivative in the rate.</param>
/// <param name="Limit">What decides it.</param>
/// <param name="Delivered">The probability that this capacity truly gives.</param>
public sealed record InterpolatedPlan(
    Estimate Capacity, Estimate MarginalProbability, Estimate MarginalRate, CapacityLimit Limit, Estimate Delivered);

/// <summary>
/// The promise that, under processor sharing, each job is served at a rate or faster for a share of the busy time (Chen and Jordan,
/// section III B). It depends on the sizes only through their mean.
/// </summary>
/// <param name="rate">The rate, in size per unit time.</param>
/// <param name="probability">The share.</param>
/// <exception cref="InvalidInputException">The rate is not above 0, or the share is not between 0 and 1.</exception>
public sealed class RateTarget(double rate, double probability) : ServiceTarget
{
    private const string Method = "search on the rate's tail";

    /// <summary>The promised rate.</summary>
    public double Rate { get; } = Require.Positive(rate, "rate");

    /// <summary>The share of the busy time.</summary>
    public double Probability { get; } = Require.Probability(probability, "chance of getting the rate");

    /// <summary>The paper's answer, which treats the number of jobs that can have the rate as continuous.</summary>
    /// <exception cref="InvalidInputException">The arrival rate is not above 0.</exception>
    public InterpolatedPlan Interpolated(double arrivalRate, JobSizes sizes)
    {
        double work = OfferedWork(arrivalRate, sizes);
        Estimate Delivered(double capacity) => RateFormula.Tail.At(capacity, work, Throughput.MostJobs(capacity, Rate)).AsProbability();
        if (IsMetAlone(work))
        {
            return new InterpolatedPlan(Exactly(Rate), Exactly(0), Exactly(1), CapacityLimit.Rate, Delivered(Rate));
        }

        Estimate capacity = RequireSpare(InterpolatedCapacity(work), work);
        Estimate Marginal(RateFormula formula)
        {
            double beside = capacity.Value + capacity.Error;
            Estimate here = formula.At(capacity.Value, work, capacity.Value / Rate), there = formula.At(beside, work, beside / Rate);
            return here.Widened(there.Error + Margins.FirstOrder * Math.Abs(there.Value - here.Value));
        }

        return new InterpolatedPlan(
            capacity,
            Marginal(RateFormula.ProbabilityMarginal),
            Marginal(RateFormula.RateMarginal),
            CapacityLimit.Probability,
            Delivered(capacity.Value));
    }

    // Room for k jobs takes the capacity kx, and at most k must be present often enough. The first rises with k and the second
    // falls, and they cross at the interpolated answer, so the best k is next to that.
    private protected override Estimate FindCapacity(double arrivalRate, JobSizes sizes, CancellationToken cancellation)
    {
        double work = OfferedWork(arrivalRate, sizes);
        if (IsMetAlone(work))
        {
            return Exactly(Rate);
        }

        double jobs = Math.Max(1, Math.Floor(InterpolatedCapacity(work).Value / Rate));
        Estimate crowded = Solve(capacity => RateFormula.Miss.At(capacity, work, jobs), slack => Math.Max(work, jobs * Rate) + slack, work);
        double roomy = (jobs + 1) * Rate;
        return roomy <= crowded.Value - crowded.Error ? Exactly(roomy).Widened(Estimate.Epsilon * roomy) : crowded;
    }

    private protected override Estimate FindArrivalRate(double capacity, JobSizes sizes, CancellationToken cancellation)
    {
        double jobs = Throughput.MostJobs(capacity, Rate), stable = capacity / sizes.Mean;
        return jobs >= 1
            ? Solve(arrivals => RateFormula.Miss.At(capacity, arrivals * sizes.Mean, jobs), slack => stable / (1 + slack), 1 / jobs)
            : throw new NotComputableException(
                $"No arrival rate meets the target: no job is served faster than the capacity, {Require.Show(capacity)}, and " +
                $"{Require.Show(Rate)} is asked. Lower the rate or raise the capacity.");
    }

    private static Estimate Exactly(double value) => Estimate.Rounded(value, 0, "closed form");

    private bool IsMetAlone(double work) =>
        Rate > work && RateFormula.Miss.At(Rate, work) is var miss && miss.Value <= 1 - Probability + Estimate.Epsilon / 4;

    private Estimate InterpolatedCapacity(double work) =>
        Solve(
            capacity => RateFormula.Miss.At(capacity, work, capacity / Rate), slack => Math.Max(work, Rate) + slack, Math.Min(work, Rate));

    private Estimate Solve(Func<double, Estimate> miss, Func<double, double> answerAt, double guess)
    {
        // The probability is known only to its rounding, which shows in 1 − p when it is near 1.
        Estimate Rounded(double answer) => miss(answer).Widened(Estimate.Epsilon / 4 * Probability);
        return new ThresholdSearch(Rounded, answerAt, 1 - Probability).Run(guess, Method).Answer;
    }
}
