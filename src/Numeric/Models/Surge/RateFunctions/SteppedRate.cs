using static System.FormattableString;

namespace PsSymbolic.Numeric;

/// <summary>A rate that is constant from each start to the next, and keeps its last value.</summary>
internal sealed class SteppedRate(double[] starts, double[] rates, double knownUntil, RateGap[] gaps) : RateFunction
{
    private const double GapFactor = 1.5;

    private readonly RatePiece?[] _pieces = new RatePiece?[starts.Length];

    public override IReadOnlyList<RateGap> Gaps { get; } = Array.AsReadOnly(gaps);

    public override double KnownUntil => knownUntil;

    internal override double? ConstantValue => rates.Length == 1 ? rates[0] : null;

    /// <summary>From the events in each interval, or those per unit time if they <paramref name="areRates"/>.</summary>
    public static SteppedRate Create(IReadOnlyList<double> starts, IReadOnlyList<double> counts, bool areRates = false)
    {
        double[] steps = Steps(starts, counts);
        double usual = steps.Order().ElementAt((steps.Length - 1) / 2);
        bool EndsInGap(int row) => row < steps.Length && steps[row] > GapFactor * usual;
        double RateOf(int row) => counts[row] / (areRates ? 1 : row == steps.Length || EndsInGap(row) ? usual : steps[row]);

        List<double> times = [], rates = [];
        List<RateGap> gaps = [];
        for (int row = 0; row < starts.Count; row++)
        {
            times.Add(starts[row] - starts[0]);
            rates.Add(RateOf(row));
            if (EndsInGap(row))
            {
                gaps.Add(new(times[^1] + usual, starts[row + 1] - starts[0], (RateOf(row) + RateOf(row + 1)) / 2));
                times.Add(gaps[^1].Start);
                rates.Add(gaps[^1].Rate);
            }
        }

        return new([.. times], [.. rates], times[^1] + usual, [.. gaps]);
    }

    internal override RatePiece PieceAt(double time, CancellationToken cancellation = default)
    {
        int found = Array.BinarySearch(starts, time), index = found >= 0 ? found : ~found - 1;
        double end = index + 1 < starts.Length ? starts[index + 1] : double.PositiveInfinity;
        return _pieces[index] ??= new(Chebyshev.Constant(starts[index], end, rates[index]), Estimate.Epsilon / 2 * rates[index]);
    }

    private static double[] Steps(IReadOnlyList<double> starts, IReadOnlyList<double> counts)
    {
        ArgumentNullException.ThrowIfNull(starts);
        ArgumentNullException.ThrowIfNull(counts);
        if (starts.Count != counts.Count || starts.Count < 2)
        {
            throw new InvalidInputException(
                $"There are {starts.Count} start times and {counts.Count} counts. Give a count for each of at least two intervals.");
        }

        var steps = new double[starts.Count - 1];
        for (int row = 0; row < starts.Count; row++)
        {
            if (!(counts[row] >= 0) || !double.IsFinite(counts[row] + starts[row]))
            {
                throw new InvalidInputException(
                    Invariant($"Interval {row + 1} has the count {counts[row]} at {starts[row]}. ")
                    + "Both must be finite, and a count cannot be negative.");
            }

            if (row > 0 && !((steps[row - 1] = starts[row] - starts[row - 1]) > 0))
            {
                throw new InvalidInputException(
                    $"The timestamps are out of order: interval {row + 1} does not start after interval {row}. " +
                    "Sort them, and merge repeats.");
            }
        }

        return steps;
    }
}
