using static PsSymbolic.Numeric.Tests.Check;

namespace PsSymbolic.Numeric.Tests;

public class ThroughputTests
{
    private static Throughput Rates(string law, double load, double capacity = 1, double? tolerance = null)
    {
        var sizes = JobSizes.Parse(law);
        return new Throughput(new ProcessorSharing(load * capacity / sizes.Mean, sizes, capacity) { Tolerance = tolerance });
    }

    [Fact]
    public void The_averages_match_the_paper()
    {
        // Chen and Jordan's (3) and (6), and their (14) by quadrature.
        Throughput rates = Rates("exp(mean=2)", 0.8, 10);
        Holds(2.5 * Math.Log(5), rates.TimeAverage, 1e-13);
        Holds(2, rates.WeightedAverage, 1e-13);
        Holds(3.79723735, rates.JobAverage(), 1e-8, 1e-8);
        Holds(0.371977973, Rates("det(1)", 0.8).JobAverage(), 1e-9, 1e-9);
    }

    [Fact]
    public void The_averages_are_in_strict_order()
    {
        var random = new Random(3);
        string[] laws =
        [
            "exp(mean=3)", "det(1e-9)", "erlang(k=3,mean=1e9)", "hyperexp(mean=1,cv=4)", "uniform(min=1,max=5)",
            "pareto(shape=1.5,min=1)", "weibull(shape=0.5,scale=1)", "mix(0.9:det(1),0.1:det(30))",
        ];
        foreach (string law in laws)
        {
            double load = 1 / (1 + Math.Pow(10, 5 * random.NextDouble() - 3));
            Throughput rates = Rates(law, load, Math.Pow(10, random.Next(-12, 13)), 1e-6);
            Estimate time = rates.TimeAverage, job = rates.JobAverage(), weighted = rates.WeightedAverage;
            Assert.True(
                time.Value > job.Value + job.Error && job.Value - job.Error > weighted.Value,
                $"{law} at {load}: {time}, {job}, {weighted}");
        }
    }

    [Fact]
    public void A_tiny_job_gets_the_time_average_and_a_huge_one_the_weighted_average()
    {
        Throughput rates = Rates("lognormal(mean=1,cv=2)", 0.6);
        Holds(rates.TimeAverage.Value, rates.JobAverage(1e-9), 1e-9, 1e-9);
        Holds(rates.WeightedAverage.Value, rates.JobAverage(1e10), 1e-9, 1e-9);
    }

    // From the delay equation of the transform, solved by collocation between the multiples of the least size.
    [Fact]
    public void The_job_average_of_samples_has_nine_digits() =>
        Holds(0.3774567081142699, new Throughput(new(0.8 / 3, JobSizes.FromSamples(1, 1, 3, 7))).JobAverage(), 0.38e-9, 1e-11);

    [Fact]
    public void The_job_average_matches_the_inverted_tail()
    {
        // E(u/V) = 1 − ∫ u P(V > t)/t² dt from u on; the tail is smooth between the multiples of u.
        var queue = new ProcessorSharing(0.2, JobSizes.Exponential(1));
        TimeDistribution sojourn = queue.Sojourn(0.7);
        double lost =
            Enumerable.Range(1, 12).Sum(k => GaussRule.Of(6).Integrate(t => 0.7 * sojourn.Tail(t).Value / (t * t), 0.7 * k, 0.7 * (k + 1)));
        Holds(1 - lost, new Throughput(queue).JobAverage(0.7), 1e-9, 1e-7);
    }

    [Fact]
    public void Closed_forms_keep_their_digits_at_extreme_loads()
    {
        Holds(1 - 0.5e-9, Rates("det(1)", 1e-9).TimeAverage, 1e-13, 1e-18);
        Holds(1, Rates("det(1)", 1e-9).MarginalCapacity(RateAverage.Time), 1e-12, 1e-17);
        Holds(1.0 / (1 << 30), Rates("det(1)", 1 - 1.0 / (1 << 30)).RateTail(1), 1e-14);
    }

    [Fact]
    public void The_tail_steps_where_one_more_job_fits()
    {
        Throughput rates = Rates("exp(mean=1)", 0.8, 0.3);
        Holds(1 - 0.512, rates.RateTail(0.1), 1e-13);
        Holds(1 - 0.64, rates.RateTail(0.1001), 1e-13);
        Holds(1 - Math.Pow(0.8, 2.5), rates.InterpolatedRateTail(0.12), 1e-13);
        Assert.Equal((0, 0, 1), (rates.RateTail(0.31).Value, rates.InterpolatedRateTail(0.31).Value, rates.RateTail(1e-300).Value));
    }

    [Fact]
    public void There_are_no_rates_without_a_steady_state() => Assert.Throws<NotComputableException>(() => Rates("det(1)", 1));
}
