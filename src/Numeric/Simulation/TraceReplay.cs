namespace PsSymbolic.Numeric;

/// <summary>
/// What became of each job of a recorded trace, at a server that starts empty. Nothing is random, so the errors are round-off alone:
/// they do not say how another day's trace would differ. Immutable and safe across threads.
/// </summary>
public sealed class TraceReplay
{
    private const string Method = "trace replay";

    private readonly double[] _sojourns, _sorted, _sizes;
    private readonly double _duration, _roundOff, _clockError, _capacity;
    private readonly Discipline _discipline;

    /// <summary>Replays a trace.</summary>
    /// <param name="discipline">The order of service. Jobs that arrive together are admitted in the order given.</param>
    /// <param name="arrivalTimes">When each job arrives, in ascending order.</param>
    /// <param name="sizes">The size of each job, at least 0.</param>
    /// <param name="capacity">The size served per unit time.</param>
    /// <param name="progress">Told the share of the jobs that have arrived.</param>
    /// <param name="cancellation">Stops the replay.</param>
    /// <exception cref="InvalidInputException">The times descend, a size is negative, or the two lists differ in length.</exception>
    public TraceReplay(
        Discipline discipline, ReadOnlySpan<double> arrivalTimes, ReadOnlySpan<double> sizes, double capacity = 1,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double work = TotalSize(arrivalTimes, sizes) / capacity;
        if (!(capacity > 0 && double.IsFinite(capacity) && work < 1e150))
        {
            throw new InvalidInputException("The capacity must be positive and finite, and the trace's work at that capacity below 1e150.");
        }

        _sojourns = Policy.Of(discipline).NewRuns().Replay(arrivalTimes, sizes, capacity, done =>
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(done);
        });
        WorkLog.Add(Method, _sojourns.Length, "jobs");
        _sorted = [.. _sojourns];
        Array.Sort(_sorted);
        for (int job = 0; job < _sojourns.Length; job++)
        {
            _duration = Math.Max(_duration, arrivalTimes[job] - arrivalTimes[0] + _sojourns[job]);
        }

