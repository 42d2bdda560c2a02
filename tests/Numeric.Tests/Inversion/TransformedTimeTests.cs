using System.Numerics;
using static PsSymbolic.Numeric.Tests.Check;

namespace PsSymbolic.Numeric.Tests;

public class TransformedTimeTests
{
    // The wait in an M/M/1 queue has the tail ρ exp(−(μ − λ)t).
    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_wait_has_its_atom_tail_quantile_and_moments_in_any_unit(double unit)
    {
        TimeDistribution wait =
            TimeDistribution.FromTransform(s => 0.5 * (1 + s * unit) / (0.5 + s * unit), new() { DecayRate = 0.5 / unit, Delay = unit });

        Meets(0.5, wait.Atom(unit));
        Meets(0, wait.Atom(2 * unit));
        Meets(0.25 / unit, wait.Density(unit));
        Meets(0.5 * Math.Exp(-1), wait.Tail(3 * unit));
        Meets(0.5 * Math.Exp(-50), wait.Tail(101 * unit));
        Meets(unit * (1 + 2 * Math.Log(50)), wait.Quantile(0.99));
        Meets(unit, wait.Quantile(0.4));
        Meets(2 * unit, wait.Mean());
        Meets(3 * unit * unit, wait.Variance());
        Meets(40 * Math.Pow(unit, 3), wait.Moment(3));
    }

    [Fact]
    public void A_period_gives_the_atoms_on_its_multiples()
    {
        TimeDistribution count = TimeDistribution.FromTransform(s => Complex.Exp(3 * (Complex.Exp(-s) - 1)), new() { Period = 1 });

        Meets(1 - 8.5 * Math.Exp(-3), count.Tail(2));
        Meets(4.5 * Math.Exp(-3), count.Atom(2));
        Holds(3, count.Quantile(0.5), 1e-6);
    }

    [Fact]
    public void A_heavy_tail_has_probabilities_and_its_moments_are_refused()
    {
        TimeDistribution passage = TimeDistribution.FromTransform(s => Complex.Exp(-Complex.Sqrt(s)));

        Meets(MathNet.Numerics.SpecialFunctions.Erf(0.05), passage.Tail(100), doubt: 1e-14);
        Assert.Contains("DecayRate", Assert.Throws<NotComputableException>(() => passage.Mean()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_no_transform_is_refused()
    {
        Assert.Throws<InvalidInputException>(() => TimeDistribution.FromTransform(s => 2 / (1 + s)));
        Assert.Throws<InvalidInputException>(() => TimeDistribution.FromTransform(s => 0.5 / (1 + s)));
        Assert.Throws<InvalidInputException>(() => TimeDistribution.FromTransform(s => (1 - s) / (1 + s)));
        Assert.Throws<InvalidInputException>(() => TimeDistribution.FromTransform(s => 1 / (1 + s), new() { Period = 0 }));
    }
}
