using System.Numerics;
using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class SeriesTests
{
    [Theory]
    [InlineData("x^x", 1, "(1+ln(x))*x^x")]
    [InlineData("tan(x)", 1, "1/cos(x)^2")]
    [InlineData("x^a", 1, "a*x^(a-1)")]
    [InlineData("sqrt(1+x^2)", 3, "-3*x/(1+x^2)^(5/2)")]
    [InlineData("(1+x)^1000", 3, "997002000*(1+x)^997")]
    [InlineData("rootsum(r, r^3-x, r^6)", 1, "6*x")]
    public void Differentiates(string formula, int order, string expected) =>
        Assert.Equal(expected, Text(Expr.Parse(formula).Differentiate(X, order)));

    [Theory]
    [InlineData("1/(x^-2+x^-3)", "0", 4, "x^3-x^4")]
    [InlineData("(sqrt(1+4*x^2)-1+2*x)/(2*x)", "0", 3, "1+x-x^3")]
    [InlineData("x/(exp(x)-1)", "0", 4, "1-x/2+x^2/12-x^4/720")]
    [InlineData("1/sin(x)^2", "0", 2, "1/x^2+1/3+x^2/15")]
    [InlineData("ln(sin(x)/x)", "0", 4, "-x^2/6-x^4/180")]
    [InlineData("sqrt(x+x^2)", "0", 2, "sqrt(x)+x^(3/2)/2")]
    [InlineData("x^x", "0", 1, "1+ln(x)*x")]
    [InlineData("atan(x)", "1", 1, "pi/4+(x-1)/2")]
    [InlineData("sqrt(x^2+x)", "inf", 1, "x+1/2-1/(8*x)")]
    public void Expands(string formula, string point, int order, string expected) =>
        Assert.Equal(expected, Text(Expr.Parse(formula).Series(X, order, Expr.Parse(point)).ToFormula()));

    [Theory]
    [InlineData("sqrt(x^2+x^3)", "two sides")]
    [InlineData("abs(x)", "two sides")]
    [InlineData("exp(1/x)", "essential")]
    [InlineData("sqrt(a*x-1)", "branch cut")]
    public void Refuses_a_series_that_does_not_exist(string formula, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<NotComputableException>(() => Expr.Parse(formula).Series(X, 2)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("(exp(2*x*a)-2*x*a*exp(x*a)-1)/x^3", "0", "", "a^3/3")]
    [InlineData("(x^n-1)/(x-1)", "1", "", "n")]
    [InlineData("(1+a/x)^x", "inf", "", "exp(a)")]
    [InlineData("x^x", "0", "", "1")]
    [InlineData("1/x^2", "0", "", "inf")]
    [InlineData("1/x", "0", "x<0", "-inf")]
    [InlineData("abs(x)/x", "0", "x<0", "-1")]
    [InlineData("x^a*ln(x)", "0", "a>0,x>0", "0")]
    [InlineData("ln(ln(x))/ln(x)", "inf", "", "0")]
    [InlineData("sqrt(x^2+x)+x", "-inf", "", "-1/2")]
    [InlineData("x^10*exp(-a*x)", "inf", "a>0", "0")]
    [InlineData("(exp(x)+x)/(2*exp(x)+1)", "inf", "", "1/2")]
    [InlineData("1+exp(a*x-b*x)", "inf", "0<a<b", "1")]
    [InlineData("ln(1+exp(x))-x", "inf", "", "0")]
    [InlineData("exp(-1/x^2)", "0", "", "0")]
    [InlineData("x*sin(1/x)", "0", "", "0")]
    [InlineData("atan(x)", "-inf", "", "-pi/2")]
    public void Takes_a_limit(string formula, string point, string assumed, string expected) =>
        Assert.Equal(expected, Text(Expr.Parse(formula).Limit(X, Expr.Parse(point), Given(assumed))));

    [Theory]
    [InlineData("1/x", "0", "from above")]
    [InlineData("sqrt(x^2)/x", "0", "from above")]
    [InlineData("exp(-1/x)", "0", "from above")]
    [InlineData("exp(-a*x)", "inf", "sign of 'a'")]
    [InlineData("sin(x)", "inf", "oscillates")]
    [InlineData("1/(x*sin(x))", "inf", "oscillates")]
    [InlineData("exp(-x)/sin(x)", "inf", "oscillates")]
    public void Refuses_a_limit_that_it_cannot_prove(string formula, string point, string cause) => Assert.Contains(
        cause, Assert.Throws<NotComputableException>(() => Expr.Parse(formula).Limit(X, Expr.Parse(point)))
            .Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("(1-exp(-a*s))/(a*s)", "", "a/2 a^2/3 a^3/4")]
    [InlineData("(1+s)^(-k)", "", "k k*(1+k) k*(1+k)*(2+k)")]
    [InlineData("(a+b+s-sqrt((a+b+s)^2-4*a*b))/(2*a)", "0<a<b", "1/(b-a) 2*b/(b-a)^3 6*b*(a+b)/(b-a)^5")]
    [InlineData("exp(-s)-s^(5/2)", "", "1 1 inf")]
    [InlineData("1-s-s^2*ln(s)", "", "1 inf inf")]
    public void Finds_moments(string transform, string assumed, string expected) =>
        Assert.Equal(expected, string.Join(' ', Expr.Parse(transform).Moments(S, 3, Given(assumed)).Select(Text)));

    [Fact]
    public void Solves_an_implicit_equation_by_series()
    {
        // The tree function has the coefficients n^(n−1)/n!.
        PowerSeries tree = Expr.Parse("y-x*exp(y)").SolveBySeries(new Symbol("y"), 0, X, 9);
        Assert.All(Enumerable.Range(1, 9), n =>
            Assert.Equal<Expr>(new Rational(BigInteger.Pow(n, n - 1), Integers.Factorial(n)), tree.Coefficient(n)));
        Assert.Throws<NotComputableException>(() => Expr.Parse("y^2-x").SolveBySeries(new Symbol("y"), 0, X, 2));
        Assert.Throws<InvalidInputException>(() => Expr.Parse("y-x").SolveBySeries(new Symbol("y"), 1, X, 2));
    }

    [Fact]
    public void Derivative_series_and_compiled_code_agree()
    {
        (var formulas, int compared) = (new RandomFormulas(11, realOnly: false), 0);
        Complex[] point = [0.625, 1.3, 0.4];
        for (int i = 0; i < Properties.Rounds(300); i++)
        {
            Expr formula = formulas.Next(3);
            Assumptions assumed = Given("x>0,y>0,z>0");
            if (formula.ToString().Contains("abs", StringComparison.Ordinal) ||
                Properties.Try(() => formula.Differentiate(X, 1, assumed)) is not { } slope ||
                Properties.Value(formula, point) is null || Properties.Value(slope, point) is not { Magnitude: < 1e3 } expected)
            {
                continue;
            }

            Func<Complex, Complex, Complex, Complex> compiled = formula.CompileComplex(
                X, RandomFormulas.Symbols[1], RandomFormulas.Symbols[2]);
            Complex above = compiled(point[0] + 1e-6, point[1], point[2]), below = compiled(point[0] - 1e-6, point[1], point[2]);
            if (Properties.Value(formula, point) is { Magnitude: < 1e3 } middle && (above - middle).Magnitude < 1e-2)
            {
                AssertClose(expected, (above - below) / 2e-6, 1e-4, formula);
            }

            if (Properties.Try(() => formula.Series(X, 2, 0.625, assumed).Coefficient(2)) is { } second &&
                Properties.Value(formula.Differentiate(X, 2, assumed) / 2, point) is { } curvature)
            {
                compared += Properties.Agree(curvature, second, point, formula);
            }
        }

        Assert.True(compared > 200, $"Only {compared} series were compared.");
    }
}
