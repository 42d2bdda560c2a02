using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Solutions of real equations are real, and say how far they hold.</summary>
public class ExistenceIntervalTests
{
    [Theory]
    [InlineData("y' = 1/(1-t)", "0", "0", "-ln(1-t)", "t < 1")]
    [InlineData("y' = 1/t", "-1", "0", "ln(-t)", "t < 0")]
    [InlineData("y' = 1/(a-t)", "0", "0", "-ln((a-t)/a)", "(a-t)/a > 0")]
    [InlineData("y' = y/(2*(t-1))", "0", "1", "sqrt(1-t)", "t < 1")]
    [InlineData("y' = 1/(exp(t)-2)", "0", "0", "ln(2-exp(t))/2-t/2", "t < ln(2)")]
    [InlineData("y' = 1/(t*ln(t))", "1/2", "0", "ln(-ln(t))-ln(ln(2))", "t > 0, t < 1")]
    [InlineData("y' = -sqrt(y)", "0", "1", "(2-t)^2/4", "t <= 2")]
    [InlineData("y' = y^2", "0", "1", "1/(1-t)", "t < 1")]
    [InlineData("y' = 1+y^2", "0", "0", "tan(t)", "t > -pi/2, t < pi/2")]
    [InlineData("y' = y-y^2", "0", "2", "2/(2-exp(-t))", "t > -ln(2)")]
    [InlineData("y' = y-y^2", "0", "1/2", "1/(1+exp(-t))", "")]
    [InlineData("t*y' = 2*y", "1", "3", "3*t^2", "t > 0")]
    [InlineData("y' = sqrt(t)", "0", "0", "2*t^(3/2)/3", "t >= 0")]
    public void States_the_interval(string equation, string start, string initial, string expected, string interval)
    {
        (Symbol y, Expr slope) = FormulaCalculus.ParseOde(equation);
        Expr solution = slope.SolveOde(y, T, Expr.Parse(initial), Expr.Parse(start));
        Assert.Equal((expected, interval), (Text(solution), solution.Domain.ToString()));
    }

    [Fact]
    public void An_end_with_no_formula_is_rounded_inwards()
    {
        // y = 1/(1 − t + exp(−t)) ends at 1 + W(1/e).
        Comparison end = Assert.Single(Expr.Parse("x+t*x^2").SolveOde(X, T, 0.5).Domain.Conditions, c => c.Relation == Relation.Less);
        Assert.InRange(1.2784645427610738 - At(end.Right).Real, 0, 2e-6);
    }

    [Fact]
    public void A_solution_holds_as_far_as_a_Runge_Kutta_path_goes()
    {
        var random = new Random(4);
        Expr Draw() => random.Next(1, 4) * (random.Next(2) == 0 ? 1 : -1);
        for (int i = 0; i < Properties.Rounds(50); i++)
        {
            Expr slope = (i % 5) switch
            {
                0 => Draw() / ((T + Draw()) * (T + (Draw() / 2))),
                1 => (Draw() * X) + (Draw() * Expr.Pow(X, random.Next(2, 4))),
                2 => Draw() + (Draw() * X) + (Draw() * X * X),
                3 => (Draw() * X) + ((Draw() + (Draw() * T)) * X * X),
                _ => Draw() * Expr.Cos(T) * X * X,
            };
            Expr solution = slope.SolveOde(X, T, 0.75);
            var f = new Evaluator([slope], [T, X]);
            double value = 0.75, t = 0, step = random.Next(2) == 0 ? 1e-3 : -1e-3;
            for (; Math.Abs(t) < 3 && Math.Abs(f.At(t, value)) < 40; t += step)
            {
                double a = f.At(t, value), b = f.At(t + (step / 2), value + (a * step / 2));
                double c = f.At(t + (step / 2), value + (b * step / 2));
                value += (a + (2 * b) + (2 * c) + f.At(t + step, value + (c * step))) * step / 6;
            }

            bool HoldsAt(double time) => solution.Substitute(T, time).Domain.Conditions.All(c => Assumptions.None.Decide(c) == true);
            Assert.True(HoldsAt(t), $"{slope} at {t}");
            AssertClose(value, new Evaluator([solution], [T]).At(t), 1e-4, slope);

            // A quadratic slope that is this steep, and still steepening, has its pole close by.
            bool endsSoon = i % 5 is 0 or 1 or 2 && Math.Abs(t) < 3;
            Assert.False(endsSoon && HoldsAt(t + (1000 * step)), $"{slope} past {t}");
        }
    }
}
