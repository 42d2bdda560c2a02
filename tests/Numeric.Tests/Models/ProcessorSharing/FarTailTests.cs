using static PsSymbolic.Numeric.Tests.Check;
using static PsSymbolic.Numeric.Tests.GivenSizeTests;

namespace PsSymbolic.Numeric.Tests;

public class FarTailTests
{
    private const string Cycle = "ph(alpha=[1,0,0], T=[[-4,4,0],[0,-4,4],[1,0,-4]])";

    // From mpmath in 50 digits or more: the transform's series in its delays, each term inverted by Euler's method.
    [Theory]
    [InlineData("det(1)", 3.1e-5, 1, 2, 5, 2.483173338269e-15)]
    [InlineData("det(1)", 0.5, 2, null, 5, 0.2319007407136)]
    [InlineData("det(1)", 0.28, 1.6, 1, 9.6, 6.573564485759e-5)]
    [InlineData("det(1)", 8.9e-6, 9.8, null, 11.8, 2.245320599076e-13)]
    [InlineData("det(1)", 0.05, 24, null, 34, 1.989640771872e-6)]
    [InlineData("det(1)", 0.00025, 24, null, 29.7628, 1.718543820241e-16)]
    [InlineData("exp(mean=1)", 0.0013, 1, 2, 7, 4.001718926388e-18)]
    [InlineData("exp(mean=1)", 0.64, 7.1e-6, 27, 0.0003734523, 3.82647989429e-147)]
    [InlineData("erlang(k=16, mean=1)", 0.05, 0.85, null, 4.5, 9.065957242502e-8)]
    [InlineData("hyperexp(mean=1, cv=100)", 1e-4, 5000, null, 10000.5, 1.049127276044e-5)]
    [InlineData(Cycle, 0.26, 2.8, null, 50.4, 1.448103710717e-15)]
    [InlineData(Cycle, 5.8e-6, 10, null, 20, 1.478482619704e-14)]
    [InlineData(Cycle, 0.9983, 0.0016, 1, 0.0112, 1.644770726527e-19)]
    public void Tails_on_and_off_the_jumps_keep_six_digits(string law, double load, double size, int? found, double time, double tail)
    {
        ProcessorSharing queue = Queue(law, load);
        Meets(tail, (found is { } others ? queue.SojournFinding(others, size) : queue.Sojourn(size)).Tail(time), doubt: 1e-11 * tail);
    }

    // Just past a jump the tail needs one more job than just before, and is less by about the load. That costs as many digits.
    [Theory]
    [InlineData("det(1)", 1.1e-5, 1, 4, 9.76109612917e-21)]
    [InlineData("erlang(k=2, mean=1)", 4.7e-5, 0.16, 0.8, 3.575378066322e-22)]
    public void Tails_on_a_jump_in_very_light_traffic_keep_four_digits(string law, double load, double size, double time, double tail) =>
        Holds(tail, Queue(law, load).Sojourn(size).Tail(time), 1e-4 * tail, doubt: 1e-11 * tail);

    // The two routes share no line, no series in u and no treatment of the jumps.
    [Fact]
    public void The_shifted_route_agrees_with_the_plain_one()
    {
        var random = new Random(7);
        string[] laws =
            ["exp(mean=1)", "erlang(k=30, mean=1)", "hyperexp(mean=1, cv=4)", "lognormal(mu=0, sigma=1)", "uniform(min=0, max=2)"];
        for (int round = 0; round < 30; round++)
        {
            ProcessorSharing queue = Queue(laws[round % laws.Length], 0.05 + 0.9 * random.NextDouble());
            double size = Math.Pow(10, 3 * random.NextDouble() - 1.5);
            var sojourn = (GivenSizeSharing)(round % 3 == 0 ? queue.SojournFinding(random.Next(6), size) : queue.Sojourn(size));
            double time = sojourn.Mean().Value + (6 + 2 * random.NextDouble()) * Math.Sqrt(sojourn.Variance().Value);
            Estimate shifted = sojourn.Far(Curve.Tail, time, new(0, 1e-5, default))!.Value;
            Holds(shifted.Value, sojourn.Tail(time), 1e-6, doubt: shifted.Error);
            Assert.InRange(shifted.Error, 0, 1e-4 * shifted.Value);
        }
    }

    [Theory]
    [InlineData("gamma(shape=2.5, mean=1)")]
    [InlineData("pareto(shape=2.5, min=0.6)")]
    [InlineData("weibull(shape=0.6, scale=1)")]
    public void Other_laws_get_digits_too_and_a_steady_decay(string law)
    {
        TimeDistribution sojourn = Queue(law, 0.6).Sojourn(2);
        Estimate[] tails = [sojourn.Tail(91), sojourn.Tail(121), sojourn.Tail(151)];
        Assert.InRange(tails[2].Value, 1e-22, 1e-10);
        Assert.All(tails, tail => Assert.InRange(tail.Error, 0, 1e-6 * tail.Value));

        // So far out one pole of the transform is all that is left.
        Assert.Equal(1, tails[0].Value * tails[2].Value / (tails[1].Value * tails[1].Value), 1e-5);
    }

