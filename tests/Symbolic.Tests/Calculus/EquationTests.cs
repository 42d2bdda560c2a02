using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class EquationTests
{
    [Theory]
    [InlineData("y' + a*y = exp(-b*t)", "0", "(exp(-b*t)-exp(-a*t))/(a-b)")]
    [InlineData("y' + a*y = exp(-a*t)", "2", "(2+t)*exp(-a*t)")]
    [InlineData("y' = t*y", "1", "exp(t^2/2)")]
    [InlineData("y' + (s+lambda)*y = lambda*y^2", "1", "(lambda+s)/(lambda+s*exp(t*(lambda+s)))")]
    [InlineData("y' = y - y^3", "1/2", "1/sqrt(1+3*exp(-2*t))")]
    [InlineData("y' = y - y^3", "-1/2", "-1/sqrt(1+3*exp(-2*t))")]
    [InlineData("y' = y - y^3", "0", "0")]
    [InlineData("y' = sqrt(y)", "1", "(2+t)^2/4")]
    [InlineData("y' = 1 + y^2", "0", "tan(t)")]
    [InlineData("y' = (y-1)^2", "0", "t/(1+t)")]
    public void Solves_a_differential_equation(string equation, string initial, string expected) =>
        Assert.Equal(expected, Text(Solve(equation, initial)));

    [Theory]
    [InlineData("y' = t + y^2", "none of them")]
    [InlineData("y' = sin(y)", "none of them")]
    [InlineData("y' = abs(y)", "none of them")]
    [InlineData("y'' = y", "first order")]
    [InlineData("y'^2 = y", "linear in y'")]
    [InlineData("t*y' = y", "singular")]
    public void Refuses_an_equation_outside_its_class(string equation, string cause) =>
        Assert.Contains(cause, Assert.Throws<NotComputableException>(() => Solve(equation, "1")).Message, StringComparison.Ordinal);

    [Fact]
    public void Solutions_follow_a_Runge_Kutta_path()
    {
        (var random, var y) = (new Random(9), new Symbol("y"));
        Expr Draw() => random.Next(-3, 4);
        for (int i = 0; i < Properties.Rounds(90); i++)
        {
            Expr slope = (i % 3) switch
            {
                0 => (Draw() * y) + ((Draw() + (Draw() * T)) * Expr.Exp(Draw() * T) * Expr.Cos(Draw() * T)),
                1 => (Draw() * y) + (Draw() * Expr.Exp(Draw() * T) * Expr.Pow(y, random.Next(-2, 5))),
                _ => Draw() + (Draw() * y) + (Draw() * y * y),
            };
            double start = random.Next(2) == 0 ? 0.75 : -1, value = start, step = 0.02 / 40;
            var f = new Evaluator([slope], [T, y]);
            for (int k = 0; k < 40; k++)
            {
                double t = k * step, a = f.At(t, value), b = f.At(t + (step / 2), value + (a * step / 2));
                double c = f.At(t + (step / 2), value + (b * step / 2));
                value += (a + (2 * b) + (2 * c) + f.At(t + step, value + (c * step))) * step / 6;
            }

            AssertClose(value, At(slope.SolveOde(y, T, start), "t=0.02"), 1e-8, slope);
        }
    }

    [Theory]
    [InlineData("a*x+b", "-b/a")]
    [InlineData("a*x^2+b*x+c", "-(b+sqrt(b^2-4*a*c))/(2*a) (sqrt(b^2-4*a*c)-b)/(2*a)")]
    [InlineData("(x^3-2*x)*exp(x)/x", "-sqrt(2) sqrt(2)")]
    public void Solves_linear_and_quadratic_factors(string zero, string expected) =>
        Assert.Equal(expected, string.Join(' ', Expr.Parse(zero).Solve(X).Select(Text)));

    [Theory]
    [InlineData("x/sin(x)", "", "")]
    [InlineData("(x-1)/sin(pi*x)", "", "")]
    [InlineData("(x^2-1)/(x-1) = 2", "", "")]
    [InlineData("x*(2*x-pi)*tan(x)/sin(x)", "", "")]
    [InlineData("x*ln(x)", "", "1")]
    [InlineData("x^x", "", "")]
    [InlineData("x^a*(x-1)", "", "0 if a > 0; 1")]
    [InlineData("sqrt(x)*(x+1)", "", "0; -1")]
    [InlineData("(x-sqrt(2))*(x^2-2)", "", "sqrt(2); -sqrt(2)")]
    [InlineData("x^2 = 4", "x>0", "2")]
    [InlineData("x^2 = 4", "x!=2", "-2")]
    [InlineData("x^2 = -4", "x>0", "")]
    [InlineData("x^2+x = 1", "0<x<1", "(sqrt(5)-1)/2")]
    [InlineData("x^2 = a", "x>0", "sqrt(a) if sqrt(a) > 0")]
    public void Keeps_the_roots_that_have_a_value_and_obey_the_assumptions(string equation, string assumed, string expected) =>
        Assert.Equal(expected, string.Join("; ", FormulaCalculus.ParseEquation(equation).Solve(X, Given(assumed))
            .Select(root => Text(root) + (root.Domain.Conditions.IsEmpty ? "" : $" if {root.Domain}"))));

    private static Expr Solve(string equation, string initial)
    {
        (Symbol unknown, Expr slope) = FormulaCalculus.ParseOde(equation);
        return slope.SolveOde(unknown, T, Expr.Parse(initial));
    }
}
