using System.Globalization;

namespace PsSymbolic.Numeric;

/// <summary>The jobs whose size lies above <paramref name="Above"/> and is at most <paramref name="UpTo"/>.</summary>
/// <param name="Above">The size that all of them exceed.</param>
/// <param name="UpTo">The greatest size, which may be infinite.</param>
public sealed record SizeBand(double Above = 0, double UpTo = double.PositiveInfinity)
{
    private const int MostBands = 1000;

    /// <summary>Every job.</summary>
    public static SizeBand All { get; } = new();

    /// <summary>
    /// Ascending bands that each hold an equal share of the jobs, to five digits. Jobs of one size are never parted, so a law with heavy
    /// atoms has fewer bands than <paramref name="count"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">The count is below 1.</exception>
    /// <exception cref="LimitExceededException">The count is above 1,000.</exception>
    public static IReadOnlyList<SizeBand> OfEqualShare(JobSizes sizes, int count)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        double Edge(int index)
        {
            double edge = sizes.Quantile((double)index / count);
            double rounded = double.Parse(edge.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            return Math.Abs(sizes.Tail(rounded) - sizes.Tail(edge)) < 1e-5 / count ? rounded : edge;
        }

        return count switch
        {
            < 1 => throw new InvalidInputException($"The number of bands must be 1 or more, but it is {Require.Show(count)}."),
            > MostBands => throw new LimitExceededException($"The number of bands is past the limit of {MostBands}."),
            _ => Between(sizes, Enumerable.Range(1, count - 1).Select(Edge).Distinct()),
        };
    }

    /// <summary>The bands below, between and above ascending sizes, but for those that hold no job.</summary>
    /// <exception cref="InvalidInputException">The sizes do not ascend, or one is negative.</exception>
    public static IReadOnlyList<SizeBand> Between(JobSizes sizes, IEnumerable<double> edges)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        double[] all = [0, .. edges.SkipWhile(edge => edge == 0), double.PositiveInfinity];
        return
        [
            .. all.Zip(all[1..], (above, upTo) => new SizeBand(above, upTo)).Where(band => band.Interval(sizes).Mass > 0)
                .Select(band => band with { UpTo = Math.Min(band.UpTo, sizes.Greatest) }),
        ];
    }

    /// <summary>The least size that at least the share <paramref name="probability"/> of the band's jobs do not exceed.</summary>
    /// <exception cref="InvalidInputException">The band holds no job, or the probability is not between 0 and 1.</exception>
    public double Quantile(JobSizes sizes, double probability)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        SizeInterval interval = Of(sizes);
        double level = (sizes.Tail(UpTo) + ((1 - Require.Probability(probability, "quantile's level")) * ShareOf(sizes))) * (1 + 1e-15);
        return SizeInterval.LeastWithTail(sizes, level, interval.From, Math.Min(interval.To, Math.Min(1e300, 2 * sizes.Mean / level)));
    }

    /// <summary>The share of a law's jobs that lie in the band.</summary>
    internal double ShareOf(JobSizes law) => law.Tail(Above) - law.Tail(UpTo);

    /// <summary>The interval of a law that the band holds. A share too small to tell from the rounding of the tail is refused.</summary>
    internal SizeInterval Of(JobSizes law) => Interval(law) is var interval && interval.Mass > Math.Max(1e-250, 1e-12 * law.Tail(Above))
        ? interval
        : throw new InvalidInputException(
            $"The band of sizes above {Require.Show(Above)}{(double.IsFinite(UpTo) ? $" and up to {Require.Show(UpTo)}" : "")} holds "
            + $"{(interval.Mass > 0 || (double.IsInfinity(law.Greatest) && Above > law.Mean) ? "too few jobs to tell apart" : "no job")}. The sizes run from {Require.Show(law.Least)} to "
            + $"{Require.Show(law.Greatest)}, with the mean {Require.Show(law.Mean)}.");

    private SizeInterval Interval(JobSizes law) => Require.NotNegative(Above, "lower end of a band of sizes") < UpTo
        ? new SizeInterval(law, Above, UpTo)
        : throw new InvalidInputException(
            $"The band of sizes is empty: its lower end, {Require.Show(Above)}, must lie below its upper end, {Require.Show(UpTo)}.");
}
