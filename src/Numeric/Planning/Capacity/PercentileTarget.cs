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

    /// <summary>The band of sizes that the promise is about, in place of one <see cref="Size"/>; when null, all sizes.</summary>
    public SizeBand? Band { get; init; }

    /// <summary>Whether <see cref="Within"/> is a slowdown: a multiple of the time that each job would need alone.</summary>
    public bool IsSlowdown { get; init; }

    /// <summary>
    /// How the server is shared. Under FB and SRPT a promise to small jobs may be kept in overload. For a random job the load stays
    /// below 1, as it does under SRPT for a job smaller than all others.
    /// </summary>
    public Discipline Discipline { get; init; }

    /// <summary>The error allowed in the share, as <see cref="QueueModel.Tolerance"/>.</summary>
    public double? Tolerance { get; init; }

    private double Level => 1 - Probability;

    private protected override Estimate FindCapacity(double arrivalRate, JobSizes sizes, CancellationToken cancellation)
    {
        // No capacity helps that leaves the job no steady state, or that could not finish it in time alone.
        double size = CriticalSize(sizes), ahead = WorkAhead(sizes), stable = arrivalRate * ahead, least = Math.Max(stable, size / Within);
        TimeDistribution At(double capacity) => Sojourn(arrivalRate, sizes, capacity);
        if (least > stable * (1 + Precision) && Tails(At, cancellation)(least) is var alone && alone.Value + alone.Error <= Level)
        {
            return Estimate.Rounded(least, 32 * Estimate.Epsilon, "service time alone");
        }

        // An atom of the sojourn time is a sum of sizes over the capacity, so it moves inversely with the capacity.
        var search = new ThresholdSearch(Tails(At, cancellation), slack => least + slack, Level)
        {
            Precision = Precision,
            JumpBetween = (low, high) => IsSlowdown
                ? null
                : At(least + low).AtomBetween(Within, Within * (least + high) / (least + low)) * (least + low) / Within - least,
        };
        return Judged(search.Run(Math.Min((IsSlowdown ? stable : Math.Max(size, ahead)) / Within, 10 * stable), Method), At);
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

        double stable = capacity / WorkAhead(sizes);
        TimeDistribution At(double arrivalRate) => Sojourn(arrivalRate, sizes, capacity);
        var search = new ThresholdSearch(Tails(At, cancellation), slack => stable / (1 + slack), Level) { Precision = Precision };
        double least = IsSlowdown ? 1 : alone;
        return Judged(search.Run(Math.Clamp(2 * least / Math.Max(0, Within - least), 1e-3, 100), Method), At);
    }

    /// <summary>The work that each arrival puts ahead of the largest job of the promise.</summary>
    private double WorkAhead(JobSizes sizes) =>
        (Size ?? Band?.Of(sizes).To) is { } largest && largest < sizes.Greatest
        && Policy.Of(Discipline).LoadAhead(QueueModel.Create(Discipline, 1, sizes).Exponent, largest) is > 0 and var work
            ? work
            : sizes.Mean;

    /// <summary>The size that must be served in time: the given one, or the band's quantile. A slowdown sets no such bound.</summary>
    private double CriticalSize(JobSizes sizes) =>
        Size is not null && Band is not null ? throw new InvalidInputException("A target is about one size or a band of sizes, not both.")
        : !IsSlowdown ? Size ?? (Band ?? SizeBand.All).Quantile(sizes, Math.Max(Probability / 2, Probability - (1e-12 * Level)))
        : Within >= 1 ? 0
        : throw new NotComputableException($"No job has a slowdown below 1, and {Require.Show(Within)} is asked. Allow 1 or more.");

    private TimeDistribution Sojourn(double arrivalRate, JobSizes sizes, double capacity)
    {
        var model = QueueModel.Create(Discipline, arrivalRate, sizes, capacity, Tolerance);
        return Size is { } size ? IsSlowdown ? model.Slowdown(size) : model.Sojourn(size)
            : IsSlowdown ? model.SlowdownIn(Band ?? SizeBand.All)
            : model.SojournIn(Band ?? SizeBand.All);
    }

    /// <summary>The tail at each answer that one search tries.</summary>
    private Func<double, Estimate> Tails(Func<double, TimeDistribution> sojournAt, CancellationToken cancellation)
    {
        var tails = new RoughFirst(Probability);
        return answer =>
        {
            cancellation.ThrowIfCancellationRequested();
            TimeDistribution sojourn = sojournAt(answer);
            Estimate Tail(double tolerance) => sojourn.ComputeTail(Within, new Goal(tolerance, 0, cancellation)).AsProbability();
            return Within < sojourn.Least && !TimeDistribution.Coincide(Within, sojourn.Least)
                ? Estimate.Exact(1)
                : tails.Tail(Tail, TailTolerance(sojourn.Accuracy));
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
