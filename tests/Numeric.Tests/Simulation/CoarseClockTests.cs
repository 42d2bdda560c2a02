namespace PsSymbolic.Numeric.Tests;

public class CoarseClockTests
{
    [Theory]
    [InlineData(1, new[] { 0.0, 0, 1, 2, 2, 5 })]
    [InlineData(1, new[] { 0.0, 0, 36, 39, 157 })]
    [InlineData(60, new[] { 0.0, 0, 60, 300, 900 })]
    [InlineData(1e-3, new[] { 0, 0, 0.037, 0.452, 3.001 })]
    [InlineData(2.999, new[] { 0, 0, 3, 5.999, 9, 9, 15 })]
    public void The_tick_is_found_in_dense_and_in_sparse_traffic(double tick, double[] times) =>
        Assert.Equal(tick, CoarseClock.Of(times)!.Tick, 1e-12);

    [Fact]
    public void Times_without_ties_or_without_steps_show_no_clock()
    {
        Assert.Null(CoarseClock.Of([0, 1, 2]));
        Assert.Null(CoarseClock.Of([4, 4, 4]));
        Assert.Throws<InvalidInputException>(() => CoarseClock.Of([0, 2, 1]));
    }

    [Fact]
    public void Spread_arrivals_ascend_and_lie_evenly_in_their_own_ticks()
    {
        double[] times = [.. Enumerable.Range(0, 10_000).Select(job => 5.0 * (job / 4))];
        CoarseClock clock = CoarseClock.Of(times)!;
        double[] spread = clock.Spread(times, seed: 3), offsets = [.. spread.Zip(times, (after, before) => (after - before) / 5)];
        Assert.Equal(new CoarseClock(5, 0.75), clock);
        Assert.Equal(spread.Order(), spread);
        Assert.All(offsets, offset => Assert.InRange(offset, 0, 1));
        Assert.Equal(1.0 / 2, offsets.Average(), 0.01);
        Assert.Equal(1.0 / 3, offsets.Average(offset => offset * offset), 0.01);
    }
}
