namespace PsSymbolic.Numeric;

/// <summary>
/// A simulated number of jobs present: over all time, or at one time of many replications. Every <see cref="Estimate.Error"/> is the
/// half-width of a 95% interval. Immutable and safe across threads.
/// </summary>
public sealed class SimulatedQueueLength
{
    private readonly LengthTally[] _batches;
    private readonly double _trials;
    private readonly bool _varianceDiverges, _meanDiverges;

    internal SimulatedQueueLength(LengthTally[] batches, double trials, bool meanDiverges = false, bool varianceDiverges = false)
    {
        (_batches, _trials, _meanDiverges, _varianceDiverges) = (batches, trials, meanDiverges, varianceDiverges);
    }

    private Estimate SeenMean => Batches.Ratio(_batches, b => b.Sum(1), b => b.Sum(0));

    /// <summary>The mean number.</summary>
    public Estimate Mean() => AllowingForUnseen(_meanDiverges ? Batches.Certain(double.PositiveInfinity) : SeenMean);

    /// <summary>The variance of the number.</summary>
    public Estimate Variance() => AllowingForUnseen(
        _varianceDiverges
            ? Batches.Certain(double.PositiveInfinity)
            : Batches.Variance(_batches, b => b.Sum(1), b => b.Sum(2), b => b.Sum(0)));

    /// <summary>The probability that exactly <paramref name="count"/> jobs are present.</summary>
    public Estimate Probability(int count) =>
        Batches.Share(_batches, b => b.At(QueueLengths.RequireCount(count)), b => b.Sum(0), _trials);

    /// <summary>If every replication saw one length, another may still have the probability 3/trials.</summary>
    private Estimate AllowingForUnseen(Estimate moment) =>
        double.IsFinite(moment.Value) && SeenMean is var mean && mean.Error <= 1e-12 * mean.Value
            ? moment with { Error = Math.Max(moment.Error, Batches.Unseen / _trials) }
            : moment;
}

/// <summary>What a simulation saw of the jobs and of the queue.</summary>
/// <param name="Sojourn">The sojourn times of all jobs.</param>
/// <param name="Queue">The number of jobs present, averaged over time.</param>
public sealed record SimulatedSteadyState(SimulatedTimes Sojourn, SimulatedQueueLength Queue);
