namespace PsSymbolic.Numeric;

/// <summary>
/// Simulated sojourn times or busy periods. Every <see cref="Estimate.Error"/> is the half-width of a 95% interval that allows for
/// the correlation between jobs. Immutable and safe across threads.
/// </summary>
public sealed class SimulatedTimes
{
    private const double BinWidth = 1.0 / TimeTally.BinsPerOctave;

    private readonly TimeTally[] _batches;
    private readonly double _trials;
    private readonly Func<int, bool> _diverges;
    private readonly bool _mayBeEndless;

    /// <param name="batches">What each batch saw.</param>
    /// <param name="trials">How many independent pieces that holds: busy periods or replications.</param>
    /// <param name="diverges">Whether the moment of an order is known to be infinite, which no sample can show.</param>
    /// <param name="warnings">Reasons to doubt the intervals.</param>
    /// <param name="mayBeEndless">Whether a time can be infinite.</param>
    internal SimulatedTimes(
        TimeTally[] batches, double trials, Func<int, bool> diverges, IEnumerable<string> warnings, bool mayBeEndless = false)
    {
        _mayBeEndless = mayBeEndless;
        _batches = batches;
        _diverges = diverges;
        Count = batches.Sum(batch => batch.Count);
        _trials = Math.Min(trials, Count);
        Warnings = [.. warnings];
    }

    /// <summary>How many times were measured.</summary>
    public long Count { get; }

    /// <summary>Reasons why the intervals may cover less often than 95%, such as a run too short for its load. Usually none.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The mean.</summary>
    public Estimate Mean() => Moment(1);

    /// <summary>The variance. It is infinite where the size law makes it so, whatever the sample's.</summary>
    public Estimate Variance() =>
        Diverges(2) ? Batches.Certain(double.PositiveInfinity) : Batches.Variance(_batches, b => b.Sum, b => b.Squares, b => b.Count);

    /// <summary>The raw moment of an <paramref name="order"/> of 1 or more.</summary>
    public Estimate Moment(int order)
    {
        if (order < 1)
        {
            throw new InvalidInputException("The order of a moment must be at least 1.");
        }

        if (Diverges(order))
        {
            return Batches.Certain(double.PositiveInfinity);
        }

        Estimate moment = Batches.Ratio(_batches, b => order == 1 ? b.Sum : order == 2 ? b.Squares : BinnedSum(b, order), b => b.Count);
        double resolution = order <= 2 ? 1e-12 : Math.Pow(1 + BinWidth / 2, order) - 1;
        return moment with { Error = moment.Error + resolution * moment.Value };
    }

    /// <summary>The probability that the time is finite: below 1 only for the busy periods of an overloaded queue.</summary>
    public Estimate FiniteProbability() =>
        _mayBeEndless ? Batches.Share(_batches, b => b.Count - b.Endless, b => b.Count, _trials) : Batches.Certain(1);

    /// <summary>The probability of a time longer than <paramref name="time"/>.</summary>
    public Estimate Tail(double time)
    {
        Require.NotNegative(time, "time");
        if (_batches[0].Exceeding(time) is not null)
        {
            return Batches.Share(_batches, b => b.Exceeding(time).GetValueOrDefault(), b => b.Count, _trials);
        }

        int bin = TimeTally.BinOf(time);
        double above = 1 - (time - TimeTally.StartOf(bin)) / (TimeTally.StartOf(bin + 1) - TimeTally.StartOf(bin));
        Estimate tail = Batches.Share(_batches, b => b.AfterBin(bin) + above * b.InBin(bin), b => b.Count, _trials);
        double unresolved = above == 1 ? 0 : Math.Max(above, 1 - above) * _batches.Sum(b => b.InBin(bin)) / Count;
        return tail with { Error = tail.Error + unresolved };
    }

    /// <summary>
    /// The least time not exceeded with the given <paramref name="probability"/>. Its error is infinite if the run was too short to
    /// see that far into the tail.
    /// </summary>
    public Estimate Quantile(double probability)
    {
        Require.Probability(probability, "quantile's level");

        // Woodruff's interval (1952): the interval of the share below the quantile, mapped back through the histogram.
        (double start, double value, _) = Locate(probability);
        int bin = TimeTally.BinOf(start);
        value = AtomIn(bin) ?? value;
        Estimate share = Batches.Share(_batches, b => b.AfterBin(bin) + 0.5 * b.InBin(bin), b => b.Count, _trials);
        double low = Locate(probability - share.Error).Start, high = Locate(probability + share.Error).End;
        double error = double.IsFinite(low) && !double.IsFinite(high)
            ? high
            : double.IsFinite(low) ? Math.Max(value - low, high - value) : 0;
        return share with { Value = value, Error = error, MissesTolerance = double.IsInfinity(error) };
    }

    private static double BinnedSum(TimeTally batch, int order)
    {
        double sum = 0;
        for (int octave = 0; octave < TimeTally.Octaves; octave++)
        {
            ReadOnlySpan<long> counts = batch.Octave(octave);
            for (int i = 0, bin = octave * TimeTally.BinsPerOctave; i < counts.Length; i++, bin++)
            {
                sum += counts[i] == 0 ? 0 : counts[i] * Math.Pow((TimeTally.StartOf(bin) + TimeTally.StartOf(bin + 1)) / 2, order);
            }
        }

        return sum;
    }

    private bool Diverges(int order) => _mayBeEndless || _diverges(order);

    /// <summary>The time that most of a bin's kept times share, if there is one.</summary>
    private double? AtomIn(int bin)
    {
        double[] times = [.. _batches.SelectMany(b => b.Kept).Where(time => TimeTally.BinOf(time * TimeTally.Shrink) == bin).Order()];
        double middle = times.Length == 0 ? 0 : times[times.Length / 2];
        int equal = times.Count(time => Math.Abs(time - middle) <= (1 - TimeTally.Shrink) * middle);
        return equal > 1 && 2 * equal > times.Length ? middle : null;
    }

    /// <summary>The bin in which the share of times reaches <paramref name="probability"/>, and the place within it.</summary>
    private (double Start, double Value, double End) Locate(double probability)
    {
        double wanted = Math.Max(probability * Count, 0.5), seen = 0;
        for (int octave = 0; octave < TimeTally.Octaves; octave++)
        {
            if (_batches.All(batch => batch.Octave(octave).IsEmpty))
            {
                continue;
            }

            for (int bin = octave * TimeTally.BinsPerOctave; bin < (octave + 1) * TimeTally.BinsPerOctave; bin++)
            {
                long count = 0;
                foreach (TimeTally batch in _batches)
                {
                    count += batch.InBin(bin);
                }

                if (seen + count >= wanted)
                {
                    double start = TimeTally.StartOf(bin), end = TimeTally.StartOf(bin + 1);
                    return (start, start + (end - start) * (wanted - seen) / count, end / TimeTally.Shrink);
                }

                seen += count;
            }
        }

        return (double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);
    }
}
