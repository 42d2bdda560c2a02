using static PsSymbolic.Numeric.Tests.QueueChains;

namespace PsSymbolic.Numeric.Tests;

public class QueueLengthTests
{
    private const string Mixed = "mix(0.6: exp(rate=3), 0.4: exp(rate=0.5))", Erlang = "erlang(k=2, mean=1)";

    // An age that no job reaches, which keeps exponential sizes on FB's own route.
    private const double AnyAge = 1e9;

    private const Discipline Ps = Discipline.ProcessorSharing, Fb = Discipline.ForegroundBackground, Fcfs = Discipline.FirstComeFirstServed;

    private const Discipline Lcfs = Discipline.LastComeFirstServed;

    private static readonly int[] Counts = [0, 1, 3, 9];

    [Theory]
    [InlineData(Fb, Mixed, 3.57, 14.98)]
    [InlineData(Ps, Mixed, 4, 20)]
    [InlineData(Lcfs, Mixed, 4, 20)]
    [InlineData(Fcfs, Mixed, 6.13, 52.57)]
    [InlineData(Fb, Erlang, 4.43, 26.08)]
    [InlineData(Ps, Erlang, 4, 20)]
    [InlineData(Fcfs, Erlang, 3.2, 11.84)]
    public void The_steady_state_reproduces_the_example_of_the_FB_paper(Discipline discipline, string law, double mean, double variance)
    {
        QueueLengthDistribution length = Model(discipline, law, 0.8).QueueLength();
        Assert.Equal(mean, length.Mean().Value, 0.006);
        Assert.Equal(variance, length.Variance().Value, 0.006);
        double[] probabilities = [.. length.Probabilities(Enumerable.Range(0, 250)).Select(p => p.Value)];
        Assert.Equal(1, probabilities.Sum(), 1e-9);
        Assert.Equal(length.Variance().Value, Moments(probabilities).Variance, 1e-6);
    }

    [Theory]
    [InlineData(true, true, 0.8, 0, 5)]
    [InlineData(true, false, 1.3, 0, 10)]
    [InlineData(true, true, 0.8, 3, 4)]
    [InlineData(true, true, 1e-6, 2, 3)]
    [InlineData(false, false, 0.8, 0, 7)]
    [InlineData(false, true, 1.4, 5, 6)]
    [InlineData(false, false, 0.5, 12, 60)]
    public void PS_and_FCFS_over_time_match_a_Markov_chain(bool sharing, bool mixed, double load, int initial, double time)
    {
        double[] chain = mixed
            ? TwoPhases(sharing, 0.6, [3, 0.5], 0, load, initial, time)
            : TwoPhases(sharing, 1, [2, 2], 1, load, initial, time);
        Matches(chain, Model(sharing ? Ps : Fcfs, mixed ? Mixed : Erlang, load).QueueLengthAt(time, initial));
    }

    [Theory]
    [InlineData(0.4, 0, 2)]
    [InlineData(0.3, 3, 1.5)]
    public void LCFS_over_time_matches_the_chain_of_its_stack(double load, int initial, double time) =>
        Matches(Stack(0.6, [3, 0.5], load, initial, time), Model(Lcfs, Mixed, load).QueueLengthAt(time, initial));

    [Theory]
    [InlineData(0.8, 0, 5)]
    [InlineData(1, 4, 12)]
    [InlineData(2, 1, 6)]
    public void FB_with_exponential_sizes_matches_the_birth_and_death_chain(double load, int initial, double time) =>
        Matches(
            TwoPhases(false, 1, [1, 1], 0, load, initial, time),
            Model(Fb, "exp(mean=1)", load).QueueLengthAt(time, initial, AnyAge));

    [Theory]
    [InlineData(0.8, 0, 3)]
    [InlineData(0.8, 0, 2.999)]
    [InlineData(0.8, 4, 2)]
    [InlineData(1.2, 3, 0.75)]
    [InlineData(0.9, 2, 7.0001)]
    [InlineData(1, 0, 150.5)]
    public void Deterministic_sizes_are_right_at_and_beside_the_kinks_and_jumps(double load, int initial, double time) =>
        Matches(UnitSizes(load, initial, time), Model(Fcfs, "det(0.1)", load).QueueLengthAt(time * 0.1, initial));

