using System.Numerics;
using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Values that are zero, or nearly so, though their form does not show it.</summary>
public class HiddenZeroTests
{
    public static TheoryData<string> Zeros =>
    [
        "exp(2*pi*i)-1", "exp(2002*pi*i/5)^5-1", "tan(atan(2))-2", "sqrt(3+2*sqrt(2))-1-sqrt(2)", "cos(pi/5)-(1+sqrt(5))/4",
        "cos(pi/7)-cos(2*pi/7)+cos(3*pi/7)-1/2", "4*atan(1/5)-atan(1/239)-pi/4", "(2+sqrt(5))^(1/3)-(sqrt(5)-2)^(1/3)-1",
        "ln(-1)-pi*i", "ln(1+sqrt(2))+ln(sqrt(2)-1)", "(-1)^(1/3)-(1+sqrt(-3))/2", "sin(i)-i*sinh(1)", "tan(pi/8)+1-sqrt(2)",
        "exp(i*a)-cos(a)-i*sin(a)", "sin(pi+1/a)+sin(1/a)", "tan(atan(2)/2)-(sqrt(5)-1)/2", "exp(201*a)-exp(a)^201",
    ];

    [Theory]
    [MemberData(nameof(Zeros))]
    public void A_zero_is_proved_and_is_not_divided_by(string text)
    {
        Expr zero = Read(text);
        AssertClose(0, At(zero, "a=0.001"));
        Assert.Equal("0", Text(zero.Simplify()));
        Assert.Contains("zero", Assert.Throws<InvalidInputException>(() => (1 / zero).Simplify()).Message, StringComparison.Ordinal);
        Assert.Equal("1", Text((1 / (X + zero)).Residue(X, 0)));
    }

    [Theory]
    [MemberData(nameof(Zeros))]
    public void A_value_next_to_zero_is_not_taken_for_it(string text)
    {
        Expr near = Read($"{text}+10^-60");
        Assert.False(near.IsEquivalentTo(0));
        Assert.Equal("0", Text((1 / (X + near)).Residue(X, 0)));
    }

    [Theory]
    [InlineData("1/(1-exp(-x))", "2*pi*i", "1")]
    [InlineData("1/(1-exp(-a*x))", "2*pi*i/a", "1/a")]
    [InlineData("1/(x*cosh(x))", "pi*i/2", "-2/pi")]
    [InlineData("1/sin(x^2)", "sqrt(2*pi)", "sqrt(2*pi)/(4*pi)")]
    [InlineData("1/(x*cosh(sqrt(x)))", "-pi^2/4", "-4/pi")]
    [InlineData("1/(x*cosh(sqrt(x)))", "0", "1")]
    [InlineData("1/(sqrt(x)*sinh(sqrt(x)))", "-pi^2", "-2")]
    [InlineData("1/(2^x-1)", "2*pi*i/ln(2)", "1/ln(2)")]
    [InlineData("1/(x-exp(pi*sqrt(163)))", "262537412640768744", "0")]
    public void Finds_the_residue(string formula, string point, string expected) =>
        Assert.Equal(expected, Text(Read(formula).Residue(X, Read(point))));

