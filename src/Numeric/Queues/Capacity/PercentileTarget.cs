namespace PsSymbolic.Numeric;

/// <summary>The promise that a share of the jobs leave within a time of arriving: "p99 under 200 ms".</summary>
/// <param name="probability">The share, such as 0.99.</param>
/// <param name="within">The time.</param>
/// <exception cref="InvalidInputException">The share is not between 0 and 1, or the time is not above 0.</exception>
public sealed class PercentileTarget(double probability, double within) : ServiceTarget
{
    private const string Method = "search on the tail";
    private const double Precision = 1e-11;

    /// <summary>The share of the jobs.</summary>
    public double Probability { get; } = Require.Probability(probability, "quantile's level");

    /// <summary>The time within which they must leave.</summary>
    public double Within { get; } = Require.Positive(within, "time to finish within");

    /// <summary>The size of the jobs that the promise is about; when null, a random job.</summary>
    /// <exception cref="InvalidInputException">It is not above 0.</exception>
    public double? Size { get; init => field = value is { } size ? Require.Positive(size, "job size") : null; }

    /// <summary>
    /// How the server is shared. Under FB a promise to one size may be kept in overload; for a random job the load stays below 1.
    /// </summary>
    /// <exception cref="NotComputableException">It is SRPT, for which only means are known.</exception>
    public Discipline Discipline
    {
        get;
        init => field = value != Discipline.ShortestRemainingTime
            ? value
            : throw new NotComputableException(
                "Under SRPT only the mean sojourn time is computed. Plan a percentile under PS, FB or FCFS.");
    }

    /// <summary>The error allowed in the share, as <see cref="QueueModel.Tolerance"/>.</summary>
    public double? Tolerance { get; init; }

    private double Level => 1 - Probability;

    private protected override Estimate FindCapacity(double arrivalRate, JobSizes sizes, CancellationToken cancellation)
    {
        // No capacity helps that leaves the job no steady state, or that could not finish it in time alone.
        double size = CriticalSize(sizes), stable = arrivalRate * WorkAhead(sizes, size), least = Math.Max(stable, size / Within);
        TimeDistribution At(double capacity) => Sojourn(arrivalRate, sizes, capacity);
        if (least > stable * (1 + Precision) && Tails(At, cancellation)(least) is var alone && alone.Value + alone.Error <= Level)
        {
            return new Estimate(least, 32 * Estimate.Epsilon * least, "service time alone");
        }

        // An atom of the sojourn time is a sum of sizes over the capacity, so it moves inversely with the capacity.
        var search = new ThresholdSearch(Tails(At, cancellation), slack => least + slack, Level)
        {
            Precision = Precision,
            JumpBetween = (low, high) =>
                At(least + low).AtomBetween(Within, Within * (least + high) / (least + low)) * (least + low) / Within - least,
        };
        double typical = Discipline == Discipline.FirstComeFirstServed ? Math.Max(size, sizes.Mean) : size;
        return Judged(search.Run(Math.Min(typical / Within, 10 * stable), Method), At);
    }

    private protected override Estimate FindArrivalRate(double capacity, JobSizes sizes, CancellationToken cancellation)
    {
        double size = CriticalSize(sizes), alone = size / capacity;
        if (alone > Within && !TimeDistribution.Coincide(alone, Within))
        {
            throw new NotComputableException(
                $"No arrival rate meets the target: even on an idle server, that quantile of the sojourn time is {Require.Show(alone)}, " +
                $"which is above {Require.Show(Within)}. Allow more time, or raise the capacity above {Require.Show(size / Within)}.");
        }

        double stable = capacity / WorkAhead(sizes, size);
        TimeDistribution At(double arrivalRate) => Sojourn(arrivalRate, sizes, capacity);
        var search = new ThresholdSearch(Tails(At, cancellation), slack => stable / (1 + slack), Level) { Precision = Precision };
        return Judged(search.Run(Math.Clamp(2 * alone / Math.Max(0, Within - alone), 1e-3, 100), Method), At);
    }

    /// <summary>The work that each arrival puts ahead of a job of this size: under FB, only as much as that size.</summary>
    private double WorkAhead(JobSizes sizes, double size) =>
        Discipline == Discipline.ForegroundBackground && Size is not null ? sizes.LimitedMoment(1, size) : sizes.Mean;

    /// <summary>The size that must be served in time: the given one, or the law's quantile.</summary>
    private double CriticalSize(JobSizes sizes)
    {
        if (Size is { } given)
        {
            return given;
        }

        // Positive doubles are ordered as their bits are.
        (long low, long high) = (0, BitConverter.DoubleToInt64Bits(Math.Min(sizes.Greatest, Math.Min(1e300, 2 * sizes.Mean / Level))));
        while (high - low > 1)
        {
            long middle = low + (high - low) / 2;
            (low, high) = sizes.Tail(BitConverter.Int64BitsToDouble(middle)) > Level * (1 + 1e-12) ? (middle, high) : (low, middle);
        }

        return BitConverter.Int64BitsToDouble(high);
    }

    private TimeDistribution Sojourn(double arrivalRate, JobSizes sizes, double capacity)
    {
        var model = QueueModel.Create(Discipline, arrivalRate, sizes, capacity, Tolerance);
        return Size is { } size ? model.Sojourn(size) : model.Sojourn();
    }

    /// <summary>The tail at each answer that one search tries. Until it comes near the level, a rough one will do.</summary>
    private Func<double, Estimate> Tails(Func<double, TimeDistribution> sojournAt, CancellationToken cancellation)
    {
        double rough = 1e-3 * Math.Min(Level, Probability);
        bool isClose = false;
        return answer =>
        {
            cancellation.ThrowIfCancellationRequested();
            TimeDistribution sojourn = sojournAt(answer);
            if (Within < sojourn.Least && !TimeDistribution.Coincide(Within, sojourn.Least))
            {
                return Estimate.Exact(1);
            }

            Estimate Tail(double tolerance) => sojourn.ComputeTail(Within, tolerance, 1, cancellation).AsProbability();
            double fine = TailTolerance(sojourn.Accuracy);
            if (!isClose && rough > 10 * fine && Tail(rough) is var tail && Math.Abs(tail.Value - Level) > 10 * Math.Max(rough, tail.Error))
            {
                return tail;
            }

            isClose = true;
            return Tail(fine);
        };
    }

    /// <summary>A share beyond 99%, or under 1%, needs a tail that much finer.</summary>
    private double TailTolerance(Accuracy accuracy) => accuracy.Probability * Math.Min(1, 100 * Math.Min(Level, Probability));

    private Estimate Judged((Estimate Answer, double TailError) found, Func<double, TimeDistribution> sojournAt)
    {
        Accuracy accuracy = sojournAt(found.Answer.Value).Accuracy;
        bool misses = found.TailError > TailTolerance(accuracy) && found.Answer.Error > accuracy.Probability * found.Answer.Value;
        return found.Answer with { MissesTolerance = misses };
    }
}