    [Theory]
    [InlineData(Ps, 1.1, 2, 2.3)]
    [InlineData(Fb, 0.8, 0, 3)]
    [InlineData(Fb, 0.7, 2, 5.01)]
    public void An_empty_queue_is_as_likely_under_every_discipline(Discipline discipline, double load, int initial, double time) =>
        Holds(UnitSizes(load, initial, time)[0], Model(discipline, "det(1)", load).QueueLengthAt(time, initial).Probability(0), 1e-8);

    [Theory]
    [InlineData(Ps, "det(1)", 0.9, 3, 4.5, double.PositiveInfinity)]
    [InlineData(Ps, "lomax(shape=1.5, scale=1)", 0.8, 4, 10, double.PositiveInfinity)]
    [InlineData(Ps, "weibull(shape=0.5, scale=1)", 1.2, 2, 6, double.PositiveInfinity)]
    [InlineData(Fb, "det(1)", 1.2, 2, 3, double.PositiveInfinity)]
    [InlineData(Fb, "uniform(min=0, max=2)", 0.8, 3, 5, 0.7)]
    [InlineData(Fb, "lognormal(mu=0, sigma=1)", 1.5, 5, 12, double.PositiveInfinity)]
    [InlineData(Fb, "mix(0.7: det(1), 0.3: det(3))", 0.8, 1, 6, 2)]
    [InlineData(Lcfs, "lognormal(mu=0, sigma=1)", 0.8, 0, 6, double.PositiveInfinity)]
    [InlineData(Lcfs, "det(1)", 1.2, 3, 4.5, double.PositiveInfinity)]
    [InlineData(Fcfs, "gamma(shape=0.3, mean=1)", 0.8, 4, 3, double.PositiveInfinity)]
    public void Other_laws_over_time_match_the_simulator(
        Discipline discipline, string law, double load, int initial, double time, double age)
    {
        QueueModel model = Model(discipline, law, load, tolerance: 1e-4);
        QueueLengthDistribution exact = model.QueueLengthAt(time, initial, age);
        SimulatedQueueLength simulated = model.SimulateQueueLength([time], initial, age, new() { Jobs = 100_000 })[0];
        Check.Agrees(exact.Mean(), simulated.Mean());
        Check.Agrees(exact.Variance(), simulated.Variance());
        Check.Agrees(exact.Probability(2), simulated.Probability(2));
        Assert.False(exact.Probability(2).MissesTolerance);
    }

    [Theory]
    [InlineData(Ps)]
    [InlineData(Fb)]
    [InlineData(Fcfs)]
    public void A_sample_of_sizes_matches_the_simulator(Discipline discipline)
    {
        var random = new Random(5);
        JobSizes sizes = JobSizes.FromSamples(Enumerable.Range(0, 40).Select(_ => Math.Exp(4 * random.NextDouble())));
        var model = QueueModel.Create(discipline, 0.8 / sizes.Mean, sizes, tolerance: 1e-2);
        SimulatedQueueLength simulated = model.SimulateQueueLength([50], 2, options: new() { Jobs = 100_000 })[0];
        Check.Agrees(model.QueueLengthAt(50, 2).Mean(), simulated.Mean());
        Check.Agrees(model.QueueLengthAt(50, 2).Probability(1), simulated.Probability(1));
        Check.Agrees(model.QueueLength().Mean(), model.Simulate().Queue.Mean());
    }

    [Theory]
    [InlineData(Mixed)]
    [InlineData("lomax(shape=1.1, scale=1)")]
    [InlineData("weibull(shape=0.4, scale=1)")]
    public void FB_with_a_falling_hazard_rate_has_shorter_queues_than_PS(string law)
    {
        double atLeast = 1;
        IReadOnlyList<Estimate> probabilities = Model(Fb, law, 0.8)
            .QueueLength().Probabilities(Enumerable.Range(0, 20));
        Holds(0.2, probabilities[0], 1e-6);
        for (int count = 1; count <= 20; count++)
        {
            atLeast -= probabilities[count - 1].Value;
            Assert.True(atLeast <= Math.Pow(0.8, count) + 1e-6);
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.5)]
    [InlineData(0.9999)]
    public void Exponential_sizes_give_a_geometric_steady_state_under_FB_and_PS(double load)
    {
        foreach (Discipline discipline in (Discipline[])[Fb, Ps])
        {
            QueueLengthDistribution length = Model(discipline, "exp(mean=1e-9)", load)
                .QueueLength(discipline == Fb ? AnyAge : double.PositiveInfinity);
            Holds(load / (1 - load), length.Mean(), 1e-9 * load / (1 - load));
            Holds(load / Math.Pow(1 - load, 2), length.Variance(), 1e-9 * load / Math.Pow(1 - load, 2));
            Holds((1 - load) * load * load, length.Probability(2), 1e-9);
        }
    }

