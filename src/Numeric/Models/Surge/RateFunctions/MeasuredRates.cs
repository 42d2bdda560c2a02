namespace PsSymbolic.Numeric;

/// <summary>Rates from what a monitoring system records. For a count in each interval, see <see cref="RateFunction.FromCounts"/>.</summary>
public static class MeasuredRates
{
    /// <summary>A rate that holds from each start to the next. The clock and the gaps are as for counts.</summary>
    /// <param name="starts">When each interval starts, ascending; at least two.</param>
    /// <param name="rates">The events per unit time in each.</param>
    /// <exception cref="InvalidInputException">The starts are out of order, or a rate is negative.</exception>
    public static RateFunction FromRates(IReadOnlyList<double> starts, IReadOnlyList<double> rates) =>
        SteppedRate.Create(starts, rates, areRates: true);

    /// <summary>
    /// A rate from a counter of all events so far. Its rise between two readings is spread evenly between them, so it has no gaps.
    /// A reading below the one before it is taken to count from a restart at 0. The clock is 0 at the first reading.
    /// </summary>
    /// <param name="times">When the counter was read, ascending.</param>
    /// <param name="readings">What it showed, or NaN where that is unknown. The first known rate holds from the first time.</param>
    /// <exception cref="InvalidInputException">The times are out of order, a reading is negative, or fewer than two are known.</exception>
    public static RateFunction FromCounter(IReadOnlyList<double> times, IReadOnlyList<double> readings)
    {
        // Counts must meet the same conditions.
        _ = RateFunction.FromCounts(times, [.. readings.Select(reading => double.IsNaN(reading) ? 0 : reading)]);
        int[] known = [.. Enumerable.Range(0, times.Count).Where(row => !double.IsNaN(readings[row]))];
        if (known.Length < 2)
        {
            throw new InvalidInputException("A counter needs at least two known readings.");
        }

        double[] starts = new double[known.Length - 1], rates = new double[starts.Length];
        for (int i = 0; i < starts.Length; i++)
        {
            (int from, int to) = (known[i], known[i + 1]);
            double rise = readings[to] - (readings[to] < readings[from] ? 0 : readings[from]);
            (starts[i], rates[i]) = (i == 0 ? 0 : times[from] - times[0], Require.NotNegative(rise / (times[to] - times[from]), "rate"));
        }

        return new SteppedRate(starts, rates, times[known[^1]] - times[0], []);
    }
}
