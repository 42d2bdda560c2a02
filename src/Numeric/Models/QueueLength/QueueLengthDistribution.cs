namespace PsSymbolic.Numeric;

/// <summary>
/// The distribution of the number of jobs present, in the steady state or at one time. Each answer is computed when asked for.
/// Instances are immutable and safe across threads.
/// </summary>
public sealed class QueueLengthDistribution
{
    private readonly QueueModel _queue;
    private readonly double _time, _maxAge;
    private readonly int _initial;
    private readonly bool _hasArrivals;

    // While no job can have left, or once all have, the length is this number plus the arrivals.
    private readonly int? _certain;
    private Estimate[]? _moments;

    internal QueueLengthDistribution(QueueModel queue, double time, int initial, double maxAge, bool hasArrivals)
    {
        (_queue, _time, _initial, _maxAge, _hasArrivals) = (queue, time, initial, maxAge, hasArrivals);

        // Where the server is shared, no job finishes before all the initial ones have had as much service.
        int sharers = queue.Policy.SharesEqually ? Math.Max(initial, 1) : 1;
        bool IsBefore(double moment) => time < moment && !TimeDistribution.Coincide(moment, time);
        bool isDrained = !hasArrivals && (initial == 0 || !IsBefore(initial * Math.Min(queue.ServiceTimes.Greatest, maxAge)));
        bool onlyGrows = time == 0 || (IsBefore(sharers * Math.Min(queue.ServiceTimes.Least, maxAge)) && Arrivals <= 1e15);
        _certain = onlyGrows ? initial : isDrained ? 0 : null;
    }

    /// <summary>Whether the discipline has no transform, so that only the mean is known, by Little's law. SRPT has none.</summary>
    public bool HasOnlyMean => _queue.Policy.Length(_initial) is null;

    private QueueLengthSolver Solver => field ??= new QueueLengthSolver(_queue, _time, _initial, _maxAge);

    private double Arrivals => _hasArrivals ? _queue.ArrivalRate * _time : 0;

    /// <summary>The mean, which may be infinite.</summary>
    public Estimate Mean(CancellationToken cancellation = default)
    {
        if (!HasOnlyMean)
        {
            return Moment(0, cancellation);
        }

        Estimate mean = _queue.ArrivalRate * _queue.Sojourn().Mean(cancellation);
        return (mean with { Method = "Little's law" }).Against(_queue.Accuracy.Moment * mean.Value);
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
        QueueLengths.RequireRoute(_queue.Policy, _initial);
        Estimate[] found = _certain is int jobs
            ? Array.ConvertAll(wanted, count => Arrived(count - jobs))
            : Array.ConvertAll(Solver.Probabilities(wanted, new(cancellation)), Checked);
        return Array.ConvertAll(found, probability => probability.AsProbability().Against(_queue.Accuracy.Probability));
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
        if (!_queue.Policy.OrdersByAge)
        {
            throw new InvalidInputException("The Laplace functional of the jobs' ages is known only under the FB discipline.");
        }

        double Valid(double age) => weight(age) is >= 0 and double value
            ? value
            : throw new InvalidInputException($"The weight of a job must be 0 or more, but it is not at the age {Require.Show(age)}.");
        Estimate functional = _time == 0
            ? Estimate.Exact(Math.Pow(Math.Exp(-Valid(0)), _initial)).Widened((1 + _initial) * Estimate.Epsilon)
            : Solver.Functional(Valid, new(cancellation));
        return Checked(functional).AsProbability().Against(_queue.Accuracy.Probability);
    }

    private Estimate Checked(Estimate estimate) => estimate switch
    {
        _ when double.IsNaN(estimate.Value) || !double.IsFinite(estimate.Error) =>
            throw new NotComputableException("The queue length is past the limit of double precision for this load and time."),
        _ when _hasArrivals => estimate,
        (var value, var error, _) =>
            estimate with { Value = value > Backlog.Trickle ? value : 0, Error = error + 2 * Backlog.Trickle },
    };

    private Estimate Moment(int index, CancellationToken cancellation)
    {
        QueueLengths.RequireRoute(_queue.Policy, _initial);
        double grown = (index == 0 ? _certain ?? 0 : 0) + Arrivals;
        Estimate moment = _certain is not null
            ? Estimate.Rounded(grown, Arrivals == 0 ? 0 : 4 * Estimate.Epsilon + _queue.ServiceTimes.Precision)
            : Checked((_moments ??= Solver.MeanAndVariance(new(cancellation)))[index]);
        double allowed = Math.Max(_queue.Accuracy.Moment * moment.Value, _hasArrivals ? 0 : 3 * Backlog.Trickle);
        return (moment with { Value = Math.Max(moment.Value, 0) }).Against(allowed);
    }

    /// <summary>The probability of so many arrivals.</summary>
    private Estimate Arrived(int count)
    {
        double chance = count < 0 ? 0 : IncompleteGamma.Kernel(count, Arrivals);
        double precision = (4 * Estimate.Epsilon + _queue.ServiceTimes.Precision) * (16 + 2 * Math.Abs(count - Arrivals));
        return Estimate.Rounded(chance, Arrivals == 0 ? 0 : precision);
    }
}