    [Fact]
    public void The_Laplace_functional_of_a_step_counts_the_young_jobs()
    {
        QueueModel model = QueueModel.Create(Fb, 1.6, JobSizes.Parse(Mixed), capacity: 2);
        Holds(0.599069093, model.QueueLengthAt(2.5, maxAge: 1).Probability(0), 1e-9, doubt: 5e-6);
        foreach (double age in (double[])[0.37, 0.5001])
        {
            double Weight(double y) => y <= age ? Math.Log(2) : 0;
            double Expected(QueueLengthDistribution young) =>
                young.Probabilities(Enumerable.Range(0, 30)).Select((p, k) => p.Value / (1 << k)).Sum();
            Holds(Expected(model.QueueLength(age)), model.QueueLength().LaplaceFunctional(Weight), 1e-9, doubt: 1e-10);
        }

        QueueModel rough = Model(Fb, Erlang, 0.8, tolerance: 1e-5);
        Estimate noneYoung = rough.QueueLengthAt(4, 1).LaplaceFunctional(age => age <= 0.37 ? double.PositiveInfinity : 0);
        Holds(Model(Fb, Erlang, 0.8).QueueLengthAt(4, 1, 0.37).Probability(0).Value, noneYoung, 1e-5);
        Assert.Throws<InvalidInputException>(() => model.QueueLength().LaplaceFunctional(age => 1 - age));
    }

