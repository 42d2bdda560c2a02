namespace PsSymbolic.Numeric.Tests;

public class FirstComeFirstServedTests
{
    [Theory]
    [InlineData(1e-6, 0.3)]
    [InlineData(0.5, 2)]
    [InlineData(0.5, 80)]
    [InlineData(0.9999, 3e4)]
    public void Exponential_sizes_stay_an_exponential_time(double load, double time)
    {
        var queue = new FirstComeFirstServed(load, JobSizes.Exponential(4), capacity: 4);
        double idle = (double)(1 - (decimal)load), tail = Math.Exp(-idle * time);

        Check.Meets(tail, queue.Sojourn().Tail(time));
        Check.Meets(idle * tail, queue.Sojourn().Density(time));
        Check.Meets(load * tail, queue.Sojourn(8).Tail(time + 2));
        Check.Meets(Math.Log(1000) / idle, queue.Sojourn().Quantile(0.999), 1e-12 / idle);
        Check.Meets(120 / Math.Pow(idle, 5), queue.Sojourn().Moment(5));
    }

    // Erlang's finite sum for the wait, in mpmath at 120 digits.
    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(1.5, 0.3579872916561293)]
    [InlineData(2, 0.1756393646499359)]
    [InlineData(3, 0.05303940344550942)]
    [InlineData(3.001, 0.05297812868553398)]
    [InlineData(8, 0.0001001315005634649)]
    [InlineData(36.5, 2.813390829395261e-20)]
    public void One_size_has_Erlangs_tail_on_and_between_its_corners(double time, double tail) =>
        Check.Meets(tail, new FirstComeFirstServed(0.5, JobSizes.Deterministic(1)).Sojourn().Tail(time));

    [Fact]
    public void The_density_is_taken_just_after_its_jumps()
    {
        // Before the sum of two sizes, only one waiting job's remaining service counts: the density is (1 − ρ)λ p exp(λ(t − 1)).
        TimeDistribution sojourn =
            new FirstComeFirstServed(0.2, JobSizes.Parse("mix(0.5: det(1), 0.5: det(3))")) { Tolerance = 1e-7 }.Sojourn();

        Check.Meets(0.3, sojourn.Atom(3));
        Check.Meets(0.06 * Math.Exp(0.1), sojourn.Density(1.5));
        Near.Absolute((0.06 * Math.Exp(0.2)) - 0.03, sojourn.Density(2).Value, 2e-5);
        Assert.Equal(3, sojourn.Quantile(0.6).Value, 1e-12);
    }

    [Fact]
    public void A_moment_needs_the_next_one_of_the_sizes()
    {
        TimeDistribution sojourn = new FirstComeFirstServed(0.5, JobSizes.Pareto(2.5, 0.6)).Sojourn();

        Check.Meets(1 + (0.5 * 1.8 / (2 * 0.5)), sojourn.Mean());
        Assert.Equal(double.PositiveInfinity, sojourn.Variance().Value);
    }
}
