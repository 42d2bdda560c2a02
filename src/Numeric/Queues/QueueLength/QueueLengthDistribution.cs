namespace PsSymbolic.Numeric;

/// <summary>
/// The distribution of the number of jobs present, in the steady state or at one time. Each answer is computed when asked for.
/// Instances are immutable and safe across threads.
/// </summary>
public sealed class QueueLengthDistribution
{
    private readonly QueueModel queue;
    private readonly QueueLengthSolver solver;
    private readonly double time;
    private readonly int initial;
    private Estimate[]? moments;

    internal QueueLengthDistribution(QueueModel queue, double time, int initial, double maxAge)
    {
        (this.queue, this.time, this.initial) = (queue, time, initial);
        bool settled =
            time > 0 && double.IsFinite(time) && queue.Load < 1 && Relaxation.Of(queue.Exponent).HasSettled(queue.Exponent, initial, time);
        solver = new QueueLengthSolver(queue, settled ? double.PositiveInfinity : time, settled ? 0 : initial, maxAge);
    }

    private bool IsShortestFirst => queue.Discipline == Discipline.ShortestRemainingTime;

    /// <summary>The mean, which may be infinite.</summary>
    public Estimate Mean(CancellationToken cancellation = default)
    {
        if (!IsShortestFirst)
        {
            return Moment(0, cancellation);
        }

        Estimate sojourn = queue.Sojourn().Mean(cancellation);
        return new Estimate(queue.ArrivalRate * sojourn.Value, queue.ArrivalRate * sojourn.Error, "Little's law")
            .Against(queue.Accuracy.Moment * queue.ArrivalRate * sojourn.Value);
    }

    /// <summary>The variance, which may be infinite.</summary>
    /// <exception cref="NotComputableException">The discipline is SRPT.</exception>
    public Estimate Variance(CancellationToken cancellation = default) => Moment(1, cancellation);

    /// <summary>The probability that exactly <paramref name="count"/> jobs are present.</summary>
    /// <inheritdoc cref="Probabilities" path="/exception"/>
    public Estimate Probability(int count, CancellationToken cancellation = default) => Probabilities([count], cancellation)[0];

    /// <summary>The probability of each count. Together they cost no more than the highest alone.</summary>
    /// <exception cref="InvalidInputException">A count is negative.</exception>
    /// <exception cref="NotComputableException">The discipline is SRPT.</exception>
    /// <exception cref="LimitExceededException">A count that the queue may well reach is too high for the discipline.</exception>
    public IReadOnlyList<Estimate> Probabilities(IEnumerable<int> counts, CancellationToken cancellation = default)
    {
        int[] wanted = [.. counts.Select(QueueLengths.RequireCount)];
        RequireKnown();
        return time == 0
            ? [.. wanted.Select(count => new Estimate(count == initial ? 1 : 0, 0, "exact"))]
            : [.. solver.Probabilities(wanted, cancellation).Select(p => Checked(p).AsProbability().Against(queue.Accuracy.Probability))];
    }

    /// <summary>Under FB, the Laplace functional E exp(−Σ f(age)), where the sum is over the jobs counted.</summary>
    /// <param name="weight">
    /// f, of the attained service in size units: 0 or more, perhaps infinite. It is called from several threads. It may jump, but a spike
    /// narrower than a tenth of its age may go unseen.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The discipline is not FB, or f gives a negative number or NaN.</exception>
    public Estimate LaplaceFunctional(Func<double, double> weight, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(weight);
        if (queue.Discipline != Discipline.ForegroundBackground)
        {
            throw new InvalidInputException("The Laplace functional of the jobs' ages is known only under the FB discipline.");
        }

        double Valid(double age) => weight(age) is >= 0 and double value
            ? value
            : throw new InvalidInputException($"The weight of a job must be 0 or more, but it is not at the age {Require.Show(age)}.");
        Estimate functional = time == 0
            ? new Estimate(Math.Pow(Math.Exp(-Valid(0)), initial), (1 + initial) * Estimate.Epsilon, "exact")
            : solver.Functional(Valid, cancellation);
        return Checked(functional).AsProbability().Against(queue.Accuracy.Probability);
    }

    private static Estimate Checked(Estimate estimate) => double.IsNaN(estimate.Value) || !double.IsFinite(estimate.Error)
        ? throw new NotComputableException("The queue length is past the limit of double precision for this load and time.")
        : estimate;

    private Estimate Moment(int index, CancellationToken cancellation)
    {
        RequireKnown();
        if (time == 0)
        {
            return new Estimate(index == 0 ? initial : 0, 0, "exact");
        }

        Estimate moment = Checked((moments ??= solver.MeanAndVariance(cancellation))[index]);
        return (moment with { Value = Math.Max(moment.Value, 0) }).Against(solver.MomentTolerance * Math.Max(moment.Value, 1e-3));
    }

    private void RequireKnown()
    {
        if (IsShortestFirst)
        {
            throw new NotComputableException("Under SRPT only the mean queue length is known. Simulate the queue for more.");
        }
    }
}