    [Theory]
    [InlineData("1/(x-abs(3+4*i))", "5", "neither prove nor rule out")]
    [InlineData("1/(sqrt(x)-a)", "a^2", "range of its symbols")]
    [InlineData("1/(x*sinh(sqrt(x)))", "0", "branch point")]
    [InlineData("1/(abs(x)-1)", "1", "not analytic")]
    [InlineData("atan(x)/(x-2*i)", "2*i", "cut")]
    public void Refuses_what_it_cannot_decide(string formula, string point, string cause) => Assert.Contains(
        cause, Assert.Throws<NotComputableException>(() => Read(formula).Residue(X, Read(point))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_residue_of_zero_says_where_it_holds() =>
        Assert.Equal("a != 0", Read("1/(x-a)").Residue(X, 0).Domain.ToString());

    [Theory]
    [InlineData("(x-atan(2))/(tan(x)-2)", "atan(2)", "1/5")]
    [InlineData("(x-atan(a))/(tan(x)-a)", "atan(a)", "1/(1+a^2)")]
    [InlineData("sin(sqrt(x))/sqrt(x)", "0", "1")]
    [InlineData("(x-pi)^2/(sqrt(sinh(x))-sqrt(sinh(pi)))", "pi", "0")]
    public void Finds_the_limit(string formula, string point, string expected) =>
        Assert.Equal(expected, Text(Read(formula).Limit(X, Read(point))));

    [Fact]
    public void An_even_function_of_a_root_has_one_series_on_both_sides() =>
        Assert.Equal("1-x/2+x^2/24", Text(Read("cos(sqrt(x))").Series(X, 2).ToFormula()));

    [Theory]
    [InlineData("1/(pi^4*x^4-pi^2*x^2+1)", "-inf", "inf", 1)]
    [InlineData("1/(x^2-10)", "0", "pi", -0.904333925727376)]
    [InlineData("1/(x^3+x-1)", "0", "1/2", -0.7467269072311733)]
    [InlineData("1/(x^2-2*sqrt(2)*x+2)", "0", "1", 1.7071067811865475)]
    public void Integrates_where_constants_keep_the_poles_away(string integrand, string from, string to, double expected) =>
        AssertClose(expected, At(Read(integrand).Integrate(X, Read(from), Read(to))));

    [Fact]
    public void The_sign_of_a_polynomial_with_constants_agrees_with_its_values()
    {
        var random = new Random(5);
        string[] constants = ["1", "pi", "sqrt(2)", "e", "ln(2)"];
        int decided = 0;
        for (int i = 0; i < Properties.Rounds(60); i++)
        {
            Expr constant = Expr.Parse(constants[random.Next(constants.Length)]);
            Expr polynomial = Expr.Add(Enumerable.Range(0, 5).Select(k => random.Next(-2, 4) * Expr.Pow(constant * X, k)));
            double[] values = [.. Enumerable.Range(0, 201).Select(k => At(polynomial, $"x={k}*pi/200").Real)];
            bool? isPositive = Given("0<=x<=pi").Decide(new(polynomial, Relation.Greater, 0));
            Assert.True(isPositive is null || Array.TrueForAll(values, value => value > 0 == isPositive), polynomial.ToString());
            decided += isPositive is null ? 0 : 1;
        }

        Assert.True(decided > 10);
    }

    [Fact]
    public void Residues_at_the_zeros_of_functions_match_contour_integrals()
    {
        var random = new Random(12);
        for (int i = 0; i < Properties.Rounds(40); i++)
        {
            int k = random.Next(1, 6), n = random.Next(2, 9);
            (string divisor, string place) = (i % 9) switch
            {
                0 => ($"1-exp(-{n}*x)", $"2*pi*i*{k}/{n}"),
                1 => ($"x^{n}+1", $"exp(pi*i*{(2 * k) + 1}/{n})"),
                2 => ("cosh(sqrt(x))", $"-({(2 * k) - 1}*pi/2)^2"),
                3 => ($"tan(x)-{k}", $"atan({k})+{n}*pi"),
                4 => ($"sinh(x)-{k}", $"ln({k}+sqrt({(k * k) + 1}))+2*pi*i"),
                5 => ($"x-sqrt({(k * k) + n}+{2 * k}*sqrt({n}))", $"{k}+sqrt({n})"),
                6 => ($"sin({n}*x)", $"{k}*pi/{n}"),
                7 => ($"sin(x)/({k}-x)-atan(cosh(x))-sin(1+sqrt(2))/({k}-1-sqrt(2))+atan(cosh(1+sqrt(2)))", "1+sqrt(2)"),
                _ => ($"exp(x^2)-{n}", $"sqrt(ln({n})+2*pi*i*{k})"),
            };
            (Expr formula, Expr point) = (Read($"(2+x)/({divisor})^{random.Next(1, 3)}"), Read(place));
            var f = new Evaluator([formula], [X]);
            Complex center = At(point), sum = 0;
            for (int j = 0; j < 32; j++)
            {
                Complex step = Complex.FromPolarCoordinates(0.03, (j + 0.5) * Math.PI / 16);
                sum += f.At([center + step]) * step / 32;
            }

            AssertClose(sum, At(formula.Residue(X, point)), 1e-8, $"{formula} at {point}");
        }
    }
}