        (_discipline, _sizes, _capacity, ArrivalRate) = (discipline, sizes.ToArray(), capacity, RateOf(arrivalTimes));
        Load = work == 0 ? 0 : ArrivalRate * work / _sojourns.Length;
        _roundOff = 4 * Estimate.Epsilon * (_sojourns.Length + 4);
        _clockError = ClockError(arrivalTimes, sizes, capacity);
    }

    /// <summary>The sojourn time of each job, in the order of the trace.</summary>
    public ReadOnlyMemory<double> SojournTimes => _sojourns;

    /// <summary>The reciprocal of the mean time between arrivals; infinite if all come at once.</summary>
    public double ArrivalRate { get; }

    /// <summary>The arrival rate times the mean service time.</summary>
    public double Load { get; }

    /// <summary>The capacity at which a trace has the given <paramref name="load"/>.</summary>
    /// <exception cref="InvalidInputException">The trace is malformed, or its jobs all come at once, so that it has no load.</exception>
    public static double CapacityFor(double load, ReadOnlySpan<double> arrivalTimes, ReadOnlySpan<double> sizes)
    {
        double capacity = TotalSize(arrivalTimes, sizes) / sizes.Length * RateOf(arrivalTimes) / Require.Positive(load, "load");
        return capacity > 0 && double.IsFinite(capacity)
            ? capacity
            : throw new InvalidInputException("The trace has no load, since its jobs all come at once or have no size. Give the capacity.");
    }

    /// <summary>
    /// The same server with the same sizes and rate, but with Poisson arrivals: the difference shows what that assumption costs. Null if
    /// the jobs all come at once or one has no size.
    /// </summary>
    public QueueModel? PoissonModel() =>
        double.IsFinite(ArrivalRate) && _sizes.Min() > 0
            ? QueueModel.Create(_discipline, ArrivalRate, JobSizes.FromSamples(_sizes), _capacity)
            : null;

    /// <summary>The mean sojourn time that Poisson arrivals of the same rate and sizes would have, jobs of size 0 included.</summary>
    /// <exception cref="NotComputableException">The jobs all come at once, or the load is 1 or more.</exception>
    public Estimate PoissonMean(CancellationToken cancellation = default)
    {
        if (!double.IsFinite(ArrivalRate) || Load >= 1)
        {
            throw new NotComputableException(double.IsFinite(ArrivalRate)
                ? $"At a load of {Require.Show(Load)}, Poisson arrivals have no steady state."
                : "The jobs all come at once, so they have no arrival rate.");
        }

        double[] working = Array.FindAll(_sizes, size => size > 0);
        if (working.Length == 0)
        {
            return Estimate.Exact(0);
        }

        // A job of size 0 delays no other. It leaves at once, but without preemption it waits as long as any job does.
        double share = (double)working.Length / _sizes.Length;
        var model = QueueModel.Create(_discipline, share * ArrivalRate, JobSizes.FromSamples(working), _capacity);
        Estimate mean = model.Sojourn().Mean(cancellation);
        double others = model.Policy.Preempts ? 0 : mean.Value - model.ServiceTimes.Mean;
        double rounding = share < 1 ? 4 * Estimate.Epsilon * mean.Value / (1 - Load) : 0;
        return mean with { Value = (share * mean.Value) + ((1 - share) * others), Error = mean.Error + rounding };
    }

    /// <summary>The mean sojourn time.</summary>
    public Estimate Mean() => Moment(1);

    /// <summary>The variance of the sojourn times, as a population.</summary>
    public Estimate Variance()
    {
        double mean = Mean().Value;
        double variance = _sojourns.Average(time => (time - mean) * (time - mean));
        return new Estimate(variance, (_roundOff * Moment(2).Value) + (_clockError * (_clockError + (2 * Math.Sqrt(variance)))), Method);
    }

    /// <summary>The raw moment of an <paramref name="order"/> of 1 or more.</summary>
    public Estimate Moment(int order) =>
        order < 1
            ? throw new InvalidInputException("The order of a moment must be at least 1.")
            : Rounded(
                _sojourns.Average(time => Math.Pow(time, order)),
                order * _sojourns.Average(time => Math.Pow(time + _clockError, order - 1)),
                order);

    /// <summary>The share of jobs that stayed longer than <paramref name="time"/>.</summary>
    public Estimate Tail(double time)
    {
        Require.NotNegative(time, "time");
        return Rounded((double)_sorted.Count(sojourn => sojourn * TimeTally.Shrink > time) / _sorted.Length, 0);
    }

    /// <summary>The least sojourn time that the share <paramref name="probability"/> of jobs did not exceed.</summary>
    public Estimate Quantile(double probability)
    {
        double rank = Require.Probability(probability, "quantile's level") * _sorted.Length * (1 - 4 * Estimate.Epsilon);
        return Rounded(_sorted[(int)Math.Ceiling(rank) - 1], 1);
    }

    /// <summary>The mean number of jobs present from the first arrival to the last departure.</summary>
    public Estimate QueueMean() => _duration > 0 ? Rounded(_sojourns.Sum() / _duration, _sojourns.Length / _duration) : Rounded(0, 0);

    private static double RateOf(ReadOnlySpan<double> arrivalTimes) =>
        arrivalTimes[^1] > arrivalTimes[0] ? (arrivalTimes.Length - 1) / (arrivalTimes[^1] - arrivalTimes[0]) : double.PositiveInfinity;

    private static double TotalSize(ReadOnlySpan<double> arrivalTimes, ReadOnlySpan<double> sizes)
    {
        if (arrivalTimes.Length != sizes.Length || sizes.IsEmpty)
        {
            throw new InvalidInputException("A trace needs at least one job, and one size for each arrival time.");
        }

        double total = 0;
        for (int job = 0; job < sizes.Length; job++)
        {
            if (!double.IsFinite(arrivalTimes[job]) || (job > 0 && arrivalTimes[job] < arrivalTimes[job - 1]))
            {
                throw new InvalidInputException(
                    $"The arrival time of job {job + 1} is out of order or not finite. Sort the trace by time.");
            }

            if (!(sizes[job] >= 0 && double.IsFinite(sizes[job])))
            {
                throw new InvalidInputException($"The size of job {job + 1} must be finite and at least 0.");
            }

            total += sizes[job];
        }

        return total;
    }

    /// <summary>
    /// How far the rounding of the arrival times may move a sojourn time: by a unit in the last place for each job of its busy period.
    /// It matters where a trace is long beside its jobs.
    /// </summary>
    private static double ClockError(ReadOnlySpan<double> arrivalTimes, ReadOnlySpan<double> sizes, double capacity)
    {
        (double idleFrom, int jobs, double worst) = (double.NegativeInfinity, 0, 0);
        for (int job = 0; job < sizes.Length; job++)
        {
            double time = arrivalTimes[job], grain = Math.BitIncrement(Math.Abs(time)) - Math.Abs(time);
            jobs = time > idleFrom + (jobs * grain) ? 1 : jobs + 1;
            (idleFrom, worst) = (Math.Max(idleFrom, time) + (sizes[job] / capacity), Math.Max(worst, jobs * grain));
        }

        return worst;
    }

    /// <summary>A value with its round-off, which moves by <paramref name="slope"/> times a shift of every sojourn time.</summary>
    private Estimate Rounded(double value, double slope, int power = 1) =>
        double.IsFinite(value)
            ? new Estimate(value, (power * _roundOff * value) + (slope * _clockError), Method)
            : throw new NotComputableException("The moment overflows. Ask for a lower order, or use a larger unit of time.");
}
