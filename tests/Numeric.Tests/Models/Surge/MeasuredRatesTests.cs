namespace PsSymbolic.Numeric.Tests;

public class MeasuredRatesTests
{
    [Fact]
    public void A_rate_holds_for_its_interval_and_a_gap_gets_the_mean_of_its_sides()
    {
        RateFunction rate = MeasuredRates.FromRates([100, 110, 122, 160, 170], [1, 2, 3, 7, 4]);
        Assert.Equal([1.0, 2, 3, 5, 7, 4], ((double[])[0, 21, 22, 40, 60, 75]).Select(time => rate.At(time)));
        Assert.Equal((new RateGap(32, 60, 5), 80), (Assert.Single(rate.Gaps), rate.KnownUntil));
    }

    [Fact]
    public void A_counter_keeps_every_event_whatever_its_steps_and_restarts()
    {
        var random = new Random(2);
        double[] times = new double[200], readings = new double[200], events = new double[200];
        (times[0], readings[0]) = (50, 1e6);
        for (int row = 1; row < times.Length; row++)
        {
            int more = random.Next(100);
            (times[row], events[row]) = (times[row - 1] + random.Next(1, 60), events[row - 1] + more);
            readings[row] = (row % 50 == 0 ? 0 : readings[row - 1]) + more;
        }

        RateFunction rate = MeasuredRates.FromCounter(times, readings);
        Assert.All(Enumerable.Range(0, times.Length), row => Assert.Equal(events[row], rate.Integral(0, times[row] - 50).Value, 1e-8));
        Assert.Equal((0, times[^1] - 50), (rate.Gaps.Count, rate.KnownUntil));
    }

    [Fact]
    public void Too_few_known_readings_or_a_negative_rate_are_refused()
    {
        Assert.Throws<InvalidInputException>(() => MeasuredRates.FromCounter([0, 1], [5, double.NaN]));
        Assert.Throws<InvalidInputException>(() => MeasuredRates.FromRates([0, 1], [5, -1]));
    }
}
