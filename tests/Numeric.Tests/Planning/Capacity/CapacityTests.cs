using static PsSymbolic.Numeric.Tests.Check;

namespace PsSymbolic.Numeric.Tests;

public class CapacityTests
{
    private static readonly JobSizes Unit = JobSizes.Exponential(1);

    [Fact]
    public void The_capacity_for_a_mean_rate_solves_the_papers_equation()
    {
        MeanRatePlan plan = new MeanRateTarget(2).Plan(4, JobSizes.Exponential(2));
        Holds(8.74203884, plan.Capacity, 1e-12, 1e-8);
        Holds(0.519735311, plan.Marginal, 1e-12, 1e-9);
        Holds(2, plan.TimeAverage, 1e-11);
    }

    [Fact]
    public void The_spare_capacity_falls_from_the_offered_work_to_half_of_it()
    {
        // Chen and Jordan's Theorem 3.
        double last = 1;
        foreach (double rate in (double[])[1e-9, 1e-3, 0.1, 1, 10, 1e3, 1e5])
        {
            double excess = new MeanRateTarget(rate).LeastCapacity(1, Unit).Value - rate;
            Assert.True(excess < last && excess > 0.5, $"{excess} at {rate}");
            last = excess;
        }
    }

    [Theory]
    [InlineData(RateAverage.Time)]
    [InlineData(RateAverage.Job)]
    [InlineData(RateAverage.Weighted)]
    public void The_marginal_capacity_is_the_slope_and_the_highest_arrival_rate_the_inverse(RateAverage average)
    {
        var sizes = JobSizes.Deterministic(2);
        double Capacity(double rate) => new MeanRateTarget(rate, average).LeastCapacity(3, sizes).Value;
        MeanRatePlan plan = new MeanRateTarget(1, average).Plan(3, sizes);
        Holds((Capacity(1.001) - Capacity(0.999)) / 0.002, plan.Marginal, 1e-5, 1e-7);
        Holds(3, new MeanRateTarget(1, average).HighestArrivalRate(plan.Capacity.Value, sizes), 1e-8, plan.Capacity.Error);
    }

    [Fact]
    public void The_capacity_for_a_rate_is_the_least_over_all_numbers_of_jobs()
    {
        var random = new Random(8);
        for (int i = 0; i < 100; i++)
        {
            double work = Math.Pow(10, random.Next(-12, 13)), rate = work * Math.Pow(10, 4 * random.NextDouble() - 2.5);
            double miss = Math.Pow(2, -random.Next(1, 30));
            double least = Enumerable.Range(1, 2000).Min(jobs => Math.Max(jobs * rate, work * Math.Pow(miss, -1.0 / jobs)));
            var target = new RateTarget(rate, 1 - miss);
            Holds(least, target.LeastCapacity(work, Unit), 1e-7 * least);
            Assert.InRange(target.Interpolated(work, Unit).Capacity.Value, 0, least * (1 + 1e-7));
            Assert.InRange(target.HighestArrivalRate(least, Unit).Value, work * (1 - 1e-7), least);
        }
    }

    [Fact]
    public void The_interpolated_capacity_breaks_its_promise()
    {
        InterpolatedPlan Plan(double rate, double probability) => new RateTarget(rate, probability).Interpolated(1, Unit);
        InterpolatedPlan plan = Plan(1, 0.95);
        Assert.Equal(
            (2.855, 0.877, CapacityLimit.Probability),
            (Math.Round(plan.Capacity.Value, 3), Math.Round(plan.Delivered.Value, 3), plan.Limit));
        Holds((Plan(1, 0.950001).Capacity.Value - Plan(1, 0.949999).Capacity.Value) / 2e-6, plan.MarginalProbability, 1e-10, 1e-7);
        Holds((Plan(1.00001, 0.95).Capacity.Value - Plan(0.99999, 0.95).Capacity.Value) / 2e-5, plan.MarginalRate, 1e-10, 1e-8);

        plan = Plan(30, 0.9);
        Assert.Equal(
            (30, 0, 1, CapacityLimit.Rate), (plan.Capacity.Value, plan.MarginalProbability.Value, plan.MarginalRate.Value, plan.Limit));
    }

    [Fact]
    public void First_come_first_served_has_the_exponential_sojourn_time_of_the_textbook()
    {
        var target = new PercentileTarget(0.999, 2e-3) { Discipline = Discipline.FirstComeFirstServed };
        Holds(5e6 + 1e3 * Math.Log(1000) / 2e-3, target.LeastCapacity(5e3, JobSizes.Exponential(1e3)), 1);
        Holds(1e4 - Math.Log(1000) / 2e-3, target.HighestArrivalRate(1e7, JobSizes.Exponential(1e3)), 1e-3);
    }

