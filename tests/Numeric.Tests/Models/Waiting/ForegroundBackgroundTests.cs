namespace PsSymbolic.Numeric.Tests;

public class ForegroundBackgroundTests
{
    // Sums of Borel and Tanner's laws in mpmath: with one size, all jobs leave together when the busy period ends.
    [Theory]
    [InlineData(2, 0.4531321449226644)]
    [InlineData(2.5, 0.4003082775318003)]
    [InlineData(30, 0.0002197414206627363)]
    [InlineData(200.25, 9.392113051350472e-20)]
    public void One_size_has_the_tail_of_its_busy_period(double time, double tail) =>
        Check.Meets(tail, new ForegroundBackground(0.5, JobSizes.Deterministic(1)).Sojourn(1).Tail(time));

    // A Bromwich sum in mpmath at 50 digits.
    [Theory]
    [InlineData(1)]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void A_far_tail_keeps_its_digits_in_any_unit(double unit) => Check.Meets(
        1.7288623877733e-26, new ForegroundBackground(0.5 / unit, JobSizes.Exponential(unit)).Sojourn(unit).Tail(100.5 * unit), 1e-38);

    [Theory]
    [InlineData("exp(mean=1)", 1.5)]
    [InlineData("erlang(k=3, mean=1)", 0.7)]
    [InlineData("uniform(min=0.5, max=1.5)", 1)]
    [InlineData("mix(0.5: det(0.5), 0.5: det(1.5))", 1)]
    public void Between_jumps_the_density_adds_up_to_the_fall_of_the_tail(string law, double size)
    {
        TimeDistribution sojourn = new ForegroundBackground(0.8, JobSizes.Parse(law)) { Tolerance = 1e-8 }.Sojourn(size);
        (double from, double to) = (2 * size, 3 * size);
        double middle = (from + to) / 2;
        double Mass(double low, double high) => GaussRule.Of(8).Integrate(time => sojourn.Density(time).Value, low, high);
        double fall = Mass(from, middle) + Mass(middle, to) + sojourn.Atom(middle).Value + sojourn.Atom(to).Value;

        Check.Meets(sojourn.Tail(from).Value - fall, sojourn.Tail(to), 2e-8);
        Near.Absolute(sojourn.Density(from * (1 + 1e-7)).Value, sojourn.Density(from).Value, 1e-6, "the density just after its jump");
    }

    [Fact]
    public void The_tail_integrates_to_the_closed_forms_of_the_moments()
    {
        TimeDistribution sojourn = new ForegroundBackground(0.3, JobSizes.Hyperexponential(1, 2)).Sojourn(1);
        double Moment(int order) => 1 + Enumerable.Range(1, 40).Sum(k =>
            GaussRule.Of(k < 5 ? 8 : 4).Integrate(time => order * Math.Pow(time, order - 1) * sojourn.Tail(time).Value, k, k + 1));

        Check.Meets(Moment(1), sojourn.Mean(), 1e-8);
        Check.Meets(Moment(3), sojourn.Moment(3), 2e-6);
        Check.Meets(sojourn.Moment(2).Value - Math.Pow(sojourn.Mean().Value, 2), sojourn.Variance(), 1e-14);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.8)]
    [InlineData(0.9999)]
    public void Exponential_sizes_have_the_mean_of_every_blind_discipline(double load) =>
        Check.Meets(1 / (double)(1 - (decimal)load), new ForegroundBackground(load, JobSizes.Exponential(1)).Sojourn().Mean());

    [Theory]
    [InlineData("exp(mean=1)", 2.5, new[] { 0, 2.5 / 12, 2.5 / 9, 2.5 / 8, 2.5 / 7, 2.5 / 6, 2.5 / 5, 2.5 / 4, 2.5 / 3, 1.25, 2.5 })]
    [InlineData("pareto(shape=1.5, min=1)", 3.5, new[] { 1, 3.5 / 3, 1.25, 1.5, 1.75, 2.5, 3.5 })]
    public void A_random_job_is_the_average_of_the_sizes(string text, double time, double[] breaks)
    {
        JobSizes law = JobSizes.Parse(text);
        var queue = new ForegroundBackground(0.7 / law.Mean, law);
        double average = law.Tail(time) + breaks.Zip(breaks.Skip(1)).Sum(ends =>
            GaussRule.Of(law.Kind == LawKind.Exact ? 6 : 4)
                .Integrate(size => queue.Sojourn(size).Tail(time).Value * law.Density(size), ends.First, ends.Second));

        Check.Meets(average, queue.Sojourn().Tail(time), law.Kind == LawKind.Exact ? 2e-8 : 1e-6);
    }

    [Fact]
    public void A_step_table_is_the_mixture_of_its_sizes()
    {
        double[] sizes = [.. Enumerable.Range(1, 40).Select(k => (double)k * k)];
        var queue = new ForegroundBackground(0.0012, JobSizes.FromSamples(sizes));

        foreach (double time in new[] { 50, 400, 1234.5 })
        {
            Check.Meets(sizes.Average(size => queue.Sojourn(size).Tail(time).Value), queue.Sojourn().Tail(time), 3e-5);
        }

        Check.Meets(sizes.Average(size => queue.Sojourn(size).Atom(50).Value), queue.Sojourn().Atom(50), 1e-12);
        Check.Meets(sizes.Average(size => queue.Sojourn(size).Moment(2).Value), queue.Sojourn().Moment(2), 1e-6);
    }

    [Fact]
    public void A_smaller_job_that_comes_and_goes_makes_an_atom()
    {
        // The job finds no work; one job of size 1 comes during its 2.5 of service, and none in all 3.5 besides.
        TimeDistribution sojourn = new ForegroundBackground(0.2, JobSizes.Parse("mix(0.5: det(1), 0.5: det(2.5))")).Sojourn(2.5);
        double atom = (1 - 0.35) * (0.2 * 0.5 * 2.5) * Math.Exp(-0.2 * 3.5);

        Check.Meets(atom, sojourn.Atom(3.5));
        Near.Absolute(atom, sojourn.Tail(3.5 - 1e-9).Value - sojourn.Tail(3.5).Value, 1e-6);
        Assert.Equal(3.5, sojourn.Quantile(1 - sojourn.Tail(3.5).Value - (atom / 2)).Value, 1e-12);
    }

    [Fact]
    public void Small_jobs_finish_in_overload_and_large_ones_are_refused_with_the_bound()
    {
        var queue = new ForegroundBackground(2, JobSizes.Exponential(1));
        double load = 2 * (1 - Math.Exp(-0.5)), square = 2 - (3 * Math.Exp(-0.5));

        Check.Meets((0.5 / (1 - load)) + (square / Math.Pow(1 - load, 2)), queue.Sojourn(0.5).Mean(), 1e-14);
        Assert.InRange(queue.Sojourn(0.5).Tail(20).Value, 0.01, 0.2);
        Assert.Contains(
            "below 0.693147", Assert.Throws<NotComputableException>(() => queue.Sojourn(0.7)).Message, StringComparison.Ordinal);
        Assert.Contains("--at", Assert.Throws<NotComputableException>(queue.Sojourn).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_moment_is_infinite_exactly_when_the_sizes_is()
    {
        TimeDistribution sojourn = new ForegroundBackground(0.04, JobSizes.Lomax(1.05, 1)).Sojourn();

        Assert.Equal(double.PositiveInfinity, sojourn.Variance().Value);
        Assert.False(sojourn.Mean().MissesTolerance);
        Assert.InRange(sojourn.Mean().Value, 20, 100);
    }
}
