using System.Numerics;
using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class PoleTests
{
    [Theory]
    [InlineData("exp(x*u)/(x^3*(x+a))", "0", "(2-2*a*u+a^2*u^2)/(2*a^3)")]
    [InlineData("1/(x^2+1)^2", "sqrt(-1)", "-sqrt(-1)/4")]
    [InlineData("exp(x)/sin(x)^3", "0", "1")]
    [InlineData("1/(x-1)", "0", "0")]
    [InlineData("1/(x-1)", "inf", "-1")]
    public void Finds_a_residue(string formula, string point, string expected) =>
        Assert.Equal(expected, Text(Expr.Parse(formula).Residue(X, Expr.Parse(point))));

    [Fact]
    public void Splits_into_partial_fractions() =>
        Assert.Equal("1+1/(3*(x-1))-(2+x)/(3*(1+x+x^2))", Text(Expr.Parse("x^3/(x^3-1)").Apart(X)));

    [Theory]
    [InlineData("1/(s^2+2*s+5)", "sin(2*t)*exp(-t)/2")]
    [InlineData("s/(s^2+w^2)^2", "t*sin(t*w)/(2*w)")]
    [InlineData("1/(s^2+(a+b)*s+a*b)", "(exp(-b*t)-exp(-a*t))/(a-b)")]
    [InlineData("1/(s^3+s+1)", "rootsum(r,1+r+r^3,exp(t*r)/(1+3*r^2))")]
    [InlineData("exp(-2*s)/s^2", "max(t-2,0)")]
    public void Inverts(string transform, string expected) => Assert.Equal(expected, Text(Expr.Parse(transform).InverseLaplace(S, T)));

    [Theory]
    [InlineData("exp(-2*s)/s", "t=1", 0)]
    [InlineData("exp(-2*s)/s", "t=2", 1)]
    [InlineData("(1-exp(-s))/s", "t=1", 0)]
    [InlineData("exp(-2*s)/s", "t=3", 1)]
    [InlineData("(1-exp(-a*s))^2/s^2", "t=1.5,a=1", 0.5)]
    [InlineData("exp(1-s)/(s+1)", "t=2", 1)]
    [InlineData("1/(s^2+a)", "t=ln(2),a=-1", 0.75)]
    public void An_inverse_has_its_value(string transform, string point, double expected) =>
        AssertClose(expected, At(Expr.Parse(transform).InverseLaplace(S, T), point));

    [Theory]
    [InlineData("s/(s+1)", "impulse")]
    [InlineData("exp(s)/s", "grows")]
    [InlineData("exp(sqrt(-1)*s)/s", "grows")]
    [InlineData("1/sqrt(s)", "numerically")]
    [InlineData("1/(s*(1-exp(-s)))", "numerically")]
    [InlineData("1/((s-sqrt(2))*(s^2-2))", "share a root")]
    public void Refuses_a_transform_outside_its_class(string transform, string cause) => Assert.Contains(
        cause, Assert.Throws<NotComputableException>(() => Expr.Parse(transform).InverseLaplace(S, T)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_delay_is_not_negative() =>
        Assert.Equal("a >= 0, t >= 0", Expr.Parse("exp(-a*s)/s").InverseLaplace(S, T).Domain.ToString());

    [Theory]
    [InlineData("2/(1+s)", "is '2' and not 1")]
    [InlineData("2*a/(a+s)", "is '2' and not 1")]
    [InlineData("s/(1+s)", "is '0' and not 1")]
    [InlineData("1+sqrt(s)", "negative tail")]
    [InlineData("exp(-s^2)", "negative variance")]
    [InlineData("exp(sqrt(-1)*s)", "not real")]
    public void A_formula_that_is_no_law_has_no_moments(string transform, string cause) => Assert.Contains(
        cause, Assert.Throws<NotComputableException>(() => Expr.Parse(transform).Moments(S, 2)).Message, StringComparison.Ordinal);

    [Fact]
    public void Random_rational_functions_split_integrate_and_invert()
    {
        var random = new Random(3);
        Expr Coefficient() => random.Next(5) == 0 ? new Symbol("a") : random.Next(-3, 4);
        Expr Monic(int degree) => Expr.Add(Enumerable.Range(0, degree).Select(k => Coefficient() * Expr.Pow(S, k))) + Expr.Pow(S, degree);
        for (int i = 0; i < Properties.Rounds(40); i++)
        {
            Expr bottom = Monic(random.Next(1, 5)) * Expr.Pow(Monic(random.Next(1, 4)), random.Next(1, 3));
            Expr rational = Monic(1) / (bottom * Monic(1));
            Assert.True(rational.Apart(S).IsEquivalentTo(rational), rational.ToString());
            AssertClose(At(rational, "s=7,a=0.37"), At(rational.Integrate(S).Differentiate(S), "s=7,a=0.37"), 1e-9, rational);

            // The coefficient of 1/sᵏ⁺¹ at infinity is the k-th derivative of the inverse at 0.
            PowerSeries far = rational.Substitute(new Symbol("a"), 0.37).Series(S, 40, Expr.Infinity);
            Complex taylor = Enumerable.Range(0, 40).Sum(k => At(far.Coefficient(k + 1) / (Rational)Integers.Factorial(k)).Real);
            AssertClose(taylor, At(rational.InverseLaplace(S, T), "t=1,a=0.37"), 1e-6, rational);
        }
    }
}
