namespace PsSymbolic.Numeric.Tests;

public class BandTests
{
    private static readonly JobSizes Exponential = JobSizes.Exponential(1);
    private static readonly JobSizes Table = JobSizes.FromCdf([0, 10, 50, 400], [0, 0.5, 0.9, 1]);

    public static TheoryData<Discipline> Disciplines => [.. Enum.GetValues<Discipline>()];

    [Theory]
    [MemberData(nameof(Disciplines))]
    public void Bands_and_slowdowns_agree_with_a_replay(Discipline discipline)
    {
        foreach (JobSizes law in (JobSizes[])[Table, JobSizes.FromSamples([4.0, 4, 9, 20, 20, 45, 130])])
        {
            QueueModel queue = QueueModel.AtLoad(discipline, 0.6, law, capacity: 20, tolerance: 1e-3);
            var band = new SizeBand(4, 45);
            (double Size, double Time)[] jobs = Replay(queue, band);
            (TimeDistribution sojourn, TimeDistribution slowdown) = (queue.SojournIn(band), queue.SlowdownIn(band));
            double p90 = slowdown.Quantile(0.9).Value;
            Check.Agrees(sojourn.Mean(), Mean(jobs, job => job.Time));
            Check.Agrees(sojourn.Tail(1.7), Mean(jobs, job => job.Time > 1.7 ? 1 : 0));
            Check.Agrees(slowdown.Mean(), Mean(jobs, job => 20 * job.Time / job.Size));
            Check.Agrees(slowdown.Atom(1), Mean(jobs, job => 20 * job.Time / job.Size < 1 + 1e-7 ? 1 : 0));
            Check.Agrees(slowdown.Tail(p90), Mean(jobs, job => 20 * job.Time / job.Size > p90 * (1 + 1e-7) ? 1 : 0));
            Assert.InRange(0.1, slowdown.Tail(p90).Value - 2e-3, slowdown.Tail(0.99 * p90).Value + 2e-3);
        }
    }

    [Theory]
    [InlineData(Discipline.ForegroundBackground)]
    [InlineData(Discipline.ShortestRemainingTime)]
    public void Small_jobs_have_an_answer_in_overload(Discipline discipline)
    {
        QueueModel queue = QueueModel.AtLoad(discipline, 1.5, Exponential, tolerance: 1e-3);
        var band = new SizeBand(0.1, 0.6);
        (double Size, double Time)[] jobs = Replay(queue, band);
        Check.Agrees(queue.SojournIn(band).Mean(), Mean(jobs, job => job.Time));
        Check.Agrees(queue.SlowdownIn(band).Tail(1.5), Mean(jobs, job => job.Time > 1.5 * job.Size ? 1 : 0));
        Assert.Throws<NotComputableException>(() => queue.SlowdownIn(new SizeBand(0.1, 5)));
        Assert.Throws<NotComputableException>(() => queue.SojournIn(new SizeBand(0.1)));
    }

    [Theory]
    [InlineData("exp(mean=1)")]
    [InlineData("pareto(shape=1.2, min=1)")]
    [InlineData("weibull(shape=0.4, scale=1)")]
    public void The_mean_slowdown_under_ps_is_the_same_for_all(string law)
    {
        QueueModel queue = QueueModel.AtLoad(Discipline.ProcessorSharing, 0.8, JobSizes.Parse(law));
        Assert.All([SizeBand.All, new(1.5, 2), new(3)], band => Check.Holds(5, queue.SlowdownIn(band).Mean(), 1e-9));
    }

    [Fact]
    public void The_fcfs_slowdown_for_exponential_sizes_has_its_closed_form()
    {
        // P(W > (x − 1)S) = ρ/(1 + (1 − ρ)(x − 1)).
        TimeDistribution slowdown = new FirstComeFirstServed(0.6, Exponential).Slowdown();
        Assert.All([1, 3, 1000.0], x => Check.Meets(0.6 / (1 + (0.4 * (x - 1))), slowdown.Tail(x)));
        Assert.All([1, 3, 1000.0], x => Check.Meets(0.24 / Math.Pow(1 + (0.4 * (x - 1)), 2), slowdown.Density(x)));
        Check.Meets(0.4, slowdown.Atom(1));
        Check.Holds(1, slowdown.Quantile(0.3), 1e-12);
        Check.Holds(148.5, slowdown.Quantile(0.99), 1e-3);
    }

    [Theory]
    [InlineData("exp(mean=1)", double.PositiveInfinity)]
    [InlineData("uniform(min=0, max=2)", double.PositiveInfinity)]
    [InlineData("weibull(shape=0.9, scale=1)", double.PositiveInfinity)]
    [InlineData("mix(0.000001: exp(mean=1), 0.999999: erlang(k=4, mean=1))", double.PositiveInfinity)]
    [InlineData("gamma(shape=1.05, mean=1)", 21)]
    [InlineData("erlang(k=2, mean=1)", 2)]
    [InlineData("lognormal(mean=1, cv=3)", 10)]
    public void The_mean_fcfs_slowdown_is_finite_only_if_one_over_the_size_has_a_mean(string law, double inverseMean)
    {
        QueueModel queue = QueueModel.AtLoad(Discipline.FirstComeFirstServed, 0.01, JobSizes.Parse(law));
        double wait = queue.ArrivalRate * queue.Sizes.Moment(2) / (2 * 0.99);
        Estimate mean = queue.Slowdown().Mean();
        Assert.Equal(double.IsFinite(inverseMean), double.IsFinite(mean.Value));
        Check.Meets(double.IsFinite(inverseMean) ? 1 + (wait * inverseMean) : 0, double.IsFinite(inverseMean) ? mean : default);
    }

