using static PsSymbolic.Numeric.Tests.Check;

namespace PsSymbolic.Numeric.Tests;

public class GivenSizeTests
{
    internal static ProcessorSharing Queue(string law, double load, double? tolerance = null)
    {
        JobSizes sizes = JobSizes.Parse(law);
        return new ProcessorSharing(load / sizes.Mean, sizes) { Tolerance = tolerance };
    }

    // From contour integrals in 60 digits, term by term.
    [Theory]
    [InlineData("exp(mean=1)", 0.5, 1, 1, 0.696734670143683)]
    [InlineData("exp(mean=1)", 0.5, 1, 2, 0.353274758225663)]
    [InlineData("exp(mean=1)", 0.9, 0.01, 0.255, 0.0717842744)]
    [InlineData("det(2)", 0.8, 2, 4, 0.737591885)]
    [InlineData("det(2)", 0.8, 2, 12.5, 0.274513624)]
    [InlineData("erlang(k=2, mean=1)", 0.8, 2, 9, 0.414890017)]
    [InlineData("mix(0.6: exp(rate=3), 0.4: exp(rate=0.5))", 0.8, 2, 25, 0.063261324)]
    public void Tails_on_and_between_the_jumps_match_contour_integrals(string law, double load, double size, double time, double tail) =>
        Holds(tail, Queue(law, load).Sojourn(size).Tail(time), 1e-9, doubt: 6e-10);

    [Theory]
    [InlineData("exp(mean=1)", 0.5, 60.5, 2.93518253e-20)]
    [InlineData("det(1)", 0.5, 50.5, 1.81336111e-17)]
    public void Far_tails_keep_six_digits(string law, double load, double time, double tail) =>
        Holds(tail, Queue(law, load).Sojourn(1).Tail(time), 1e-6 * tail, doubt: 3e-9 * tail);

    [Fact]
    public void A_far_tail_on_a_jump_keeps_six_digits_in_light_traffic()
    {
        Estimate tail = Queue("exp(mean=1)", 0.003).Sojourn(0.04).Tail(0.2);
        Assert.InRange(tail.Value, 1e-13, 1e-12);
        Assert.False(tail.MissesTolerance);
    }

