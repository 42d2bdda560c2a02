using static PsSymbolic.Numeric.Tests.Check;
using static PsSymbolic.Numeric.Tests.GivenSizeTests;

namespace PsSymbolic.Numeric.Tests;

public class RandomJobTests
{
    private static readonly JobSizes Table = JobSizes.FromCdf([0, 0.05, 0.2, 1, 4, 30], [0, 0.3, 0.6, 0.85, 0.98, 1], Interpolation.Linear);

    [Fact]
    public void Exponential_sizes_match_the_Markov_chain()
    {
        var random = new Random(1);
        for (int i = 0; i < 40; i++)
        {
            double load = 0.02 + 0.88 * random.NextDouble(), time = Math.Exp(6 * random.NextDouble() - 3);
            int? found = i % 2 == 0 ? null : random.Next(12);
            ProcessorSharing queue = Queue("exp(mean=1)", load);
            Holds(SharingChain.Tail(load, found, time), (found is { } n ? queue.SojournFinding(n) : queue.Sojourn()).Tail(time), 1e-9,
                doubt: 1e-13);
        }
    }

    [Theory]
    [InlineData(0.5, 200)]
    [InlineData(0.05, 40)]
    public void Far_tails_keep_four_digits(double load, double time)
    {
        double tail = SharingChain.Tail(load, null, time);
        Assert.InRange(tail, 1e-15, 1e-12);
        Holds(tail, Queue("exp(mean=1)", load).Sojourn().Tail(time), 1e-4 * tail, doubt: 1e-10 * tail);
    }

    [Fact]
    public void Jobs_found_in_overload_match_the_Markov_chain()
    {
        TimeDistribution sojourn = Queue("exp(mean=1)", 1.5).SojournFinding(3);
        Holds(SharingChain.Tail(1.5, 3, 11.5), sojourn.Tail(11.5), 1e-9, doubt: 1e-13);

        // Sengupta and Jagerman's mean, (n + 2)/(2 − ρ).
        Holds(10, sojourn.Mean(), 1e-8);
        Assert.Equal(double.PositiveInfinity, sojourn.Variance().Value);
    }

    [Fact]
    public void The_variance_for_exponential_sizes_is_known() =>
        Holds((2 + 0.8) / ((2 - 0.8) * 0.2 * 0.2), Queue("exp(mean=1)", 0.8).Sojourn().Variance(), 1e-9 * 58, doubt: 1e-13);

    // From nested Euler inversions with plain quadrature over the sizes.
    [Theory]
    [InlineData("lognormal(mu=-0.5, sigma=1)", 0.0439081792)]
    [InlineData("pareto(shape=2.5, min=0.6)", 0.023021881)]
    [InlineData("weibull(shape=0.5, scale=0.5)", 0.0586775423)]
    [InlineData("lomax(shape=1.5, scale=1)", 0.0893900422)]
    [InlineData("uniform(min=0.5, max=1.5)", 0.0160111175)]
    public void Named_laws_match_nested_inversion(string law, double tail) =>
        Holds(tail, Queue(law, 0.8, 1e-7).Sojourn().Tail(20), 1e-7, doubt: 2e-9);

    [Fact]
    public void A_table_gives_the_mixture_of_its_sizes_tails_even_at_a_knot()
    {
        const double Time = 0.2;
        var queue = new ProcessorSharing(0.15 / Table.Mean, Table);
        double[] breaks = [0, .. Enumerable.Range(1, 7).Select(k => Time / k).Order()];
        double Weighted(double size) => queue.Sojourn(size).Tail(Time).Value * Table.Density(size);
        double mixed = breaks.Zip(breaks[1..], (from, to) => GaussRule.Of(16).Integrate(Weighted, from, to)).Sum();
        Holds(mixed + Table.Tail(Time), queue.Sojourn().Tail(Time), 1e-6, doubt: 5e-7);
    }

