using static PsSymbolic.Numeric.Tests.Check;
using static PsSymbolic.Numeric.Tests.Surges;

namespace PsSymbolic.Numeric.Tests;

public class FluidTests
{
    // Hampshire, Harchol-Balter and Massey's (3.2) and (3.8) to (3.10).
    [Theory]
    [InlineData("2", 2.30259, 99.0005398, 1747.31553)]
    [InlineData("0.5", 0.69315, 6.44367274, 1.30297666)]
    [InlineData("0.5", 6, 21.2042095, 73.3596044)]
    [InlineData("1", 2, 22, 176.0 / 3)]
    public void Constant_rates_give_the_papers_closed_forms(string arrivalRate, double size, double time, double variance)
    {
        FluidSojourn fluid = Model(arrivalRate, initial: 10).FluidSojourn(size);
        Holds(time, fluid.Time, 1e-12 * time, 1e-8 * time);
        Holds(variance, fluid.Variance, 1e-11 * variance, 1e-8 * variance);
    }

    [Fact]
    public void The_sweep_agrees_with_the_closed_forms_in_any_units_and_near_balance()
    {
        var random = new Random(11);
        for (int i = 0; i < 150; i++)
        {
            double unit = Math.Pow(10, random.Next(-12, 13)), size = unit * Math.Pow(10, 5 * random.NextDouble() - 4);
            double arrivals = (1 + (2 * random.Next(2) - 1) * Math.Pow(10, -14 * random.NextDouble() * random.NextDouble())) / unit;
            int initial = random.Next(3) == 0 ? random.Next(2) : (int)Math.Pow(10, 5 * random.NextDouble());
            FluidLimits closed = ConstantFluid.Sojourn(arrivals, 1 / unit, initial, size);
            foreach (Func<double, RateFunction> rate in (Func<double, RateFunction>[])[RateFunction.Constant, Disguised])
            {
                FluidSojourn swept = new SurgeModel(rate(arrivals), rate(1 / unit), initial).FluidSojourn(size);
                Holds(closed.Time.Value, swept.Time, 1e-8 * closed.Time.Value, closed.Time.Error);
                Holds(closed.Variance.Value, swept.Variance, 1e-6 * closed.Variance.Value, closed.Variance.Error);
            }
        }
    }

    // By nested quadrature of (2.14) and (4.5).
    [Theory]
    [InlineData("1.2+0.2*sin(0.4*pi*t)", 10, 2, 27.4381939361461, 101.285815)]
    [InlineData("1.2+0.2*sin(20*pi*t)", 10, 2, 27.0581865719431, 97.125650)]
    [InlineData("if(mod(t,50)<25, 1.2, 0.2)", 0, 33, 54.2049241611958, 980.906991)]
    public void Varying_rates_match_quadrature(string arrivalRate, int initial, double size, double time, double variance)
    {
        FluidSojourn fluid = Model(arrivalRate, initial: initial).FluidSojourn(size);
        Holds(time, fluid.Time, 1e-9, 1e-8);
        Holds(variance, fluid.Variance, 1e-7, 1e-6);
    }

    [Fact]
    public void A_later_job_inherits_the_spread_of_the_queue_that_it_finds()
    {
        // With Q(0) = 0, λ = 2 and μ = 1, a tiny job at t = 100 takes x (1 + Q), and Q has the variance (λ + μ) t.
        FluidSojourn fluid = Model("2").FluidSojourn(1e-9, 100);
        Assert.Equal(101, fluid.Slowdown.Value, 1e-6);
        Assert.Equal(300, fluid.Variance.Value / 1e-18, 1e-4);
    }

    [Theory]
    [InlineData("2", 0.10536, 3.37152)]
    [InlineData("2", 2.30259, 73.68288)]
    [InlineData("0.5", 0.69315, 10.743825)]
    public void The_point_mass_is_that_of_the_papers_table(string arrivalRate, double size, double exponent) =>
        Assert.Equal(exponent, -Math.Log(Model(arrivalRate, initial: 10).FluidSojourn(size).PointMass.Value), 1e-10);

    [Fact]
    public void The_point_mass_follows_a_varying_service_rate() => Holds(
        Math.Exp(-0.55 - 10.0 / 11 * (1.1 + 0.4 * (1 - Math.Cos(2.2)))),
        Model("0.5", "1+0.8*sin(2*t)", 10).FluidSojourn(0.1).PointMass,
        1e-13);

    [Fact]
    public void The_two_peaks_hold_all_of_the_mass()
    {
        FluidSojourn fluid = Model("2", initial: 10).FluidSojourn(0.10536);
        Assert.Equal(1, fluid.PointMass.Value + GaussRule.Of(64).Integrate(time => fluid.Density(time).Value, 0, 2.5), 1e-9);
    }

