using static PsSymbolic.Numeric.Tests.Check;
using static PsSymbolic.Numeric.Tests.Surges;

namespace PsSymbolic.Numeric.Tests;

public class ExactSurgeTests
{
    // From the forward equations of a truncated chain, by a stiff ODE solver.
    [Theory]
    [InlineData("1.2+0.2*sin(0.4*pi*t)", 10, 12, 12.7104629116498)]
    [InlineData("1.2+0.2*sin(20*pi*t)", 10, 12, 12.4240679289986)]
    [InlineData("if(mod(t,50)<25, 1.2, 0.2)", 0, 28, 6.28361603122687)]
    public void The_mean_queue_matches_a_chain(string arrivalRate, int initial, double time, double mean) =>
        Holds(mean, Model(arrivalRate, initial: initial).Queue(time).Mean, 1e-9, 1e-8);

    [Fact]
    public void Without_service_the_queue_is_Poisson()
    {
        SurgeQueueLength queue = Model("if(t<5, 0.05, 2)+1e4*exp(-1e8*(t-3)^2)", "0", 3).Queue(10);
        double mean = 10.25 + Math.Sqrt(Math.PI);
        Holds(3 + mean, queue.Mean, 1e-8);
        Holds(mean, queue.Variance, 1e-5);
        Holds(Math.Exp(-mean) * mean * mean / 2, queue.Probability(5), 1e-8);
        Assert.Equal((0, 15), (queue.Probability(2).Value, queue.Quantile(0.5).Value));
    }

    [Fact]
    public void A_long_quiet_stretch_is_leapt_over()
    {
        IReadOnlyList<SurgeQueueLength> queues = Model("if(t<1e9, 800, 500)", "1000", 50).Queue([2e9, 9e8]);
        Holds(1, queues[0].Mean, 1e-7);
        Holds(4, queues[1].Mean, 1e-7);
        Holds(0.2 * 0.8 * 0.8, queues[1].Probability(2), 1e-10);
    }

    [Fact]
    public void A_leap_over_the_forgotten_past_gives_the_queue_of_the_whole_path()
    {
        // Times this close together leave nothing to leap over.
        SurgeModel model = Model("60+45*sin(t/40)^9", "100", 30);
        double[] times = [.. Enumerable.Range(1, 6).Select(step => step * 95.0)];
        SurgeQueueLength walked = model.Queue(times)[^1];
        Assert.NotNull(QueueMemory.FreshStart(model, 0, times[^1], default));
        Holds(walked.Mean.Value, model.Queue(times[^1]).Mean, 1e-6, walked.Mean.Error);
    }

    // Among these are paths with few events, whose ripple a narrow band of frequencies misses.
    [Theory]
    [InlineData(0.5, 0, 1, new[] { 1, 1.01, 2, 2.5, 3, 9 })]
    [InlineData(2, 10, 0.10536, new[] { 10, 10.99, 11, 12, 15 })]
    [InlineData(2, 3, 2, new[] { 5.0, 20, 100 })]
    [InlineData(0.49597973578539906, 42, 0.16222117627288857, new[] { 39.59075115221766, 43 })]
    [InlineData(0.107, 112, 0.00774, new[] { 113.7418871 })]
    [InlineData(0.8, 5, 40, new[] { 2.0, 5, 15 })]
    public void Constant_rates_match_the_inverted_transform(double arrivalRate, int found, double size, double[] slowdowns)
    {
        const double Unit = 1e-9;
        TimeDistribution reference =
            new ProcessorSharing(arrivalRate / Unit, JobSizes.Exponential(Unit)).SojournFinding(found, size * Unit);
        TimeDistribution sojourn =
            new SurgeModel(Disguised(arrivalRate / Unit), Disguised(1 / Unit), found) { Tolerance = 1e-4 }.Sojourn(size * Unit);
        void Agree(Func<TimeDistribution, Estimate> ask, double widest) =>
            Holds(ask(reference).Value, ask(sojourn), widest, ask(reference).Error);
        double mean = reference.Mean().Value;
        Agree(times => times.Mean(), 1e-4 * mean);
        Agree(times => times.Variance(), 1e-4 * mean * mean);
        Agree(times => times.Moment(3), 1e-4 * mean * mean * mean);
        Agree(times => times.Atom((found + 1) * size * Unit), 1e-12);
        Array.ForEach(slowdowns, slowdown => Agree(times => times.Tail(slowdown * size * Unit), 1e-4));
    }

    [Fact]
    public void A_job_that_arrives_in_the_steady_state_has_the_stationary_sojourn_time()
    {
        TimeDistribution reference = new ProcessorSharing(0.7, JobSizes.Exponential(1)).Sojourn(2);
        TimeDistribution sojourn = Model("0.7").Sojourn(2, start: 1e7);
        Holds(2 / 0.3, sojourn.Mean(), 1e-7);
        Holds(reference.Tail(4).Value, sojourn.Tail(4), 1e-6, 1e-9);
        Holds(reference.Atom(6).Value, sojourn.Atom(6), 1e-11, 1e-14);
        Assert.All([2, 2.5, 3.99, 4, 7], time => Holds(reference.Density(time).Value, sojourn.Density(time), 1e-5, 1e-8));
        Holds(reference.Quantile(0.99).Value, sojourn.Quantile(0.99), 1e-4, 1e-7);
    }

