using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Answers that would hold on one side of a cut only.</summary>
public class BranchCutTests
{
    [Fact]
    public void A_pole_on_a_cut_has_no_residue() =>
        Assert.Throws<NotComputableException>(() => Expr.Parse("ln(x-1)/x").Residue(X, 0));

    [Fact]
    public void The_modulus_of_a_logarithm_has_a_series_on_one_side_only()
    {
        Expr formula = Expr.Parse("x*abs(ln(x))");
        Assert.Throws<NotComputableException>(() => formula.Series(X, 2));
        Assert.Equal("-ln(x)", Text(formula.Series(X, 2, 0, Given("x>0")).Coefficient(1)));
    }

    [Fact]
    public void A_limit_onto_a_cut_has_the_value_of_its_side()
    {
        string[] functions = ["atan(i*({0}))", "atan(-i*({0}))", "ln({0})", "sqrt({0})", "({0})^(1/3)", "atan(i*({0})/x)"];
        string[] paths = ["-2+i*x", "-2-i*x^2", "-3+x+i*x^3", "-2+x", "-2-i*sin(x)", "-2*exp(i*x)"];
        foreach (Expr formula in functions.SelectMany(_ => paths, (f, path) => Read(f.Replace("{0}", path, StringComparison.Ordinal))))
        {
            foreach ((string side, string point) in (ReadOnlySpan<(string, string)>)[("x>0", "x=0.001"), ("x<0", "x=-0.001")])
            {
                AssertClose(At(formula, point), At(formula.Limit(X, 0, Given(side))), 0.01, $"{formula} for {side}");
            }
        }
    }

    [Theory]
    [InlineData("atan(2*i+x)", "from above")]
    [InlineData("ln(-1+i*x^7)", "from above")]
    [InlineData("atan(a*i+x)", "sign of")]
    [InlineData("sqrt(1/x)", "which is not real")]
    [InlineData("abs(x+i)", "not real")]
    public void A_limit_that_hangs_on_the_side_of_a_cut_is_refused(string formula, string cause) => Assert.Contains(
        cause, Assert.Throws<NotComputableException>(() => Read(formula).Limit(X, 0)).Message, StringComparison.Ordinal);

    [Fact]
    public void The_variable_is_not_real_beside_a_complex_point() =>
        Assert.Throws<NotComputableException>(() => Read("ln(sqrt(x^2))").Limit(X, Read("pi*i")));

    [Fact]
    public void A_message_shows_what_a_symbol_of_the_engine_stands_for() => Assert.Contains(
        "'1 + a*ln(x)'",
        Assert.Throws<NotComputableException>(() => Read("abs(a*ln(x)+1)").Series(X, 1, 0, Given("x>0"))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_complex_modulus_is_not_differentiated_as_a_real_one() =>
        Assert.Throws<NotComputableException>(() => Expr.Parse("abs(1+sqrt(-1)*x)").Differentiate(X));

    [Fact]
    public void An_equation_with_a_root_does_not_start_below_zero() =>
        Assert.Throws<NotComputableException>(() => Expr.Parse("2*x-2*sqrt(x)").SolveOde(X, T, -1));
}
