using MathNet.Numerics;
using static PsSymbolic.Numeric.Tests.QueueChains;

namespace PsSymbolic.Numeric.Tests;

public class BusyPeriodTests
{
    [Theory]
    [InlineData(0.8, 3)]
    [InlineData(1.25, 3)]
    [InlineData(1, 40)]
    [InlineData(0.5, 400)]
    [InlineData(1e-6, 40)]
    public void Exponential_sizes_match_the_random_walk(double load, double time)
    {
        // The walk first reaches 0 at step 2n + 1 with the chance Catalan(n) p^n q^(n+1), and its steps come at the rate 1 + ρ.
        double up = load / (1 + load), chance = 1 - up, tail = Math.Max(0, 1 - 1 / load), density = 0, ended = 0, steps = (1 + load) * time;
        for (int n = 0; n < 3000; chance *= up * (1 - up) * 2 * (2 * n + 1) / (n + 2), n++)
        {
            tail += chance * SpecialFunctions.GammaUpperRegularized(2 * n + 1, steps);
            ended += chance * SpecialFunctions.GammaLowerRegularized(2 * n + 1, steps);
            density += chance * (1 + load) * Math.Exp(2 * n * Math.Log(steps) - steps - SpecialFunctions.FactorialLn(2 * n));
        }

        BusyPeriod period = Of("exp(mean=1)", load);
        tail = load < 0.9 ? tail : 1 - ended;
        Holds(tail, period.Tail(time), Math.Min(1e-9, (load < 1e-3 ? 1e-3 : 1e-6) * tail), load < 0.9 ? 1e-11 * tail : 1e-11);
        Holds(density, period.Density(time), 1e-7, 1e-11);
        Holds(Math.Min(1, 1 / load), period.FiniteProbability, 1e-12);
    }

    [Theory]
    [InlineData(0.8, 1)]
    [InlineData(0.8, 3)]
    [InlineData(0.8, 2.9999)]
    [InlineData(1.25, 10)]
    [InlineData(1, 3000)]
    [InlineData(0.5, 200)]
    [InlineData(0.01, 12.5)]
    [InlineData(1e-6, 3)]
    [InlineData(0.1, 30)]
    public void Deterministic_sizes_give_Borel_s_law(double load, double jobs)
    {
        double Borel(int n) => Math.Exp((n - 1) * Math.Log(load * n) - load * n - SpecialFunctions.FactorialLn(n));
        double tail = load < 0.9 ? Enumerable.Range((int)jobs + 1, 3000).Sum(Borel) : 1 - Enumerable.Range(1, (int)jobs).Sum(Borel);
        BusyPeriod period = Of("det(0.1)", load);
        Holds(tail, period.Tail(0.1 * jobs), Math.Min(1e-9, 1e-6 * tail), 1e-11);
        Holds(jobs % 1 == 0 ? Borel((int)jobs) : 0, period.Atom(0.1 * jobs), 2e-9, 1e-11 * Borel((int)jobs));
        Assert.Equal(0, period.Density(0.1 * jobs).Value);
    }

    [Fact]
    public void Nearly_equal_sizes_keep_their_ripple_between_the_harmonics_of_their_lattice()
    {
        // From Takács's series over the Irwin-Hall densities, with 30 digits.
        BusyPeriod period = Of("uniform(min=1, max=1.2)", 0.8);
        Check.Meets(0.0698990504845628, period.Tail(17.1), 1e-13);
        Check.Meets(0.001137430085714769, period.Density(17.1), 1e-13);
    }

    [Fact]
    public void A_load_near_the_end_of_the_doubles_is_refused() => Assert.Throws<LimitExceededException>(() => Of("exp(mean=1.5)", 3e307));

    [Fact]
    public void Whole_sizes_give_a_tail_in_steps_however_fine()
    {
        int[] sizes = [.. Enumerable.Range(100, 200)];
        double[][] sums = [.. Enumerable.Range(1, 7).Select(jobs => SumOf(jobs, sizes))];
        double Mass(int length) => sums.Select((law, k) =>
            law.ElementAtOrDefault(length) * MathNet.Numerics.Distributions.Poisson.PMF(0.004 * length, k) / (k + 1)).Sum();
        BusyPeriod period = new ProcessorSharing(0.004, JobSizes.FromSamples(sizes.Select(size => (double)size))).BusyPeriod();
        double tail = 1 - Enumerable.Range(1, 700).Sum(Mass);
        Check.Meets(tail, period.Tail(700));
        Check.Meets(tail, period.Tail(700.9));
        Check.Meets(Mass(700), period.Atom(700));
    }

