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
    public void A_complex_modulus_is_not_differentiated_as_a_real_one() =>
        Assert.Throws<NotComputableException>(() => Expr.Parse("abs(1+sqrt(-1)*x)").Differentiate(X));

    [Fact]
    public void An_equation_with_a_root_does_not_start_below_zero() =>
        Assert.Throws<NotComputableException>(() => Expr.Parse("2*x-2*sqrt(x)").SolveOde(X, T, -1));
}