    [Theory]
    [InlineData(Discipline.ProcessorSharing, 0.5, 100, 200)]
    [InlineData(Discipline.ProcessorSharing, 0.3, 30000, 42857)]
    [InlineData(Discipline.ForegroundBackground, 0.8, 44000, 220000)]
    public void A_long_job_among_small_ones_has_atoms_and_its_tail_falls_by_them(
        Discipline discipline, double load, double size, double time)
    {
        TimeDistribution sojourn = QueueModel.Create(discipline, load, JobSizes.Parse("det(1)")).Sojourn(size);
        Estimate atom = sojourn.Atom(time), after = sojourn.Tail(time), next = sojourn.Tail(time + 1);
        Estimate density = sojourn.Density(time - 0.5);
        Meets(sojourn.Tail(time - 1e-6).Value - after.Value, atom, doubt: 2e-8);

        // The time is whole if the job finds none: under PS it must also leave none behind.
        double share = discipline == Discipline.ProcessorSharing ? (1 - load) * (1 - load) : 1 - load, period = after.Value - next.Value;
        Assert.Equal(share, atom.Value / period, 0.02 * share);
        Assert.Equal(1 - share, density.Value / period, 0.02);
    }

    // From a computation in Python that shares no code with this library.
    [Theory]
    [InlineData(Discipline.ProcessorSharing, 0.016, 1947, 1999.5, 0.008470349003, 0.0026062829)]
    [InlineData(Discipline.ForegroundBackground, 0.31, 4642, 7040.5, 0.0002121927906, 2.8163975e-6)]
    public void A_long_job_among_two_sizes_has_its_ripple(
        Discipline discipline, double load, double size, double time, double tail, double density)
    {
        var queue = QueueModel.Create(discipline, load / 1.5, JobSizes.Parse("mix(0.5: det(1), 0.5: det(2))"));
        TimeDistribution sojourn = queue is ProcessorSharing sharing ? sharing.SojournFinding(2, size) : queue.Sojourn(size);
        Meets(tail, sojourn.Tail(time), doubt: 1e-9 * tail);
        Meets(density, sojourn.Density(time), doubt: 1e-7 * density);
    }

    [Fact]
    public void A_job_that_finds_a_crowd_has_a_far_tail()
    {
        // Nearly normal: the Mills ratio at eight deviations, with room for the skew.
        TimeDistribution sojourn = Queue("exp(mean=1)", 0.5).SojournFinding(10_000, 1);
        Estimate tail = sojourn.Tail(sojourn.Mean().Value + 8 * Math.Sqrt(sojourn.Variance().Value));
        Assert.False(tail.MissesTolerance);
        Assert.InRange(tail.Value, 6.2e-16 / 5, 6.2e-16 * 20);
    }

    [Theory]
    [InlineData("erlang(k=20, mean=1)", 0.3, 14)]
    [InlineData("hyperexp(mean=1, cv=2)", 0.6, 220)]
    public void A_random_job_size_by_size_agrees_with_its_mixed_series(string law, double load, double time)
    {
        ProcessorSharing queue = Queue(law, load);
        Estimate mixed = queue.Sojourn().ComputeTail(time, new(1e-10, 0, default));
        Estimate summed = ((InvertedTime)queue.Sojourn()).Far(Curve.Tail, time, new(0, 1e-4, default))!.Value;
        Holds(mixed.Value, summed, 1e-4 * mixed.Value, doubt: mixed.Error);
        Assert.InRange(mixed.Error, 0, 1e-4 * mixed.Value);
    }

    // With sizes of 1, passing 2 takes two other jobs. Both are found with the chance ρ²/2, which is all under FCFS. Under FB one may be
    // found and one arrive, or both arrive, each with the chance 3ρ²/2.
    [Theory]
    [InlineData(Discipline.FirstComeFirstServed)]
    [InlineData(Discipline.ForegroundBackground)]
    public void The_other_disciplines_keep_four_digits_on_a_jump_in_light_traffic(Discipline discipline)
    {
        const double Load = 1e-6;
        Estimate tail = QueueModel.Create(discipline, Load, JobSizes.Parse("det(1)")).Sojourn(1).Tail(2);
        double second = discipline == Discipline.FirstComeFirstServed ? 0.5 : 3.5;
        Holds(second * Load * Load, tail, 1e-4 * tail.Value, doubt: 10 * Load * tail.Value);
    }

    [Fact]
    public void A_late_time_is_not_moved_under_FCFS() =>
        Meets(1 - 0.66 * Math.Exp(0.17), new FirstComeFirstServed(0.34, JobSizes.Parse("det(1)")).Sojourn(20000).Tail(20000.5));
}
