using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

public class PolynomialTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(14)]
    public void Products_distribute_and_divide_exactly(int variables)
    {
        var random = new Random(variables);
        for (int i = 0; i < 200; i++)
        {
            (Polynomial a, Polynomial b, Polynomial c) =
                (Draw(random, variables), Draw(random, variables, 1L << 61), Draw(random, variables));
            Assert.Equal((a * b) + (a * c), a * (b + c));
            Assert.Equal(b * b, b * b * a / a);
            Assert.Null(((a * b) + Polynomial.One).TryDivide(a));
        }
    }

    [Theory]
    [InlineData(1, 9)]
    [InlineData(3, 9)]
    [InlineData(12, 1L << 61)]
    public void A_high_power_is_the_repeated_product(int variables, long largest)
    {
        var random = new Random(variables);
        for (int i = 0; i < 15; i++)
        {
            Polynomial polynomial = Draw(random, variables, largest);
            int exponent = polynomial.Count > 5 ? 2 : random.Next(9, 13);
            Assert.Equal(Enumerable.Repeat(polynomial, exponent).Aggregate((a, b) => a * b), polynomial.Pow(exponent));
        }
    }

    [Fact]
    public void A_wide_sum_carries_as_big_integers_do()
    {
        var random = new Random(4);
        BigInteger Next() => (BigInteger.One << (64 * random.Next(5))) - (random.Next(2) == 0 ? 1 : random.NextInt64());
        for (int i = 0; i < 300; i++)
        {
            (WideSum sum, BigInteger expected) = (default, 0);
            for (int count = random.Next(30); count > 0; count--)
            {
                (BigInteger a, BigInteger b) = (Next(), Next());
                sum.AddProduct(WideSum.Limbs(a), WideSum.Limbs(b), a.Sign != b.Sign);
                expected += a * b;
            }

            Assert.Equal(expected, sum.Value);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(10)]
    public void The_divisor_is_greatest_and_agrees_with_subresultants(int variables)
    {
        var random = new Random(variables);
        for (int i = 0; i < 60; i++)
        {
            (Polynomial a, Polynomial b, Polynomial common) = (Draw(random, variables), Draw(random, variables), Draw(random, variables));
            Polynomial divisor = PolynomialGcd.Of(a * common, b * common);
            Assert.NotNull(divisor.TryDivide(common));
            Assert.True(PolynomialGcd.Of(a * common / divisor, b * common / divisor).IsOne);
            int main = common.Variables[0];
            Polynomial part = (divisor / PolynomialGcd.Content(divisor, main)).Primitive();
            Assert.Equal(part, PolynomialGcd.BySubresultants(a * common, b * common, main));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void A_product_splits_into_the_factors_of_its_parts(int variables)
    {
        var random = new Random(variables);
        for (int i = 0; i < 40; i++)
        {
            Polynomial[] parts = [.. Enumerable.Range(0, 3).Select(_ => Draw(random, variables).Primitive())];
            Polynomial product = parts[0] * parts[1] * parts[2] * parts[2];
            List<(Polynomial Factor, int Multiplicity)> factors = Factoring.Factor(product);
            Assert.Equal(product, factors.Aggregate(Polynomial.One, (all, power) => all * power.Factor.Pow(power.Multiplicity)));
            Assert.Equal(
                parts.Append(parts[2]).Sum(part => Factoring.Factor(part).Sum(f => f.Multiplicity)), factors.Sum(f => f.Multiplicity));
        }
    }

    // The second splits modulo every prime, and x^n − 1 has a factor for each divisor of n.
    [Theory]
    [InlineData("x^4+4*y^4", 2)]
    [InlineData("x^8-40*x^6+352*x^4-960*x^2+576", 1)]
    [InlineData("x^60-1", 12)]
    [InlineData("x^12-y^12", 6)]
    [InlineData("a^3+b^3+c^3-3*a*b*c", 2)]
    [InlineData("2*(a^2*b^2+b^2*c^2+c^2*a^2)-a^4-b^4-c^4", 4)]
    public void Known_polynomials_have_their_number_of_factors(string polynomial, int count) =>
        Assert.Equal(count, Factoring.Factor(new Workspace().Of(Expr.Parse(polynomial)).Numerator()).Count);

    private static Polynomial Draw(Random random, int variables, long largest = 9)
    {
        Polynomial sum = Polynomial.Zero;
        while (sum.Count < 2 || random.Next(3) > 0)
        {
            Monomial monomial = Monomial.Of(random.Next(variables), random.Next(3)) * Monomial.Of(random.Next(variables), random.Next(2));
            sum += Polynomial.Term(monomial, random.NextInt64(-largest, largest));
        }

        return sum;
    }
}