    [Fact]
    public void The_lcfs_slowdown_has_a_variance_only_away_from_size_0()
    {
        // Var(T/u) = λ E S²/((1 − ρ)³ u), and E 1/S is 2 for these Erlang sizes.
        Check.Meets(2, new LastComeFirstServed(0.5, Exponential).Slowdown().Mean());
        Assert.Equal(double.PositiveInfinity, new LastComeFirstServed(1e-4, Exponential).Slowdown().Variance().Value);
        Check.Meets(0.5 * 1.5 * 8 * 2, new LastComeFirstServed(0.5, JobSizes.Parse("erlang(k=2, mean=1)")).Slowdown().Variance());
    }

    [Fact]
    public void A_ps_slowdown_s_quantile_lands_on_a_whole_number()
    {
        // A tiny job's slowdown is 1 more than the jobs that it finds.
        Estimate median = new ProcessorSharing(0.8, Exponential) { Tolerance = 1e-4 }.SlowdownIn(new SizeBand(0, 1e-3)).Quantile(0.5);
        Check.Holds(4, median, 1e-11);
    }

    [Fact]
    public void Bands_part_the_jobs_equally_but_keep_an_atom_whole()
    {
        Assert.Equal([new(0, 5), new(5, 10), new(10, 35), new SizeBand(35, 400)], SizeBand.OfEqualShare(Table, 4));
        Assert.Equal([new(0, 1), new SizeBand(1, 7)], SizeBand.OfEqualShare(JobSizes.FromSamples([1.0, 1, 1, 7]), 5));
        Assert.Equal([new(0, 2), new SizeBand(2, 400)], SizeBand.Between(Table, [0, 2, 500, 600]));
        Assert.Equal(30, new SizeBand(10, 50).Quantile(Table, 0.5), 1e-12);
    }

    [Theory]
    [InlineData(400, 500, "holds no job")]
    [InlineData(3, 3, "empty")]
    [InlineData(-1, 3, "0 or more")]
    [InlineData(1, double.NaN, "empty")]
    public void A_band_without_jobs_is_refused_by_name(double above, double upTo, string cause)
    {
        var queue = new ProcessorSharing(0.01, Table);
        Assert.All(
            (Func<SizeBand, TimeDistribution>[])[queue.SojournIn, queue.SlowdownIn],
            ask => Assert.Contains(
                cause, Assert.Throws<InvalidInputException>(() => ask(new(above, upTo))).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void A_target_for_a_slowdown_or_a_band_is_just_met()
    {
        // The p90 of the FCFS slowdown is 11 where ρ = 0.1 (1 + 10 (1 − ρ)).
        var slowdown = new PercentileTarget(0.9, within: 11) { IsSlowdown = true, Discipline = Discipline.FirstComeFirstServed };
        Check.Holds(0.55, slowdown.HighestArrivalRate(capacity: 1, Exponential), 1e-6);
        Check.Holds(2, slowdown.LeastCapacity(arrivalRate: 1.1, Exponential), 1e-6);
        var small = new PercentileTarget(0.9, within: 2)
        {
            Band = new(0, 0.5),
            Discipline = Discipline.ForegroundBackground,
            Tolerance = 1e-4,
        };
        double rate = small.HighestArrivalRate(capacity: 1, Exponential).Value;
        Assert.InRange(rate, 1, 2.5);
        Check.Holds(0.1, new ForegroundBackground(rate, Exponential) { Tolerance = 1e-5 }.SojournIn(small.Band).Tail(2), 1e-5, 2e-4);
    }

    // The jobs of a band in a Poisson trace, without the last ones, which no later arrival holds up.
    private static (double Size, double Time)[] Replay(QueueModel queue, SizeBand band)
    {
        const int Jobs = 400_000;
        var random = new RandomStream(5, 0);
        (double[] arrivals, double[] sizes) = (new double[Jobs], new double[Jobs]);
        queue.Sizes.Sample(ref random, sizes);
        for (int i = 1; i < Jobs; i++)
        {
            arrivals[i] = arrivals[i - 1] - (Math.Log(1 - random.NextUniform()) / queue.ArrivalRate);
        }

        double[] times = new TraceReplay(queue.Discipline, arrivals, sizes, queue.Capacity).SojournTimes.ToArray();
        return [.. sizes.Zip(times).SkipLast(1000).Where(job => job.First > band.Above && job.First <= band.UpTo)];
    }

    // By the means of 30 batches.
    private static Estimate Mean((double Size, double Time)[] jobs, Func<(double Size, double Time), double> measure)
    {
        double[] means = [.. jobs.Chunk(jobs.Length / 30).Take(30).Select(batch => batch.Average(measure))];
        double mean = means.Average();
        return new(mean, 2 * Math.Sqrt(means.Sum(one => (one - mean) * (one - mean)) / (29 * 30)), "replay");
    }
}
