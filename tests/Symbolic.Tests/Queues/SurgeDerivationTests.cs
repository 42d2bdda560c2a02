namespace PsSymbolic.Symbolic.Tests;

public class SurgeDerivationTests
{
    // Hampshire, Harchol-Balter and Massey's (3.12) and (3.8).
    private const string BackloggedTime = "(n+1)*(exp((lambda-mu)*x)-1)/(lambda-mu)";
    private const string BackloggedVariance = "(1+n)*(lambda+mu)/(lambda-mu)^3*(exp(2*(lambda-mu)*x)-2*(lambda-mu)*x*exp((lambda-mu)*x)-1)";

    private static Derivation Surge(string assumptions) => Derive.Surge(
        new Symbol("lambda"), new Symbol("mu"), new Symbol("n"), new Symbol("x"),
        new DeriveOptions { Assumptions = Assumptions.Parse(assumptions) });

    private static Derivation Rates() => Derive.Throughput(
        SizeLaw.Parse("exp(mean=F)"), new Symbol("lambda"), new Symbol("x"), new DeriveOptions { Capacity = new Symbol("R") });

    private static void Same(string printed, Derivation derivation, string quantity) =>
        Assert.True(
            derivation[quantity].IsEquivalentTo(Expr.Parse(printed), derivation.Assumptions), $"{quantity} is {derivation[quantity]}");

    private static double Value(Expr formula, params (string Name, double Value)[] point) =>
        formula.Evaluate(point.ToDictionary(pair => new Symbol(pair.Name), pair => (Expr)pair.Value)).Value;

    [Theory]
    [InlineData("lambda>mu", BackloggedTime, BackloggedVariance)]
    [InlineData("lambda<mu, x<ln(1+n)/(mu-lambda)", BackloggedTime, BackloggedVariance)]
    [InlineData("lambda==mu", "(n+1)*x", "(1+n)*2*lambda/3*x^3")]
    [InlineData("lambda<mu, x>ln(1+n)/(mu-lambda)", "x+(n-ln(1+n))/(mu-lambda)", "(lambda+mu)/(mu-lambda)^3*(n+1-2*ln(n+1)-1/(n+1))")]
    public void Each_regime_is_the_papers(string assumptions, string time, string variance)
    {
        Derivation surge = Surge(assumptions);
        Same(time, surge, "fluid_sojourn");
        Same(variance, surge, "diffusion_variance");
        Same("exp(-(lambda*(n+1)+mu*n)*x)", surge, "atom");
    }

    [Theory]
    [InlineData(0.69315, 6.44367274, 1.30297666)]
    [InlineData(6, 21.2042095, 73.3596044)]
    public void One_formula_serves_a_draining_queue_on_both_sides_of_emptying(double size, double time, double variance)
    {
        Derivation surge = Surge("lambda<mu");
        (string, double)[] point = [("lambda", 0.5), ("mu", 1), ("n", 10), ("x", size)];
        Assert.Equal(time, Value(surge["fluid_sojourn"], point), 1e-7);
        Assert.Equal(variance, Value(surge["diffusion_variance"], point), 1e-7);
    }

    [Fact]
    public void A_rate_that_varies_is_refused() =>
        Assert.Throws<NotComputableException>(() => Derive.Surge(Expr.Parse("1+sin(t)"), 1, 0, new Symbol("x")));

    [Fact]
    public void The_slow_change_law_is_Masseys() => Assert.True(SlowChangeForms.Probability.IsEquivalentTo(
        Expr.Parse("(1-rho)*rho^n+drift*(rho/(1-rho)^2-n*(n+1)/2)*rho^(n-1)"), Assumptions.Parse("0<rho<1, n>0")));

    [Fact]
    public void The_rates_are_Chen_and_Jordans()
    {
        Derivation rates = Rates();
        Same("R*(R-lambda*F)/(lambda*F)*ln(R/(R-lambda*F))", rates, "time_average");
        Same("R-lambda*F", rates, "weighted_average");
        Same("1/((2*R/(lambda*F)-1)*ln(R/(R-lambda*F))-1)", rates, "marginal");
        Same("(R/(lambda*F))^(R/x)*x/(1+ln(R/(lambda*F)))", rates, "marginal_probability");
        Same("R/x*ln(R/(lambda*F))/(1+ln(R/(lambda*F)))", rates, "marginal_rate");
    }

    [Fact]
    public void The_rates_are_the_sums_that_define_them()
    {
        Derivation rates = Rates();
        (string, double)[] point = [("lambda", 4), ("F", 2), ("R", 10), ("x", 3)];
        double Sum(Func<int, double> term) => Enumerable.Range(1, 400).Sum(jobs => term(jobs) * 0.2 * Math.Pow(0.8, jobs - 1));
        Assert.Equal(Sum(jobs => 10.0 / jobs), Value(rates["time_average"], point), 1e-12);
        Assert.Equal(10 / Sum(jobs => jobs), Value(rates["weighted_average"], point), 1e-12);
        Assert.Equal(Sum(jobs => 10.0 / jobs >= 3 ? 1 : 0), Value(rates["rate_tail"], point), 1e-12);
    }

    [Theory]
    [InlineData("overload", "lambda>mu")]
    [InlineData("balance", "lambda==mu")]
    [InlineData("draining", "lambda<mu")]
    [InlineData("throughput", null)]
    public Task Printed(string name, string? assumptions)
    {
        Derivation derivation = assumptions is null ? Rates() : Surge(assumptions);
        IEnumerable<string> steps = derivation.Steps.Select(
            step => $"[{step.Source ?? "computed"}] {step.Text}\n    {step.Left} = {step.Right}");
        IEnumerable<string> results = derivation.Formulas.Select(
            row => $"{row.Quantity} = {row.Formula}" + string.Concat(row.Where.Select(pair => $", {pair.Key} = {pair.Value}")));
        return Verify(string.Join('\n', steps.Concat(results))).UseTextForParameters(name);
    }
}