    // Moments from the backward equations in service time, by harmonics of the clock; tails from a lattice, extrapolated to no step.
    [Theory]
    [InlineData("0.5", "1+0.8*sin(2*t)", 10, 0, 0.1, 1.0561547931786732, 0.00574988948446431, 1.1, 0.21014839257980775)]
    [InlineData("0.6+0.5*sin(t)", "1", 3, 4, 0.25, 0.837822562844279, 0.2551317759448314, 1, 0.3147276180328105)]
    public void Varying_rates_keep_nine_digits_on_a_corner(
        string arrivalRate, string serviceRate, int initial, double start, double size,
        double mean, double variance, double time, double tail)
    {
        TimeDistribution sojourn = Model(arrivalRate, serviceRate, initial).Sojourn(size, start);
        Meets(mean, sojourn.Mean(), 1e-13 * mean);
        Meets(variance, sojourn.Variance(), 1e-13 * mean * mean);
        Meets(tail, sojourn.Tail(time), 1e-11);
    }

    [Fact]
    public void Large_units_do_not_cost_the_corners_their_digits()
    {
        Estimate plain = Model("0.8+0.15*exp(-t/2)", initial: 1).Sojourn(0.25).Tail(0.5);
        Holds(plain.Value, Model("(0.8+0.15*exp(-t/2e12))/1e12", "1e-12", 1).Sojourn(0.25e12).Tail(0.5e12), 1e-11, plain.Error);
    }

    [Theory]
    [InlineData(0, 2, 45)]
    [InlineData(30, 0.05, 2.1)]
    public void A_far_tail_keeps_six_digits(int found, double size, double time)
    {
        Estimate reference = new ProcessorSharing(0.5, JobSizes.Exponential(1)).SojournFinding(found, size).Tail(time);
        Assert.InRange(reference.Value, 1e-20, 1e-15);
        Meets(reference.Value, new SurgeModel(Disguised(0.5), Disguised(1), found).Sojourn(size).Tail(time), reference.Error);
    }

    [Fact]
    public void A_narrow_law_among_many_jobs_needs_few_terms()
    {
        // In service time the others are a branching process with immigration, whose mean n′ = λ(n + 1) − μn gives E V = ∫ (1 + n).
        TimeDistribution sojourn = Model("0.5", initial: 100_000).Sojourn(0.01);
        Holds(0.02 + (100_000 - 1) * 2 * (1 - Math.Exp(-0.005)), sojourn.Mean(), 1e-9, 3e-11);
        Holds(997.5145874, sojourn.Quantile(0.5), 1e-8, 1e-7);
    }

    [Fact]
    public void Rare_paths_that_a_later_overload_would_hold_are_in_the_error()
    {
        // About 1e-16 of the paths last until t = 36, and then take some e⁴⁰ to finish.
        Estimate variance = Model("if(t<36, 0.5, 60)").Sojourn(2).Variance();
        Assert.True(variance.MissesTolerance && variance.Error > 1e6, variance.ToString());
    }

    [Fact]
    public void A_quantile_lands_on_an_atom() => Holds(1, Model("0.2+0.1*sin(t)").Sojourn(1).Quantile(0.5), 1e-12);

    [Fact]
    public void Without_service_or_others_the_first_arrival_halves_the_pace()
    {
        // With no departures, a job of size 1 outlasts the time t = 1 exactly when somebody arrives before then.
        Holds(1 - Math.Exp(-0.2 - 0.1 * (1 - Math.Cos(1))), Model("0.2+0.1*sin(t)", "0").Sojourn(1).Tail(1), 1e-6);
        Holds(12, Model("0", "0", 3).Sojourn(3).Mean(), 1e-7);
    }

    [Theory]
    [InlineData("1.2+0.2*sin(0.4*pi*t)", "1", 10, 1, 0, SurgeJob.Real)]
    [InlineData("if(mod(t,50)<25, 1.2, 0.2)", "1", 0, 33, 0, SurgeJob.Real)]
    [InlineData("if(t<25, 1.2, 0.2)", "1", 0, 1, 24, SurgeJob.Virtual)]
    [InlineData("0.5", "1+0.8*sin(2*t)", 3, 2, 1.5, SurgeJob.Real)]
    public void Varying_rates_match_the_simulator(
        string arrivalRate, string serviceRate, int initial, double size, double start, SurgeJob job)
    {
        var model = new SurgeModel(RateFunction.Parse(arrivalRate), RateFunction.Parse(serviceRate), initial) { Tolerance = 1e-4 };
        TimeDistribution sojourn = model.Sojourn(size, start, job);
        double time = Math.Round(sojourn.Mean().Value);
        SimulatedTimes simulated = model.SimulateSojourn(size, start, job, new SimulationOptions { Jobs = 20_000, TailTimes = [time] });
        Holds(simulated.Mean().Value, sojourn.Mean(), 1e-3, 2 * simulated.Mean().Error);
        Holds(simulated.Variance().Value, sojourn.Variance(), 0.2, 2 * simulated.Variance().Error);
        Holds(simulated.Tail(time).Value, sojourn.Tail(time), 1e-4, 2 * simulated.Tail(time).Error);
    }

    [Fact]
    public void Answers_do_not_depend_on_the_order_or_the_thread()
    {
        double[] times = [30, 3, 12, 7];
        TimeDistribution Fresh() =>
            new SurgeModel(RateFunction.Parse("1+sin(t)/2"), RateFunction.Constant(1), 4) { Tolerance = 1e-3 }.Sojourn(2);
        TimeDistribution inOrder = Fresh(), atOnce = Fresh();
        Estimate[] expected = [.. times.Order().Select(time => inOrder.Tail(time))];
        Assert.Equal(expected, times.AsParallel().Select(time => atOnce.Tail(time)).OrderByDescending(tail => tail.Value));
    }
}
