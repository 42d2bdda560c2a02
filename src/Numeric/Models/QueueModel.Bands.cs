namespace PsSymbolic.Numeric;

// Bands of sizes, and slowdowns.
public abstract partial class QueueModel
{
    /// <summary>The times of a narrower band all but jump, as those of one size do, so they are mixed in time.</summary>
    private const double NarrowBand = 1.2;

    /// <summary>The stationary time from arrival to departure of a random job among those of a band of sizes.</summary>
    /// <exception cref="InvalidInputException">The band holds no job.</exception>
    /// <exception cref="NotComputableException">Its largest jobs have no steady state at this load.</exception>
    public TimeDistribution SojournIn(SizeBand band)
    {
        SizeInterval jobs = Steady(band);
        return band.Above <= 0 && band.UpTo >= Sizes.Greatest ? Sojourn()
            : jobs is { IsListed: true, Nodes: [var only] } ? Sojourn(only)
            : (band.UpTo > NarrowBand * band.Above ? RandomJob(new SizeBand(band.Above / Capacity, band.UpTo / Capacity)) : null)
            ?? new SizeMixture(Sizes, band, Sojourn, TimeAccuracy(givenSize: false)) { Earliest = jobs.From / Capacity, Rises = true };
    }

    /// <summary>The slowdown of a random job: its stationary sojourn time over the time that it would need alone.</summary>
    /// <exception cref="NotComputableException">The load is 1 or more, so there is no steady state.</exception>
    public TimeDistribution Slowdown() => SlowdownIn(SizeBand.All);

    /// <summary>The slowdown of a job of the given size.</summary>
    /// <exception cref="InvalidInputException">The size is not above 0.</exception>
    /// <exception cref="NotComputableException">Such a job has no steady state at this load.</exception>
    public TimeDistribution Slowdown(double size) => Sojourn(size).DividedBy(ServiceTime(size));

    /// <summary>
    /// The slowdown of a random job among those of a band of sizes. Where sizes come near 0, its moments may be infinite. For a table of
    /// sizes the default <see cref="Tolerance"/> is 1e-4, or 1e-3 past 32 rows. Moments have the tolerance of probabilities.
    /// </summary>
    /// <exception cref="InvalidInputException">The band holds no job.</exception>
    /// <exception cref="NotComputableException">Its largest jobs have no steady state at this load.</exception>
    public TimeDistribution SlowdownIn(SizeBand band)
    {
        // Each row of a table puts kinks into the slowdown by size, and each kink takes dozens of sizes for two more digits.
        int rows = Sizes.Knots.Length + Sizes.EachAtom().Take(33).Count();
        QueueModel model = Tolerance is null && rows > 2 ? Create(Discipline, ArrivalRate, Sizes, Capacity, rows > 32 ? 1e-3 : 1e-4) : this;
        model.Exponent = Exponent;
        return Steady(band) is { IsListed: true, Nodes: [var only] }
            ? Slowdown(only)
            : new SizeMixture(Sizes, band, model.Slowdown, model.Accuracy) { Earliest = 1, SharesAtoms = !Sizes.HasAtoms };
    }

    /// <summary>
    /// The sojourn time of a random job whose service time lies in a band that holds some jobs, where the model can mix its transform
    /// over them; otherwise null.
    /// </summary>
    internal virtual TimeDistribution? RandomJob(SizeBand serviceTimes) => null;

    // The jobs of a band. If the largest has no steady state, asking for its time brings the model's own refusal.
    private SizeInterval Steady(SizeBand band)
    {
        ArgumentNullException.ThrowIfNull(band);
        SizeInterval jobs = band.Of(Sizes);
        _ = Load < 1 ? null : jobs.To >= Sizes.Greatest ? Sojourn() : Sojourn(jobs.To);
        return jobs;
    }
}