    [Fact]
    public void A_quantile_lands_on_its_atom_or_is_infinite()
    {
        Holds(0.2, Of("det(0.1)", 0.8).Quantile(0.5), 1e-12);
        Assert.Equal(double.PositiveInfinity, Of("det(0.1)", 1.25).Quantile(0.9).Value);
    }

    [Fact]
    public void Sizes_on_no_lattice_have_atoms_at_their_sums()
    {
        // Two jobs of size 1 and one of size √2, in any of three orders.
        double length = 2 + Math.Sqrt(2), rate = 0.6 / ((1 + Math.Sqrt(2)) / 2);
        BusyPeriod period = Of(FormattableString.Invariant($"mix(0.5: det(1), 0.5: det({Math.Sqrt(2):R}))"), 0.6);
        double atom = 3.0 / 8 * Math.Exp(-rate * length) * Math.Pow(rate * length, 2) / 6;
        Holds(atom, period.Atom(length), 1e-4);
        Assert.Equal(atom, period.Tail(length * (1 - 1e-9)).Value - period.Tail(length).Value, 1e-5);
    }

    [Fact]
    public void Moments_follow_from_the_size_s()
    {
        BusyPeriod period = Of("exp(mean=2)", 0.8);
        Holds(10, period.Mean(), 1e-9);
        Holds(4 * 1.8 / 0.008, period.Variance(), 1e-7);
        Holds(1e-6 / Math.Pow(1 - 1e-6, 3), Of("det(1)", 1e-6).Variance(), 1e-15);
        Holds(8 * 6 * 1.8 / Math.Pow(0.2, 5), period.Moment(3), 1e-4);
        Assert.Equal(double.PositiveInfinity, Of("pareto(shape=1.5, min=1)", 0.5).Variance().Value);
        Assert.Equal(double.PositiveInfinity, Of("exp(mean=1)", 1).Mean().Value);
    }

    [Theory]
    [InlineData("uniform(min=1, max=2)", 0.7, 2)]
    [InlineData("pareto(shape=1.5, min=1)", 1.3, 7)]
    [InlineData("lognormal(mu=0, sigma=2)", 0.9, 20)]
    [InlineData("mix(0.5: det(1), 0.5: det(2.5))", 0.6, 3.5)]
    [InlineData("mix(0.5: det(1), 0.5: det(1.41421356))", 0.6, 2.7)]
    [InlineData("mix(0.5: det(1), 0.5: exp(mean=2))", 0.6, 2)]
    public void Other_laws_match_the_simulator(string law, double load, double time)
    {
        var model = new ProcessorSharing(load / JobSizes.Parse(law).Mean, JobSizes.Parse(law));
        (double before, double after) = (time * (1 - 1e-8), time * 1.05);
        SimulatedTimes simulated =
            model.SimulateBusyPeriod(new() { Jobs = load < 1 ? 300_000 : 20_000, TailTimes = [before, time, after] });
        BusyPeriod period = model.BusyPeriod();
        Check.Agrees(period.Tail(time), simulated.Tail(time));
        Check.Agrees(period.FiniteProbability, simulated.FiniteProbability());
        Check.Agrees(period.Quantile(0.6), simulated.Quantile(0.6));
        Assert.Equal(simulated.Tail(before).Value - simulated.Tail(time).Value, period.Atom(time).Value, 0.002);
        double slope = (period.Tail(time * 1.02).Value - period.Tail(time * 1.03).Value) / (0.01 * time);
        Assert.Equal(slope, period.Density(time * 1.025).Value, 2e-3);
    }

    private static BusyPeriod Of(string law, double load) =>
        new ProcessorSharing(load / JobSizes.Parse(law).Mean, JobSizes.Parse(law)).BusyPeriod();
}