    [Fact]
    public void Overloaded_stretches_outlast_the_overload()
    {
        SurgeModel model = Model("if(mod(t,50)<25, 1.2, 0.2)");
        IReadOnlyList<OverloadedStretch> stretches = model.OverloadedStretches(90);
        Assert.Equal(2, stretches.Count);
        Holds(50, stretches[1].Start, 1e-11);
        Holds(81.25, stretches[1].End!.Value, 1e-11);
        Holds(5, stretches[1].Peak!.Value, 1e-11);
        Holds(5, model.OverloadedStretches(10)[0].Peak!.Value, 1e-11);
        Assert.Equal(double.PositiveInfinity, Model("2").OverloadedStretches(10)[0].Peak!.Value.Value);
        Holds(2.6, model.FluidQueue(28), 1e-12);
        Holds(31.25, model.FluidEmptyTime()!.Value, 1e-11);
        Assert.Equal([LoadRegime.Overloaded, LoadRegime.Underloaded], [model.Regime(28), model.Regime(40)]);
    }

    [Fact]
    public void The_fluid_empties_never_or_at_once_where_it_should()
    {
        Assert.Equal(double.PositiveInfinity, Model("2").FluidEmptyTime()?.Value);
        Assert.Equal(double.PositiveInfinity, Model("1", initial: 3).FluidEmptyTime()?.Value);
        Assert.Equal(0, Model("0.5").FluidEmptyTime()?.Value);
        Holds(20, Model("0.5", initial: 10).FluidEmptyTime()!.Value, 1e-12);
        Holds(Math.Tau, Model("1+sin(t)").FluidEmptyTime()!.Value, 1e-5);
        Assert.Equal(LoadRegime.Critical, Model("1").Regime(5));
    }

    [Fact]
    public void The_effective_load_is_the_supremum_over_all_starts()
    {
        SurgeModel model = Model("1+0.9*sin(t)", "1.5+0.5*cos(t/3)");
        foreach (double t in (double[])[0.5, 3, 5.5, 9, 11.9, 30])
        {
            double Ratio(double s) =>
                (t - s + 0.9 * (Math.Cos(s) - Math.Cos(t))) / (1.5 * (t - s) + 1.5 * (Math.Sin(t / 3) - Math.Sin(s / 3)));
            double best = Enumerable.Range(0, 100_000).Max(i => Ratio(i * t / 100_000));
            Holds(Math.Max(best, (1 + 0.9 * Math.Sin(t)) / (1.5 + 0.5 * Math.Cos(t / 3))), model.EffectiveLoad(t), 1e-11, 1e-8);
            Assert.Equal(model.EffectiveLoad(t).Value > 1, model.FluidQueue(t).Value > 0);
        }

        Assert.Equal(double.PositiveInfinity, Model("1", "if(t<1, 2, 0)").EffectiveLoad(2).Value);
    }

    [Fact]
    public void The_effective_load_after_a_long_history_is_that_of_the_best_start()
    {
        var random = new Random(3);
        double[] starts = [.. Enumerable.Range(0, 700).Select(row => (double)row)];
        double[] arrivals =
            [.. starts.Select(start => random.Next(4) == 0 ? 0 : Math.Round(9 + 6 * Math.Sin(start / 40) + random.Next(3)))];
        double[] services = [.. starts.Select(_ => (double)random.Next(1, 20))];
        var model = new SurgeModel(RateFunction.FromCounts(starts, arrivals), RateFunction.FromCounts(starts, services));
        for (int time = 1; time < 700; time += 7)
        {
            double best = Enumerable.Range(0, time).Max(start => arrivals[start..time].Sum() / services[start..time].Sum());
            Holds(best, model.EffectiveLoad(time), 1e-12 * best);
        }
    }

    [Fact]
    public void A_long_history_of_large_counts_follows_the_recursion_of_Lindley()
    {
        var random = new Random(9);
        double[] counts = [.. Enumerable.Range(0, 8000).Select(_ => (double)random.Next(3000))];
        var arrivals = RateFunction.FromCounts([.. counts.Select((_, row) => 64.0 * row)], counts);
        var model = new SurgeModel(arrivals, RateFunction.Constant(28));
        double queue = 0, served = 0;
        for (int row = 0; row < counts.Length; row++)
        {
            // While the queue moves at the rate d, a job gains ln(1 + Q)/d. Once it is empty, the job has the server to itself.
            double change = counts[row] - 64 * 28, next = Math.Max(0, queue + change), busy = change == 0 ? 1 : (next - queue) / change;
            double gained = change == 0 ? 1 / (1 + queue) : Math.Log((1 + next) / (1 + queue)) / change + 1 - busy;
            (queue, served) = (next, row < 7900 ? 0 : served + 64 * gained);
        }

        Holds(queue, model.FluidQueue(64.0 * 8000), 1e-7);
        Holds(6400, model.FluidSojourn(served, 64.0 * 7900).Time, 1e-2, 1e-8);
    }

    [Fact]
    public void The_slow_change_law_is_right_to_second_order()
    {
        static double Miss(int slowness)
        {
            SurgeModel model = Model($"0.4+0.2*sin(t/{slowness})", $"1+0.1*cos(t/{slowness})");
            SurgeQueueLength queue = model.Queue(3.0 * slowness);
            return Enumerable.Range(0, 8)
                .Sum(n => Math.Abs(model.SlowChangeProbability(3.0 * slowness, n).Value - queue.Probability(n).Value));
        }

        Assert.InRange(Miss(400) / Miss(800), 3.8, 4.2);
    }

    [Fact]
    public void A_job_that_never_ends_is_refused() =>
        Assert.Contains("limit", Assert.Throws<LimitExceededException>(() => Model("t").FluidSojourn(5)).Message, StringComparison.Ordinal);
}