    [Fact]
    public void A_far_tail_falls_by_exactly_the_atom_at_a_jump()
    {
        TimeDistribution sojourn = Queue("exp(mean=1)", 0.5).Sojourn(0.01);
        Estimate before = sojourn.Tail(0.6 - 1e-11), after = sojourn.Tail(0.6);
        Assert.InRange(after.Value, 1e-19, 1e-17);
        Holds(before.Value - sojourn.Atom(0.6).Value, after, 1e-6 * after.Value, doubt: before.Error + 1e-8 * after.Value);
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.9, 30)]
    [InlineData(0.999, 2e5)]
    public void The_variance_for_exponential_sizes_is_that_of_Coffman_Muntz_and_Trotter(double load, double size)
    {
        double idle = 1 - load,
            variance = 2 * load * size / Math.Pow(idle, 3) - 2 * load * (1 - Math.Exp(-size * idle)) / Math.Pow(idle, 4);
        Holds(variance, Queue("exp(mean=1)", load).Sojourn(size).Variance(), 1e-9 * variance, doubt: 1e-12 * variance);
    }

    [Theory]
    [InlineData(0.5, 1e-7, 1.99999997e-14)]
    [InlineData(1e-9, 3, 4.09957415e-9)]
    [InlineData(0.999999, 1, 9.99998667e11)]
    public void The_variance_keeps_eight_digits_where_its_closed_form_cancels(double load, double size, double variance) =>
        Holds(variance, Queue("exp(mean=1)", load).Sojourn(size).Variance(), 1e-8 * variance, doubt: 3e-9 * variance);

    [Fact]
    public void The_variance_for_deterministic_sizes_is_Yashkovs() =>
        Holds(4 / 0.04 - 8 * (Math.Exp(0.8) - 1.8) / (0.64 * 0.2), Queue("det(2)", 0.8).Sojourn().Variance(), 1e-10, doubt: 1e-13);

    [Fact]
    public void The_fourth_moment_matches_the_derived_formula() =>
        Holds(122.067097936872, Queue("exp(mean=1)", 0.5).Sojourn(1).Moment(4), 1e-7, doubt: 1e-12);

    // A gamma law whose shape is just off a whole number takes the route for any law; its neighbour takes the closed one.
    [Theory]
    [InlineData(1, 0.7, 1.3, null)]
    [InlineData(3, 0.95, 0.2, null)]
    [InlineData(2, 1.4, 2.0, 3)]
    public void The_route_for_any_law_agrees_with_the_residues(int shape, double load, double size, int? found)
    {
        TimeDistribution Sojourn(string suffix)
        {
            ProcessorSharing queue = Queue($"gamma(shape={shape}{suffix}, mean=1)", load, 1e-9);
            return found is { } n ? queue.SojournFinding(n, size) : queue.Sojourn(size);
        }

        (TimeDistribution exact, TimeDistribution general) = (Sojourn(""), Sojourn(".00000000001"));
        foreach (double time in new[] { 1.5 * size, 4 * size, 4.001 * size, 17.3 * size })
        {
            Holds(exact.Tail(time).Value, general.Tail(time), 1e-8, doubt: 1e-10);
        }
    }

    [Theory]
    [InlineData("exp(mean=1)", 2.0)]
    [InlineData("exp(mean=1)", 2.4)]
    [InlineData("det(1)", 1.0)]
    [InlineData("erlang(k=5, mean=1)", 3.0)]
    [InlineData("lomax(shape=2.5, scale=1.5)", 3.0)]
    [InlineData("mix(0.5: det(0.4), 0.5: det(1))", 1.4)]
    public void The_density_is_the_slope_of_the_tail_just_after(string law, double time)
    {
        TimeDistribution sojourn = Queue(law, 0.6).Sojourn(1),
            finer = Queue(law, 0.6, law.StartsWith("mix", StringComparison.Ordinal) ? 1e-5 : 1e-9).Sojourn(1);
        double[] tails = [.. Enumerable.Range(1, 4).Select(k => finer.Tail(time + 0.02 * k).Value)];

        // The slope at 0 of the cubic through the four tails.
        double slope = (26 * tails[0] - 57 * tails[1] + 42 * tails[2] - 11 * tails[3]) / (6 * 0.02);
        Holds(slope, sojourn.Density(time), 5e-3, doubt: 3e-3 * slope);
    }

    [Fact]
    public void A_quantile_inside_an_atom_is_the_atoms_time()
    {
        TimeDistribution sojourn = Queue("exp(mean=1)", 0.5).Sojourn(1);
        double below = 1 - sojourn.Tail(2).Value - sojourn.Atom(2).Value / 2;
        Holds(1, sojourn.Quantile(0.05), 1e-13);
        Holds(2, sojourn.Quantile(below), 1e-13);
        Holds(6.77189486, sojourn.Quantile(0.99), 1e-6, doubt: 1e-8);
    }

    [Fact]
    public void A_smaller_job_that_comes_and_goes_makes_an_atom()
    {
        // No job found, and one arrival of size 1 in the first 1.5 of the job's own service.
        double atom = 0.65 * (0.2 * 0.5 * 1.5) * Math.Exp(-0.2 * 3.5);
        Holds(atom, Queue("mix(0.5: det(1), 0.5: det(2.5))", 0.35).Sojourn(2.5).Atom(3.5), 1e-12);
    }

    [Theory]
    [InlineData("mix(0.99: det(1), 0.01: det(60))", 60, 130)]
    [InlineData("mix(0.5: det(1), 0.3: det(1.7320508075688772), 0.2: det(9))", 9, 12)]
    [InlineData("uniform(min=0.995, max=1.005)", 12.5, 22.5)]
    public void Teeth_left_by_many_equal_jobs_are_not_smoothed_over(string law, double size, double time)
    {
        ProcessorSharing queue = Queue(law, 0.6);
        double[] times = [time - 0.1, time, time + 0.1];
        SimulatedTimes simulated = queue.SimulateSojourn(size, new() { Jobs = 1_500_000, TailTimes = times });
        TimeDistribution sojourn = queue.Sojourn(size);
        Assert.All(times, t => Agrees(sojourn.Tail(t), simulated.Tail(t)));
        Assert.Equal(
            simulated.Tail(times[0]).Value - simulated.Tail(times[2]).Value,
                sojourn.Tail(times[0]).Value - sojourn.Tail(times[2]).Value, 1.5e-3);
    }

    // From the forward equations of the number present. The terms of the delay series grow to 2^(n/2) here.
    [Theory]
    [InlineData(5.106, 0.01622)]
    [InlineData(5.1504, 0.00080)]
    public void A_short_job_that_finds_a_crowd_matches_the_forward_equations(double time, double tail) =>
        Holds(tail, Queue("exp(mean=1)", 0.0648, 1e-4).SojournFinding(114, 0.0444).Tail(time), 1e-4, doubt: 5e-6);

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.6)]
    public void Delta_and_phi_are_the_closed_forms_at_any_load(double load)
    {
        const double S = 0.3, U = 2;
        double r = (S + load + 1 - Math.Sqrt(Math.Pow(S + load + 1, 2) - 4 * load)) / (2 * load), e = Math.Exp(-U * (1 - load * r * r) / r);
        double divisor = 1 - load * r + load * r * (1 - r) * e;
        ProcessorSharing queue = Queue("exp(mean=1)", load);
        Holds((1 - load * r * r) * Math.Exp(-U * (S + load - load * r)) / divisor, queue.Delta(S, U), 1e-12);
        Holds((r * (1 - load * r) + (1 - r) * e) / divisor, queue.Phi(S, U), 1e-12);
    }

    // The others then grow as a branching process, so the time is a fixed multiple of a variable whose law no longer depends on u.
    [Theory]
    [InlineData("exp(mean=1)")]
    [InlineData("gamma(shape=1.00000000001, mean=1)")]
    public void In_steep_overload_the_percentiles_grow_with_the_mean(string law)
    {
        double MedianOverMean(double size)
        {
            TimeDistribution sojourn = Queue(law, 50).SojournFinding(3, size);
            return sojourn.Quantile(0.5).Value / sojourn.Mean().Value;
        }

        Assert.Equal(MedianOverMean(0.4), MedianOverMean(1), 1e-5);
        Assert.InRange(MedianOverMean(1), 0.9, 0.93);
    }

    [Fact]
    public void A_very_long_job_is_close_to_normal()
    {
        TimeDistribution sojourn = Queue("lognormal(mu=0, sigma=0.5)", 0.5).Sojourn(1e10);
        double mean = sojourn.Mean().Value, deviation = Math.Sqrt(sojourn.Variance().Value);
        Holds(0.158655254, sojourn.Tail(mean + deviation), 1e-6, doubt: 1e-5);
        Holds(1, sojourn.Tail(mean - 20 * deviation), 1e-12);
    }

    [Theory]
    [InlineData(Discipline.ProcessorSharing)]
    [InlineData(Discipline.ForegroundBackground)]
    [InlineData(Discipline.ShortestRemainingTime)]
    [InlineData(Discipline.LastComeFirstServed)]
    public void A_long_job_has_not_left_far_before_its_mean_and_is_nearly_normal_around_it(Discipline discipline)
    {
        TimeDistribution sojourn = QueueModel.Create(discipline, 0.5, JobSizes.Exponential(1)).Sojourn(1e6);
        double deviation = Math.Sqrt(sojourn.Variance().Value);

        Meets(1, sojourn.Tail(1.1e6));
        Meets(0, sojourn.Density(1.1e6));
        Holds(0.5, sojourn.Tail(sojourn.Mean().Value), 1e-9, doubt: 2e-3);
        Holds(1 / (Math.Sqrt(2 * Math.PI) * deviation), sojourn.Density(sojourn.Mean().Value), 1e-9, doubt: 1e-4 / deviation);
    }
}