    [Theory]
    [InlineData(Discipline.ProcessorSharing, "exp(mean=5)", 0.8, null, 0.99)]
    [InlineData(Discipline.ProcessorSharing, "pareto(shape=1.5,min=1)", 0.5, null, 0.9)]
    [InlineData(Discipline.ProcessorSharing, "erlang(k=2,mean=1)", 0.95, 3.0, 0.999)]
    [InlineData(Discipline.ForegroundBackground, "uniform(min=0,max=2)", 0.5, null, 0.9)]
    [InlineData(Discipline.ForegroundBackground, "exp(mean=1)", 1.5, 0.5, 0.95)]
    [InlineData(Discipline.FirstComeFirstServed, "lognormal(mean=1,cv=2)", 0.6, null, 0.99)]
    public void A_queues_own_percentile_gives_back_its_capacity_and_arrival_rate(
        Discipline discipline, string law, double load, double? size, double share)
    {
        var sizes = JobSizes.Parse(law);
        var queue = QueueModel.Create(discipline, load * 7 / sizes.Mean, sizes, 7);
        Estimate within = (size is { } given ? queue.Sojourn(given) : queue.Sojourn()).Quantile(share);
        var target = new PercentileTarget(share, within.Value) { Discipline = discipline, Size = size };
        double doubt = 3 * within.Error / within.Value;
        Holds(7, target.LeastCapacity(queue.ArrivalRate, sizes), 1e-3, 7 * doubt);
        Holds(queue.ArrivalRate, target.HighestArrivalRate(7, sizes), 1e-3, queue.ArrivalRate * doubt);
    }

    [Fact]
    public void The_capacity_lands_on_a_jump_of_the_tail()
    {
        // At a light load nearly every job is alone, so the time that it needs alone decides.
        Holds(0.5, new PercentileTarget(0.9, 2).LeastCapacity(1e-3, JobSizes.Deterministic(1)), 1e-13);

        // A tiny job takes a whole multiple of its size: at most 3 with the probability 1 − ρ³, which is 0.963 at a capacity of 3.
        Holds(3, new PercentileTarget(0.95, 1e-6) { Size = 1e-6 }.LeastCapacity(1, Unit), 1e-9);
    }

    [Fact]
    public void A_dense_run_of_jumps_is_not_walked_one_by_one()
    {
        int evaluations = 0;
        Estimate Stairs(double slack)
        {
            evaluations++;
            return new Estimate(Math.Exp(-Math.Pow(Math.Floor(1e6 * slack) / 1.3e6, 40)), 0, "");
        }

        var search = new ThresholdSearch(Stairs, slack => slack, Math.Exp(-1.0000001))
        {
            Precision = 1e-11,
            JumpBetween = (low, _) => Math.Ceiling(1e6 * low) / 1e6 * (1 + 1e-15),
        };
        Holds(1.300001, search.Run(0.3, "").Answer, 1e-9);
        Assert.InRange(evaluations, 1, 100);
    }

    [Fact]
    public void Exponential_sizes_in_order_of_arrival_need_the_textbook_capacity_in_any_units()
    {
        // The sojourn time is exponential, and its rate is the spare capacity over the mean size.
        var random = new Random(21);
        for (int i = 0; i < 12; i++)
        {
            double size = Math.Pow(10, random.Next(-12, 13)), capacity = Math.Pow(10, random.Next(-12, 13));
            double load = 1 / (1 + Math.Pow(10, 10 * random.NextDouble() - 4)), tail = Math.Pow(2, -random.Next(1, 20));
            var target = new PercentileTarget(1 - tail, -Math.Log(tail) * size / capacity / (1 - load))
            {
                Discipline = Discipline.FirstComeFirstServed,
            };
            Holds(capacity, target.LeastCapacity(load * capacity / size, JobSizes.Exponential(size)), 1e-7 * capacity);
        }
    }

    [Theory]
    [InlineData(Discipline.ShortestRemainingTime, 1.5)]
    [InlineData(Discipline.LastComeFirstServed, 0.5)]
    public void Any_discipline_s_percentile_gives_back_its_load(Discipline discipline, double load)
    {
        JobSizes sizes = JobSizes.Exponential(1);
        double p90 = QueueModel.AtLoad(discipline, load, sizes, tolerance: 1e-7).Sojourn(size: 1).Quantile(0.9).Value;
        var target = new PercentileTarget(0.9, p90) { Size = 1, Discipline = discipline, Tolerance = 1e-6 };
        Check.Holds(load, target.HighestArrivalRate(capacity: 1, sizes), 1e-4, 1e-5);
        Check.Holds(1, target.LeastCapacity(arrivalRate: load, sizes), 1e-4, 1e-5);
    }

    [Fact]
    public void A_target_that_nothing_meets_is_refused_with_its_bound()
    {
        static string Refusal(ServiceTarget target) =>
            Assert.Throws<NotComputableException>(() => target.HighestArrivalRate(2, Unit)).Message;
        Assert.Contains("2.302585093", Refusal(new PercentileTarget(0.99, 2)), StringComparison.Ordinal);
        Assert.Contains("capacity, 2,", Refusal(new MeanRateTarget(2)), StringComparison.Ordinal);
        Assert.Contains("capacity, 2,", Refusal(new RateTarget(3, 0.5)), StringComparison.Ordinal);
        Assert.Throws<InvalidInputException>(() => new RateTarget(1, 1));
        Assert.Throws<LimitExceededException>(() => new RateTarget(1e-18, 0.5).Interpolated(1, Unit));
        Assert.Throws<LimitExceededException>(() => new MeanRateTarget(1e-18).Plan(1, Unit));
    }
}
