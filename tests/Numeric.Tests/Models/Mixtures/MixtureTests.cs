namespace PsSymbolic.Numeric.Tests;

public class MixtureTests
{
    private static readonly JobSizes[] Laws =
    [
        .. ((string[])
        [
            "exp(mean=1)", "gamma(shape=0.3, mean=1)", "lognormal(mean=1, cv=0.05)", "lognormal(mean=1, cv=4)",
            "pareto(shape=1.3, min=0.2)", "uniform(min=0.5, max=1.5)", "mix(0.02: det(0.7), 0.3: det(2), 0.68: exp(mean=1))",
        ]).Select(JobSizes.Parse),
        JobSizes.FromSamples(Enumerable.Range(1, 3000).Select(i => Math.Ceiling(-500 * Math.Log(i / 3001.0)) / 500).ToArray()),
    ];

    [Fact]
    public void An_average_holds_its_error_over_jumps_and_kinks_that_it_is_not_told_of()
    {
        var random = new Random(21);
        List<double> misses = [];
        for (int trial = 0; trial < 800; trial++)
        {
            JobSizes law = Laws[trial % Laws.Length];
            double tolerance = Math.Pow(10, -1.5 - (3 * random.NextDouble()));
            double[] corners = [.. Enumerable.Range(0, trial % 5 == 0 ? 12 : 1).Select(_ => 1.0001 * law.Quantile(random.NextDouble()))];
            bool jumps = trial / Laws.Length % 2 == 0;
            Estimate Function(double size, Goal _) =>
                Estimate.Exact(corners.Average(corner => jumps ? size > corner ? 1 : 0 : Math.Min(1, size / corner)));
            Estimate found = new SizeAverage(law, SizeBand.All.Of(law), Function, new(tolerance, 0, default)).Run();
            double exact = corners.Average(corner => jumps ? law.Tail(corner) : law.LimitedMoment(1, corner) / corner);
            Check.Holds(exact, found, corners.Length > 1 ? 0.04 : tolerance);
            misses.Add(Math.Abs(found.Value - exact) / found.Error);
        }

        Assert.InRange(misses.Order().ElementAt(misses.Count / 2), 0.01, 1);
    }

    [Fact]
    public void Mixing_fcfs_over_exponential_sizes_gives_an_exponential_time()
    {
        var queue = new FirstComeFirstServed(0.6, Laws[0]);
        TimeDistribution mixed = TimeDistribution.MixOver(queue.Sizes, queue.Sojourn);
        Check.Meets(2.5, mixed.Mean());
        Check.Meets(6.25, mixed.Variance());
        Check.Meets(6 * Math.Pow(2.5, 3), mixed.Moment(3));
        Check.Meets(Math.Exp(-1.2), mixed.Tail(3));
        Check.Meets(0.4 * Math.Exp(-1.2), mixed.Density(3));
        Check.Meets(0, mixed.Atom(3));
        Check.Holds(2.5 * Math.Log(100), mixed.Quantile(0.99), 1e-5);
    }

    [Theory]
    [InlineData("exp(mean=1)", 3.3)]
    [InlineData("mix(0.5: det(1), 0.5: det(1.5))", 3)]
    public void Mixing_ps_over_its_sizes_agrees_with_its_own_random_job(string law, double time)
    {
        var queue = new ProcessorSharing(0.5, JobSizes.Parse(law)) { Tolerance = 1e-6 };
        (TimeDistribution mixed, TimeDistribution own) = (TimeDistribution.MixOver(queue.Sizes, queue.Sojourn), queue.Sojourn());
        Func<TimeDistribution, Estimate>[] questions = [one => one.Tail(time), one => one.Atom(time), one => one.Variance()];
        Assert.All(questions, ask => Check.Holds(ask(own).Value, ask(mixed), 1e-6 * Math.Max(1, ask(own).Value), ask(own).Error));
    }

    [Fact]
    public void A_far_tail_keeps_its_digits()
    {
        var queue = new FirstComeFirstServed(0.6, Laws[0]);
        var mixed = new SizeMixture(Laws[0], SizeBand.All, queue.Sojourn, new(1e-9, 1e-9, 1e-4)) { Rises = true };
        Check.Holds(Math.Exp(-80), mixed.Tail(200), 1e-4 * Math.Exp(-80));
    }

    [Fact]
    public void An_answer_does_not_depend_on_what_was_asked_before()
    {
        var queue = new ForegroundBackground(0.7, Laws[0]) { Tolerance = 1e-5 };
        TimeDistribution used = queue.Slowdown();
        _ = (used.Quantile(0.9), used.Tail(2.4), used.Variance());
        Assert.Equal(queue.Slowdown().Tail(2.5), used.Tail(2.5));
    }

    [Theory]
    [InlineData(2.2, 1, true)]
    [InlineData(2.2, 2, true)]
    [InlineData(2, 2, false)]
    [InlineData(2.2, 3, false)]
    public void A_heavy_tail_s_moment_is_whole_or_infinite(double shape, int order, bool isFinite)
    {
        // With next to no other jobs, the time is the size.
        JobSizes law = JobSizes.Parse(FormattableString.Invariant($"pareto(shape={shape}, min=1)"));
        var queue = new FirstComeFirstServed(1e-14, Laws[0]);
        Estimate moment = TimeDistribution.MixOver(law, queue.Sojourn).Moment(order);
        Assert.Equal(isFinite, double.IsFinite(moment.Value));
        Check.Meets(isFinite ? shape / (shape - order) : 0, isFinite ? moment : moment with { Value = 0 }, 1e-12);
    }
}
