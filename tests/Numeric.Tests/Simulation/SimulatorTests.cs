namespace PsSymbolic.Numeric.Tests;

public class SimulatorTests
{
    private static readonly JobSizes Exponential = JobSizes.Exponential(mean: 1);

    [Theory]
    [InlineData(Discipline.ProcessorSharing, 5)]
    [InlineData(Discipline.ForegroundBackground, 5)]
    [InlineData(Discipline.FirstComeFirstServed, 5)]
    [InlineData(Discipline.ShortestRemainingTime, 2.352773)]
    [InlineData(Discipline.LastComeFirstServed, 5)]
    public void The_steady_state_has_the_known_mean(Discipline discipline, double mean)
    {
        SimulatedSteadyState state = QueueModel.Create(discipline, 0.8, Exponential).Simulate();
        Near(mean, state.Sojourn.Mean(), 0.15);
        Near(0.8 * mean, state.Queue.Mean(), 0.15);
        Near(0.2, state.Queue.Probability(0), 0.005);
        Assert.Empty(state.Sojourn.Warnings);
    }

    [Fact]
    public void FCFS_with_exponential_sizes_has_exponential_sojourns()
    {
        SimulatedTimes times =
            QueueModel.Create(Discipline.FirstComeFirstServed, 0.5, Exponential).Simulate(new() { TailTimes = [3] }).Sojourn;
        Near(4, times.Variance(), 0.2);
        Near(48, times.Moment(3), 3);
        Near(Math.Exp(-1.5), times.Tail(3), 0.005);
        Near(Math.Exp(-1.55), times.Tail(3.1), 0.005);
        Near(2 * Math.Log(100), times.Quantile(0.99), 0.3);
        Assert.Equal(double.PositiveInfinity, times.Quantile(1 - 1e-9).Error);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.3)]
    public void A_quantile_at_an_atom_is_that_atom(double size)
    {
        // At load 0.6, 22% of the jobs meet no other.
        SimulatedTimes times = new ProcessorSharing(0.6 / size, JobSizes.Deterministic(size)).Simulate(new() { Jobs = 20_000 }).Sojourn;
        Assert.Equal(size, times.Quantile(0.1).Value, 1e-12);
    }

    [Fact]
    public void One_seed_gives_one_result_whatever_the_threads()
    {
        var queue = new ProcessorSharing(0.8, Exponential);
        (Estimate, Estimate, Estimate) Run(int threads, long seed) =>
            queue.Simulate(new() { Jobs = 50_000, Threads = threads, Seed = seed }) is var (times, lengths)
                ? (times.Mean(), times.Quantile(0.9), lengths.Variance())
                : default;
        Assert.Equal(Run(1, 7), Run(5, 7));
        Assert.NotEqual(Run(1, 7), Run(1, 8));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.93)]
    public void A_stationary_run_under_PS_gives_the_sojourn_times_of_a_replay(double load)
    {
        // The run switches between vectors and a heap as the queue grows and shrinks; a replay uses the heap alone.
        ArrivalStream Stream() => new(load, Exponential, new RandomStream(9), double.PositiveInfinity, _ => { });
        (TimeTally sojourns, LengthTally lengths, ArrivalStream again) = (new([]), new(), Stream());
        Policy.Of(Discipline.ProcessorSharing).NewRuns().Stationary(Stream(), 5000, sojourns, lengths);
        double[] arrivals = new double[sojourns.Count + 1], sizes = new double[sojourns.Count];
        for (int job = 0; job < sizes.Length; job++)
        {
            (double gap, sizes[job]) = again.Next();
            arrivals[job + 1] = arrivals[job] + gap;
        }

        var replay = new TraceReplay(Discipline.ProcessorSharing, arrivals.AsSpan(..^1), sizes);
        Assert.Equal(replay.Moment(2).Value, sojourns.Squares / sojourns.Count, 1e-7);
        Assert.Equal(arrivals[^1], lengths.Sum(0), 1e-7);
        Assert.Equal(sojourns.Sum, lengths.Sum(1), 1e-6);
    }

    [Fact]
    public void The_intervals_cover_about_95_times_in_100()
    {
        var queue = QueueModel.Create(Discipline.FirstComeFirstServed, 0.6, Exponential);
        int means = 0, tails = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            SimulatedTimes times = queue.Simulate(new() { Jobs = 20_000, Seed = seed, TailTimes = [5] }).Sojourn;
            means += Math.Abs(times.Mean().Value - 2.5) <= times.Mean().Error ? 1 : 0;
            tails += Math.Abs(times.Tail(5).Value - Math.Exp(-2)) <= times.Tail(5).Error ? 1 : 0;
        }

        Assert.InRange(means, 107, 119);
        Assert.InRange(tails, 107, 119);
    }

    [Fact]
    public void A_job_of_a_given_size_keeps_its_atom_out_of_the_tail()
    {
        SimulatedTimes times = new ProcessorSharing(5, Exponential, capacity: 10).SimulateSojourn(3, new() { TailTimes = [0.3] });
        Near(0.6, times.Mean(), 0.01);
        Near(1 - 0.5 * Math.Exp(-1.5), times.Tail(0.3), 0.005);
    }

    [Fact]
    public void Under_FB_a_small_job_finishes_in_overload()
    {
        // The mean is λ E min(S, u)²/(2(1 − ρ(u))²) + u/(1 − ρ(u)).
        var queue = QueueModel.Create(Discipline.ForegroundBackground, 1.5, Exponential);
        double idle = 1 - 1.5 * (1 - Math.Exp(-0.5));
        Near(1.5 * (1 - 1.5 * Math.Exp(-0.5)) / (idle * idle) + 0.5 / idle, queue.SimulateSojourn(0.5).Mean(), 0.05);
        Assert.Throws<NotComputableException>(() => queue.SimulateSojourn(5));
    }

    [Fact]
    public void Under_LCFS_a_job_stays_for_the_busy_period_that_it_starts()
    {
        // The mean is u/(1 − ρ), the variance λu E S²/(1 − ρ)³, and the job meets no other with the chance exp(−λu).
        SimulatedTimes times = new LastComeFirstServed(0.5, Exponential).SimulateSojourn(2, new() { TailTimes = [2] });
        Near(4, times.Mean(), 0.03);
        Near(16, times.Variance(), 0.6);
        Near(1 - Math.Exp(-1), times.Tail(2), 0.005);
        var heavy = new LastComeFirstServed(0.1, JobSizes.Parse("pareto(shape=1.5, min=1)"));
        Assert.Equal(double.PositiveInfinity, heavy.SimulateSojourn(2, new() { Jobs = 10_000 }).Variance().Value);
    }

    [Fact]
    public void Under_SRPT_equal_sizes_are_served_in_order()
    {
        // Takács's variance of the wait in the M/D/1 queue is (E W)² + ρ/(3(1 − ρ)).
        var queue = new ShortestRemainingTime(0.8, JobSizes.Deterministic(1));
        Near(4 + 4.0 / 3, queue.Simulate().Sojourn.Variance(), 0.5);
        Near(4 + 4.0 / 3, queue.SimulateSojourn(1).Variance(), 0.5);
    }

    [Fact]
    public void Others_found_have_equilibrium_sizes()
    {
        Near(9.08244813, new ProcessorSharing(0.5, Exponential).SimulateSojournFinding(10, 1, new() { Jobs = 50_000 }).Mean(), 0.03);

        // With next to no arrivals, a job of size 1 waits for all that is left of a deterministic job of that size: half of it.
        var lone = new ProcessorSharing(1e-9, JobSizes.Deterministic(1));
        Near(1.5, lone.SimulateSojournFinding(1, options: new() { Jobs = 50_000 }).Mean(), 0.005);
    }

    [Fact]
    public void A_rate_that_jumps_brings_its_integral_in_arrivals()
    {
        var model = new SurgeModel(RateFunction.Parse("if(t < 5, 0.05, 2)"), RateFunction.Constant(0));
        Near(10.25, model.SimulateQueueLength([10], new() { Jobs = 50_000 })[0].Mean(), 0.04);
        var burst = new SurgeModel(RateFunction.Parse("1000 * exp(-(1000 * (t - 3))^2)"), RateFunction.Constant(0));
        Near(Math.Sqrt(Math.PI), burst.SimulateQueueLength([10], new() { Jobs = 20_000 })[0].Mean(), 0.03);
    }

    [Fact]
    public void A_real_job_slows_the_others_and_a_virtual_one_does_not()
    {
        // One other job and no arrivals: while both are there the job gains service at half speed, and the other leaves at rate μ or μ/2.
        var model = new SurgeModel(RateFunction.Constant(0), RateFunction.Constant(1), initial: 1);
        Near(2 - Math.Exp(-1), model.SimulateSojourn(1, options: new() { Jobs = 100_000 }).Mean(), 0.005);
        Near(1.5 - Math.Exp(-2) / 2, model.SimulateSojourn(1, job: SurgeJob.Virtual, options: new() { Jobs = 100_000 }).Mean(), 0.005);
    }

    [Fact]
    public void Doubtful_runs_warn_and_moments_that_diverge_say_so()
    {
        SimulatedTimes heavy =
            new ProcessorSharing(0.2, JobSizes.Parse("pareto(shape=1.5, min=1)")).Simulate(new() { Jobs = 10_000 }).Sojourn;
        Assert.Contains("heavy", Assert.Single(heavy.Warnings), StringComparison.Ordinal);
        Assert.Equal(double.PositiveInfinity, heavy.Variance().Value);
        Assert.Single(new ProcessorSharing(0.99, Exponential).Simulate(new() { Jobs = 10_000 }).Sojourn.Warnings);
    }

    [Fact]
    public void A_run_reports_progress_and_stops_when_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var queue = new ProcessorSharing(0.8, Exponential);
        Assert.ThrowsAny<OperationCanceledException>(() => queue.Simulate(new() { Jobs = 20_000_000 }, new Canceller(stop), stop.Token));
        Assert.Throws<InvalidInputException>(() => queue.Simulate(new() { Jobs = 10 }));
        Assert.Throws<NotComputableException>(() => new ProcessorSharing(1, Exponential).Simulate());
    }

    [Fact]
    public void A_length_that_never_varied_may_still_have_a_variance()
    {
        var queue = new ProcessorSharing(1e-6, JobSizes.Deterministic(1));
        Near(1e-6, queue.SimulateQueueLength([1], 2, options: new() { Jobs = 999 })[0].Variance(), 0.01);
    }

    [Fact]
    public void A_queue_that_outgrows_the_memory_is_refused()
    {
        var queue = new FirstComeFirstServed(100, Exponential);
        var refusal = Assert.Throws<LimitExceededException>(() => queue.SimulateQueueLength([1e6], options: new() { Jobs = 64 }));
        Assert.Contains("4 million", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_that_would_pass_a_limit_is_refused_before_it_starts()
    {
        // A run that had started would be cancelled instead.
        var overloaded = new ProcessorSharing(2, Exponential);
        var stop = new CancellationToken(canceled: true);
        Assert.Throws<LimitExceededException>(() => overloaded.SimulateQueueLength([1e8], cancellation: stop));
        Assert.Throws<LimitExceededException>(() => overloaded.SimulateSojournFinding(3, 30, cancellation: stop));
        Assert.Throws<LimitExceededException>(() => new ProcessorSharing(1 - 1e-7, Exponential).Simulate(cancellation: stop));
        Assert.Throws<LimitExceededException>(() => new ProcessorSharing(1.0001, Exponential).SimulateBusyPeriod(cancellation: stop));
    }

    private static void Near(double expected, Estimate simulated, double widest)
    {
        Check.Agrees(new Estimate(expected, 0, ""), simulated);
        Assert.InRange(simulated.Error, 0, widest);
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value) => source.Cancel();
    }
}