    [Fact]
    public void Samples_match_the_simulator_at_their_atoms()
    {
        JobSizes sizes = JobSizes.FromSamples(Enumerable.Range(0, 300).Select(i => 1.0 + i * i % 23));
        var queue = new ProcessorSharing(0.6 / sizes.Mean, sizes);
        double[] times = [3.5, 4, 19.5, 20, 80];
        SimulatedTimes simulated = queue.Simulate(new() { Jobs = 2_000_000, TailTimes = times }).Sojourn;
        TimeDistribution sojourn = queue.Sojourn();
        Assert.All(times, time => Agrees(sojourn.Tail(time), simulated.Tail(time)));
        Agrees(sojourn.Variance(), simulated.Variance());
        Agrees(sojourn.Moment(3), simulated.Moment(3));
        Assert.Equal(sojourn.Atom(4).Value, sojourn.Tail(4 - 1e-9).Value - sojourn.Tail(4).Value, 1e-7);
    }

    [Fact]
    public void A_million_samples_give_the_percentile_of_their_law()
    {
        JobSizes law = JobSizes.Exponential(mean: 1);
        JobSizes samples = JobSizes.FromSamples(Enumerable.Range(0, 1_000_000).Select(i => -Math.Log(1 - (i + 0.5) / 1e6)));
        Holds(new ProcessorSharing(0.8, law).Sojourn().Quantile(0.99).Value, new ProcessorSharing(0.8, samples).Sojourn().Quantile(0.99),
            0.05, doubt: 2e-3);
    }

    [Theory]
    [InlineData("pareto(shape=2.5, min=1)", 2, 3)]
    [InlineData("lomax(shape=2, scale=1)", 1, 2)]
    public void A_moment_is_finite_exactly_when_that_of_the_size_is(string law, int finite, int infinite)
    {
        TimeDistribution sojourn = Queue(law, 0.7).Sojourn();
        Assert.False(sojourn.Moment(finite).MissesTolerance);
        Assert.True(double.IsFinite(sojourn.Moment(finite).Value));
        Assert.Equal(double.PositiveInfinity, sojourn.Moment(infinite).Value);
    }

    [Fact]
    public void No_tail_rises_and_quantiles_invert_it()
    {
        TimeDistribution sojourn = new ProcessorSharing(0.8 / Table.Mean, Table).Sojourn();
        double[] tails = [.. Enumerable.Range(-8, 20).Select(k => sojourn.Tail(Math.Pow(1.7, k)).Value)];
        Assert.Equal(tails.OrderDescending(), tails);
        Assert.Equal(0.01, sojourn.Tail(sojourn.Quantile(0.99).Value).Value, 1e-6);
    }

    [Fact]
    public void Answers_do_not_depend_on_the_order_or_the_thread_that_asks()
    {
        double[] times = [0.3, 0.31, 2, 2.2, 9, 40];
        Estimate[] alone = [.. times.Select(time => Queue("gamma(shape=0.7, mean=1)", 0.7).Sojourn().Tail(time))];
        TimeDistribution shared = Queue("gamma(shape=0.7, mean=1)", 0.7).Sojourn();
        Assert.Equal(alone, times.Reverse().AsParallel().AsOrdered().Select(time => shared.Tail(time)).Reverse());
    }

    [Fact]
    public void Long_work_stops_when_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(
            () => Queue("weibull(shape=0.5, scale=1)", 0.9).Sojourn().Quantile(0.99, new CancellationToken(true)));

    [Fact]
    public void What_has_no_answer_is_refused_by_name()
    {
        Assert.Contains("load is 1,", Assert.Throws<NotComputableException>(() => Queue("exp(mean=49)", 1).Sojourn()).Message);
        Assert.Contains("arrival rate", Assert.Throws<InvalidInputException>(() => Queue("exp(mean=1)", double.NaN)).Message);
        TimeDistribution sojourn = Queue("exp(mean=1)", 0.5).Sojourn();
        Assert.Contains("time", Assert.Throws<InvalidInputException>(() => sojourn.Tail(-1)).Message);
        Assert.Contains("between 0 and 1", Assert.Throws<InvalidInputException>(() => sojourn.Quantile(1)).Message);
        Assert.Contains("limit", Assert.Throws<LimitExceededException>(() => sojourn.Moment(41)).Message);
    }
}
