using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class BudgetTests
{
    [Theory]
    [InlineData(1000, 0)]
    [InlineData(1000, 3)]
    [InlineData(40, 2)]
    [InlineData(40, 8)]
    public void Orders_that_grow_as_a_power_are_finished_or_refused_within_the_allowance(int count, int power)
    {
        double whole = Enumerable.Range(1, count).Sum(order => Math.Pow(order, power));
        foreach (double share in (double[])[0.01, 0.2, 0.8, 1.3, 10, 1e4])
        {
            long spent = 0;
            Exception? refusal = Record.Exception(() =>
            {
                using var budget = Budget.Begin(default);
                foreach (int order in budget.Orders(1, count))
                {
                    long steps = (long)(share * Budget.MostForecast * Math.Pow(order, power) / whole);
                    Budget.Charge(steps);
                    spent += steps;
                }
            });
            Assert.Equal(share > 1, refusal is LimitExceededException);
            Assert.True(refusal is null || spent <= Budget.Allowance, $"{share}: {spent}");
        }
    }

    [Fact]
    public void Orders_that_triple_in_cost_are_refused_within_the_allowance()
    {
        using var budget = Budget.Begin(default);
        long spent = 0;
        Assert.Throws<LimitExceededException>(() =>
        {
            foreach (int order in budget.Orders(1, 8))
            {
                long steps = Budget.Allowance / 500 * (long)Math.Pow(3, order);
                Budget.Charge(steps);
                spent += steps;
            }
        });
        Assert.InRange(spent, 0, Budget.Allowance);
    }

    [Fact]
    public void An_order_out_of_line_with_those_before_it_is_not_let_through()
    {
        using var budget = Budget.Begin(default);
        Assert.Throws<LimitExceededException>(() =>
        {
            foreach (int order in budget.Orders(1, 6))
            {
                Budget.Charge(order < 6 ? 1000 : Budget.Allowance);
            }
        });
    }

    [Fact]
    public void A_hopeless_order_is_refused_from_the_growth_of_the_first_ones() => Assert.Contains(
        "first orders",
        Assert.Throws<LimitExceededException>(() => Expr.Parse("exp(exp(x))/(1-a*x-b*x^2)").Series(X, 900)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_product_of_thousands_of_factors_has_its_series()
    {
        Expr product = Expr.Multiply(Enumerable.Range(1, 5000).Select(k => 1 + (k * X)));
        Assert.Equal("12502500", Text(product.Series(X, 1).Coefficient(1)));
    }

    [Fact]
    public void A_recursion_that_pays_is_refused_before_the_stack_ends()
    {
        static int Descend()
        {
            Budget.Charge(0);
            return 1 + Descend();
        }

        using var budget = Budget.Begin(default);
        Assert.Contains("stack", Assert.Throws<LimitExceededException>(() => Descend()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Deeply_nested_root_sums_are_past_the_limit() => Assert.Throws<LimitExceededException>(
        () => Expr.Parse("rootsum(a,a^90+a+1,rootsum(b,b^90+a,rootsum(c,c^90+b,exp(c))))").Evaluate());

    [Fact]
    public void Every_operation_notices_a_cancellation_that_comes_after_its_start()
    {
        Expr formula = Expr.Parse("x/(1+x^2)");
        Action[] operations =
        [
            () => formula.Simplify(), () => formula.Differentiate(X), () => formula.Series(X, 3), () => formula.Limit(X, 1),
            () => formula.Residue(X, 1), () => formula.Apart(X), () => formula.InverseLaplace(X, T), () => formula.Integrate(X),
            () => formula.Solve(X), () => formula.SolveOde(T, X, 1), () => Expr.E.Evaluate(digits: 100),
            () => Derive.Sojourn(SizeLaw.Exponential(2), 1),
        ];
        Assert.All(operations, operation =>
        {
            using var source = new CancellationTokenSource();
            using var budget = Budget.Begin(source.Token);
            source.Cancel();
            Assert.Throws<OperationCanceledException>(operation);
        });
    }
}
