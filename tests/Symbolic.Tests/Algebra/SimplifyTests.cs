using System.Numerics;
using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class SimplifyTests
{
    [Theory]
    [InlineData("0.1*x/(x+x^2)", "1/(10*(1+x))")]
    [InlineData("(2^3)^2", "64")]
    [InlineData("(a^3-b^3)/(a^2-b^2)-a*b/(a+b)", "(a^2+b^2)/(a+b)")]
    [InlineData("1/(1/a+1/b)", "a*b/(a+b)")]
    [InlineData("(x^6-1)/(x^2-1)", "1+x^2+x^4")]
    [InlineData("(x^1000-1)/(x^500-1)", "1+x^500")]
    [InlineData("(1+x)^100000*x/x", "(1+x)^100000")]
    [InlineData("(exp(x)-1)/(exp(x/2)-1)", "1+exp(x/2)")]
    [InlineData("exp(a+b)/exp(b)", "exp(a)")]
    [InlineData("exp(0.123456*t)*exp(t)-exp(1.123456*t)", "0")]
    [InlineData("exp(2*ln(x))", "x^2")]
    [InlineData("x^(1/2)*x^(1/3)", "x^(5/6)")]
    [InlineData("1/(1+sqrt(2))+1", "sqrt(2)")]
    [InlineData("sqrt(-4)*sqrt(-9)", "-6")]
    [InlineData("ln(6)-ln(2)+ln(1000)", "ln(3000)")]
    [InlineData("sin(2*x)/sin(x)", "2*cos(x)")]
    [InlineData("sin(x)^2+cos(x)^2+cosh(x)^2-sinh(x)^2", "2")]
    [InlineData("sin(pi/6)+cos(x+pi)+cos(x)", "1/2")]
    public void Simplifies(string formula, string expected) => Assert.Equal(expected, Text(Expr.Parse(formula).Simplify()));

    [Theory]
    [InlineData("sqrt(x^2)", "", "sqrt(x^2)")]
    [InlineData("sqrt(x^2)", "x<0", "-x")]
    [InlineData("sqrt(x^2)", "x<1", "abs(x)")]
    [InlineData("sqrt(x)*sqrt(y)", "", "sqrt(x)*sqrt(y)")]
    [InlineData("sqrt(x)*sqrt(y)", "x>0,y>0", "sqrt(x*y)")]
    [InlineData("sqrt(mu^2-2*mu*lambda+lambda^2)", "0<lambda<mu", "mu-lambda")]
    [InlineData("sqrt(mu^2-2*mu*lambda+lambda^2)", "lambda>mu", "lambda-mu")]
    [InlineData("ln(exp(x))", "", "ln(exp(x))")]
    [InlineData("ln(exp(x))", "x>0", "x")]
    [InlineData("ln(a*b)-ln(a)", "a>0", "ln(b)")]
    [InlineData("max(x,0)+min(x,1)", "x>2", "1+x")]
    [InlineData("lambda-mu", "lambda=mu", "0")]
    public void Chooses_a_branch_only_under_an_assumption(string formula, string assumed, string expected) =>
        Assert.Equal(expected, Text(Expr.Parse(formula).Simplify(Given(assumed))));

    [Theory]
    [InlineData("sqrt(x^2)", "x=-2", 2)]
    [InlineData("sqrt(x)*sqrt(y)", "x=-1,y=-1", -1)]
    [InlineData("sqrt(1/x)*sqrt(x)", "x=-1", -1)]
    [InlineData("1/(x+sqrt(x^2))", "x=1/4", 2)]
    [InlineData("x/(x+x*sqrt(x))", "x=1", 0.5)]
    public void Keeps_the_values_that_trip_other_systems(string formula, string point, double expected) =>
        AssertClose(expected, At(Expr.Parse(formula).Simplify(), point));

    [Fact]
    public void A_sum_with_an_imaginary_term_has_no_sign()
    {
        Expr formula = Expr.Parse("sqrt(3/sqrt(y)-1)");
        AssertClose(At(formula, "y=-1/2"), At(new Workspace(Given("y<0")).Of(formula).ToExpr(), "y=-1/2"));
    }

    [Theory]
    [InlineData("", 0.7)]
    [InlineData("", 0)]
    [InlineData("x>0,y<0,z>y", 0)]
    [InlineData("0<x<2,-2<y<0,z>=0", 0)]
    public void Keeps_the_value_at_random_points(string assumed, double imaginary)
    {
        var formulas = new RandomFormulas(assumed.Length + (int)(10 * imaginary), realOnly: assumed.Length > 12);
        (var random, int compared) = (new Random(1), 0);
        for (int i = 0; i < Properties.Rounds(400); i++)
        {
            Expr formula = formulas.Next();
            Complex Draw(double low) => new(low + (2 * random.NextDouble()), imaginary * (random.NextDouble() - 0.5));
            Complex[] point = assumed == "" ? [Draw(-1), Draw(-1), Draw(-1)] : [Draw(0), Draw(-2), Draw(0)];
            if (Properties.Value(formula, point) is { } expected && Properties.Try(() => formula.Simplify(Given(assumed))) is { } simple)
            {
                // The canonical form is checked too, since a short input is returned as it is.
                Expr canonical = new Workspace(Given(assumed)).Of(formula).ToExpr();
                Assert.Equal(canonical, Expr.Parse(canonical.ToString()));
                compared += Properties.Agree(expected, canonical, point, formula) + Properties.Agree(expected, simple, point, formula);
            }
        }

        Assert.True(compared > 550, $"Only {compared} values were compared.");
    }

    [Theory]
    [InlineData("1/(x-x)")]
    [InlineData("1/(sqrt(x)^2-x)")]
    [InlineData("1/(exp(2*x)-exp(x)^2)")]
    [InlineData("ln(sin(x)^2+cos(x)^2-1)")]
    public void Finds_a_hidden_zero(string formula) =>
        Assert.Contains(
            "zero", Assert.Throws<InvalidInputException>(() => Expr.Parse(formula).Simplify()).Message, StringComparison.Ordinal);

    [Fact]
    public void Counts_the_terms_of_a_hopeless_power_before_expanding_it() =>
        Assert.Contains(
            "200000 terms",
            Assert.Throws<LimitExceededException>(() => Expr.Parse("(a+b+c+d+f)^200-1").Simplify()).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("(1+x+x^2+y)^9000+1")]
    [InlineData("x^40000+1")]
    [InlineData("(a+b+c+d+f+g)^200+1")]
    [InlineData("(12345*x+54321*x)^900000")]
    public void Refuses_work_past_a_limit(string formula) =>
        Assert.Contains(
            "limit", Assert.Throws<LimitExceededException>(() => Expr.Parse(formula).Simplify()).Message, StringComparison.Ordinal);

    [Fact]
    public void Notices_cancellation_in_the_middle_of_its_work()
    {
        using var source = new CancellationTokenSource();
        using var outer = Budget.Begin(source.Token);
        Fraction sum = new Workspace().Of(Expr.Parse("a+b+c"));
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => sum.Pow(5) + 1);
    }

    [Fact]
    public void Gives_one_answer_from_many_threads()
    {
        Expr formula = Expr.Parse("(exp(2*x)-y^2)/(exp(x)-y)+sqrt(x^2*y)");
        Assumptions assumed = Given("x>0");
        Assert.Single(Enumerable.Range(0, 32).AsParallel().Select(_ => formula.Simplify(assumed)).Distinct());
    }
}
