namespace PsSymbolic.Numeric.Tests;

public class EstimateTests
{
    [Fact]
    public void Arithmetic_covers_every_value_within_its_operands_errors()
    {
        var random = new Random(13);
        for (int round = 0; round < 2000; round++)
        {
            Estimate Draw() => new(4 * random.NextDouble() - 2, Math.Pow(10, -12 * random.NextDouble()), "drawn");
            decimal End(Estimate of) => (decimal)of.Value + (random.Next(2) == 0 ? 0.99m : -0.99m) * (decimal)of.Error;
            (Estimate a, Estimate b) = (Draw(), Draw());
            (decimal x, decimal y) = (End(a), End(b));
            Check.Holds((double)(x + y), a + b, a.Error + b.Error + 1e-15);
            Check.Holds((double)(x - y), a - b, a.Error + b.Error + 1e-15);
            Check.Holds((double)(x * y), a * b, 3 * (a.Error + b.Error) + 1e-15);
            Check.Holds((double)(x / y), a / b, double.PositiveInfinity);
        }
    }

    [Fact]
    public void A_result_has_the_weakest_basis_and_the_method_of_the_larger_error()
    {
        Estimate proved = Estimate.Exact(2), estimated = new(1, 1e-9, "series") { MissesTolerance = true };
        Estimate sampled = new(3, 0.1, "simulation") { Basis = Basis.Statistical };

        Assert.Equal(Basis.Proved, (proved * 3 + 1).Basis);
        Assert.Equal((Basis.Estimated, "series", true), (proved / estimated) is var a ? (a.Basis, a.Method, a.MissesTolerance) : default);
        Assert.Equal((Basis.Statistical, "simulation"), (estimated - sampled) is var b ? (b.Basis, b.Method) : default);
    }

    [Fact]
    public void An_infinite_value_stays_exact_and_a_divisor_that_may_be_zero_gives_no_digits()
    {
        Assert.Equal((double.PositiveInfinity, 0), (Estimate.Exact(double.PositiveInfinity) * 2 + 1) is var a ? (a.Value, a.Error) : default);
        Assert.Equal(double.PositiveInfinity, (1 / new Estimate(0.1, 0.2, "")).Error);
    }
}