    [Fact]
    public void Young_jobs_settle_under_FB_even_in_overload()
    {
        QueueModel model = Model(Fb, "exp(mean=1)", 1.5);
        Holds(1 - 1.5 * (1 - Math.Exp(-0.4)), model.QueueLength(maxAge: 0.4).Probability(0), 1e-9);
        Assert.Equal(model.QueueLength(maxAge: 0.4).Mean().Value, model.QueueLengthAt(300, maxAge: 0.4).Mean().Value, 1e-8);
        Assert.Contains(
            "--at", Assert.Throws<NotComputableException>(() => model.QueueLength(maxAge: 3)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Ps, 3, 1e6)]
    [InlineData(Fb, 1e6, 1e3)]
    public void A_long_overload_keeps_its_digits(Discipline discipline, double load, double time)
    {
        // These sizes are all but exponential, which has a closed form, and yet take the general route.
        QueueLengthDistribution length = Model(discipline, "mix(0.5: exp(rate=1), 0.5: exp(rate=1.000001))", load).QueueLengthAt(time, 2);
        Estimate mean = Model(Fcfs, "exp(mean=0.9999995000005)", load).QueueLengthAt(time, 2).Mean();
        Holds(mean.Value, length.Mean(), 1e-8 * mean.Value, doubt: 1e-11);
    }

    [Fact]
    public void One_initial_job_adds_about_one_to_a_long_overload() =>
        Check.Holds(1e9 + 0.5, Model(Ps, Erlang, 1e6).QueueLengthAt(1000, 1).Mean(), 1, doubt: 1.5);

    [Fact]
    public void A_loose_tolerance_keeps_an_error_that_holds_with_many_initial_jobs()
    {
        // No job can have had a fifth of the mean size, so next to none has left.
        Estimate mean = Model(Fb, "erlang(k=22, mean=1)", 0.0142634, 1e-4).QueueLengthAt(1.42469, 12).Mean();
        Holds(12 + 0.0142634 * 1.42469, mean, 1.2e-3, 1e-10);
    }

    [Fact]
    public void FB_with_deterministic_sizes_holds_all_the_jobs_of_its_busy_period()
    {
        // From Borel's law and Takács's ballot formula, integrated over the start of the busy period.
        QueueLengthDistribution length = Model(Fb, "det(1)", 0.8).QueueLengthAt(4.5, 3);
        Holds(5.923090500408373, length.Mean(), 6e-9, 1e-12);
        Holds(8.70987443970887, length.Variance(), 9e-9, 1e-12);
        Holds(0.008306411623976937, length.Probability(3), 1e-9, 1e-11);
    }

    [Theory]
    [InlineData("uniform(min=1, max=1.2)", 0.8, 10, 17.1, 0.011131358879525792)]
    [InlineData("mix(0.9: det(1), 0.1: det(1.01))", 0.95, 1, 3, 0.22519571373700858)]
    [InlineData("mix(0.9: det(1), 0.1: det(1.01))", 0.8, 5, 34, 0.18206579900598052)]
    public void Nearly_equal_sizes_on_a_fine_lattice_empty_the_queue_as_the_ballot_formula_says(
        string law, double load, int initial, double time, double empty) =>
        Check.Meets(empty, Model(Fcfs, law, load).QueueLengthAt(time, initial).Probability(0), 1e-13);

    [Theory]
    [InlineData("pareto(shape=1.1, min=1, max=1e4)", 3, 22.7, double.PositiveInfinity, 5.0335845, 4e-8)]
    [InlineData("mix(0.6: uniform(min=0, max=0.1), 0.4: uniform(min=1, max=9))", 6, 14, 0.7, 9.10290125477, 1e-10)]
    public void FB_keeps_the_period_of_an_age_at_which_something_changes(
        string law, double load, double time, double age, double mean, double doubt) =>
        Check.Holds(mean, Model(Fb, law, load, tolerance: 1e-5).QueueLengthAt(time, maxAge: age).Mean(), 1e-4, doubt);

    [Theory]
    [InlineData(Fcfs, 1e-4)]
    [InlineData(Fb, 0.05)]
    public void Whole_sizes_keep_their_jumps_after_thousands_of_steps(Discipline discipline, double widest)
    {
        int[] sizes = [.. Enumerable.Range(280, 60)];
        var queue = new Backlog(discipline, 8, JobSizes.FromSamples(sizes.Select(size => (double)size)));
        Holds(SumOf(8, sizes).Take(2501).Sum(), queue.QueueLengthAt(2500).Probability(0), widest);
    }

    [Fact]
    public void The_variance_keeps_its_digits_under_many_initial_jobs()
    {
        // The queue cannot empty by then, so arrivals and departures are two Poisson numbers.
        QueueLengthDistribution length = Model(Fcfs, "exp(mean=1)", 0.5).QueueLengthAt(91.3, 3000);
        Check.Meets(3000 - 0.5 * 91.3, length.Mean());
        Check.Meets(1.5 * 91.3, length.Variance());
        Check.Meets(0, length.Probability(10));
    }

    [Fact]
    public void Before_any_job_can_leave_the_queue_only_gains_its_arrivals()
    {
        QueueLengthDistribution length = Model(Ps, "pareto(shape=1.5, min=1)", 0.3).QueueLengthAt(92, 100);
        Holds(109.2, length.Mean(), 1e-11);
        Holds(9.2, length.Variance(), 1e-11);
        Holds(9.2 * Math.Exp(-9.2), length.Probability(101), 1e-14);
    }

    [Fact]
    public void A_moment_that_falls_short_of_nine_digits_says_so()
    {
        JobSizes sizes = JobSizes.FromSamples(Enumerable.Range(2, 40).Select(size => Math.Sqrt(size)));
        Estimate mean = QueueModel.Create(Fcfs, 0.2, sizes).QueueLengthAt(Math.Sqrt(30)).Mean();
        Assert.True(mean.Error > 1e-9 * mean.Value && mean.MissesTolerance);
    }

    [Theory]
    [InlineData(Ps)]
    [InlineData(Fb)]
    [InlineData(Fcfs)]
    public void A_queue_with_no_arrivals_drains(Discipline discipline)
    {
        var queue = new Backlog(discipline, 5, JobSizes.Parse(Mixed), capacity: 2);
        Matches(TwoPhases(discipline != Fcfs, 0.6, [6, 1], 0, 0, 5, 1.5), queue.QueueLengthAt(1.5));
        Check.Agrees(queue.QueueLengthAt(1.5).Mean(), queue.SimulateQueueLength([1.5], options: new() { Jobs = 20_000 })[0].Mean());
        Check.Meets(0, queue.QueueLengthAt(1e4).Mean());
        Holds(1, new Backlog(discipline, 3, JobSizes.Deterministic(0.1)).QueueLengthAt(0.3).Probability(0), 0);
    }

    [Fact]
    public void FCFS_moments_diverge_one_order_before_the_size_s()
    {
        QueueLengthDistribution length = Model(Fcfs, "pareto(shape=2.5, min=1)", 0.5).QueueLength();
        Holds(0.5 + 0.09 * 5, length.Mean(), 1e-9);
        Assert.Equal(double.PositiveInfinity, length.Variance().Value);
        Holds(0.5, length.Probability(0), 1e-6);
    }

    [Fact]
    public void The_relaxation_time_is_finite_only_for_a_light_tail()
    {
        Holds(1 / Math.Pow(1 - Math.Sqrt(0.8), 2), Model(Ps, "exp(mean=1)", 0.8).RelaxationTime(), 1e-8);
        Holds(1 / (0.8 - 1 - Math.Log(0.8)), Model(Ps, "det(1)", 0.8).RelaxationTime(), 1e-8);
        Assert.Equal(double.PositiveInfinity, Model(Ps, "lognormal(mu=0, sigma=1)", 0.5).RelaxationTime().Value);
    }

    [Fact]
    public void The_mean_approaches_its_asymptote_and_then_the_steady_state()
    {
        QueueModel model = Model(Ps, "exp(mean=2)", 0.25);
        Assert.InRange((1.0 / 3 - model.QueueLengthAt(130).Mean().Value) / (1.0 / 3 - model.QueueMeanAsymptote(130)!.Value.Value), 0.8, 1);
        Holds(1.0 / 3, model.QueueLengthAt(1e14, initial: 50).Mean(), 1e-12);
        Assert.Null(Model(Ps, Erlang, 0.5).QueueMeanAsymptote(100));
    }

    [Fact]
    public void Questions_with_no_answer_are_refused()
    {
        Assert.Throws<NotComputableException>(() => Model(Ps, Erlang, 1).QueueLength());
        Assert.Throws<InvalidInputException>(() => Model(Ps, Erlang, 0.5).QueueLength(maxAge: 1));
        Assert.Throws<InvalidInputException>(() => Model(Ps, Erlang, 0.5).QueueLengthAt(-1));
        QueueModel shortest = Model(Discipline.ShortestRemainingTime, "exp(mean=1)", 0.5);
        Assert.Contains("SRPT", Assert.Throws<NotComputableException>(() => shortest.QueueLengthAt(1)).Message, StringComparison.Ordinal);
        Assert.Throws<NotComputableException>(() => shortest.QueueLength().Variance());
        Assert.Throws<InvalidInputException>(() => Model(Ps, Erlang, 0.5).QueueLength().Probability(-1));
        Assert.Throws<LimitExceededException>(() => Model(Fb, Erlang, 2).QueueLengthAt(1e5).Probability(100_000));
        Assert.Throws<LimitExceededException>(() => Model(Fb, Erlang, 1).QueueLengthAt(500, 450, 1).Probability(440));
        Assert.ThrowsAny<OperationCanceledException>(() => Model(Fb, Erlang, 2).QueueLengthAt(9).Mean(new(canceled: true)));
    }

    private static QueueModel Model(Discipline discipline, string law, double load, double? tolerance = null) =>
        QueueModel.Create(discipline, load / JobSizes.Parse(law).Mean, JobSizes.Parse(law), tolerance: tolerance);

    private static void Matches(double[] chain, QueueLengthDistribution length)
    {
        (double mean, double variance) = Moments(chain);
        Holds(mean, length.Mean(), 1e-9 * mean, 1e-12);
        Holds(variance, length.Variance(), 3e-9 * variance, 1e-12);
        foreach ((int count, Estimate probability) in Counts.Zip(length.Probabilities(Counts)))
        {
            Holds(chain[count], probability, 1e-9);
        }
    }
}
