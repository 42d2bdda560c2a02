using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class IntegralTests
{
    [Theory]
    [InlineData("x^3*exp(a*x)")]
    [InlineData("x^2*2^x")]
    [InlineData("x*sin(2*x)^2*exp(x)")]
    [InlineData("x*exp(-x^2)")]
    [InlineData("x*exp(x)/(1+x)^2")]
    [InlineData("1/(x^2+a)^3")]
    [InlineData("1/(x^3+1)")]
    [InlineData("x/(3*x^3-2)")]
    [InlineData("x^2/(x^4+1)^2")]
    [InlineData("1/(2*x^4-1)")]
    [InlineData("x/(x^3+x+1)^2")]
    [InlineData("x*ln(x)^2+ln(x)/x")]
    [InlineData("x*atan(x)")]
    [InlineData("1/(1+exp(x))")]
    [InlineData("x*sqrt(1+x)+x^a")]
    [InlineData("1/(1+sqrt(x))")]
    public void An_antiderivative_has_the_integrand_for_its_derivative(string integrand) =>
        Assert.True(Expr.Parse(integrand).Integrate(X).Differentiate(X).IsEquivalentTo(Expr.Parse(integrand)));

    [Theory]
    [InlineData("x^2*exp(-a*x)", "0", "inf", "a>0", "2/a^3")]
    [InlineData("exp(-a*x)*sin(b*x)", "0", "inf", "a>0", "b/(a^2+b^2)")]
    [InlineData("x*exp(x)", "0", "-inf", "", "1")]
    [InlineData("1/(1+x^2)", "-inf", "inf", "", "pi")]
    [InlineData("1/(x^2+a^2)^2", "0", "inf", "a>0", "pi/(4*a^3)")]
    [InlineData("1/((x+a)*(x+b))", "0", "inf", "a>0,b>0", "ln(a/b)/(a-b)")]
    [InlineData("1/(1+x^4)", "0", "inf", "", "pi*sqrt(2)/4")]
    [InlineData("1/(1+x^6)", "0", "inf", "", "pi/3")]
    [InlineData("1/(1-x)", "0", "r", "0<r<1", "-ln(1-r)")]
    [InlineData("1/x", "-2", "-1", "", "-ln(2)")]
    [InlineData("1/x", "1", "inf", "", "inf")]
    [InlineData("ln(x)", "0", "1", "", "-1")]
    [InlineData("2*x", "0", "x", "", "x^2")]
    [InlineData("abs(x)", "-1", "2", "", "5/2")]
    [InlineData("min(x,u)*exp(-x)", "0", "inf", "u>0", "1-exp(-u)")]
    public void Integrates_between_bounds(string integrand, string from, string to, string assumed, string expected) =>
        Assert.Equal(expected, Text(Expr.Parse(integrand).Integrate(X, Expr.Parse(from), Expr.Parse(to), Given(assumed))));

    [Theory]
    [InlineData("1/(1+x^4)", "-inf", "inf", "pi/sqrt(2)")]
    [InlineData("1/(2+x^4)", "0", "inf", "pi/2^(9/4)")]
    [InlineData("1/(8+x^3)+1/(2+x^3)", "0", "inf", "2*pi/sqrt(27)*(1/4+2^(-2/3))")]
    [InlineData("1/(1+x^5)", "0", "inf", "pi/(5*sin(pi/5))")]
    [InlineData("1/(x^2-2)", "2", "inf", "ln(3+2*sqrt(2))/sqrt(8)")]
    public void An_integral_through_roots_has_its_value(string integrand, string from, string to, string expected) =>
        AssertClose(At(Expr.Parse(expected)), At(Expr.Parse(integrand).Integrate(X, Expr.Parse(from), Expr.Parse(to))));

    [Theory]
    [InlineData("1/x^2", "-1", "1", "pole")]
    [InlineData("1/(x^3-2)", "0", "inf", "pole")]
    [InlineData("1/(x+a)", "0", "1", "assumptions")]
    [InlineData("exp(-a*x)", "0", "inf", "sign of 'a'")]
    [InlineData("x", "-inf", "inf", "no value")]
    [InlineData("exp(-x^2)", "0", "1", "cannot integrate")]
    public void Refuses_an_integral_that_it_cannot_prove(string integrand, string from, string to, string cause) => Assert.Contains(
        cause,
        Assert.Throws<NotComputableException>(() => Expr.Parse(integrand).Integrate(X, Expr.Parse(from), Expr.Parse(to))).Message,
        StringComparison.Ordinal);
}
