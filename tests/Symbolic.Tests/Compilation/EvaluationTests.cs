using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

public class EvaluationTests
{
    // The references are mpmath's, at 3000 digits.
    [Theory]
    [InlineData("pi", "3.141592653589793238462643383279502884197")]
    [InlineData("exp(-100000.5)", "2.161038150369934564854274118091534551226e-43430")]
    [InlineData("ln(1+1e-40)", "9.999999999999999999999999999999999999999e-41")]
    [InlineData("ln(1e300/7)", "688.8296177491583919002920836618660825507")]
    [InlineData("sin(1e22)", "-0.8522008497671888017727058937530293682618")]
    [InlineData("cos(355/226)", "-1.333820945312107606891466485442533616521e-7")]
    [InlineData("tan(11)", "-225.9508464541951420257954832034531539517")]
    [InlineData("atan(-7/3)", "-1.165904540509813195919248762630308825547")]
    [InlineData("sinh(1e-30)", "1e-30")]
    [InlineData("cosh(3)", "10.06766199577776584195393603511588983681")]
    [InlineData("2^(1/3)", "1.25992104989487316476721060727822835057")]
    [InlineData("exp(pi*sqrt(163))-262537412640768744", "-7.499274028018143111206461436626630091373e-13")]
    [InlineData("(exp(1e-200)-1-1e-200)*1e400", "0.5")]
    [InlineData("sqrt(-1)^sqrt(-1)", "0.2078795763507619085469556198349787700339")]
    [InlineData("mod(1e30, pi)", "0.09023932389805302803118158790536560144374")]
    [InlineData("rootsum(r, r^3+r+1, exp(2*r)/(3*r^2+1))", "1.201745817003041354335510064578877978584")]
    [InlineData("rootsum(r, (r-1)^2*r, exp(r))", "6.436563656918090470720574942705324995514")]
    [InlineData("sin(pi)", "0")]
    [InlineData("sqrt(-2)*sqrt(-8)", "-4")]
    [InlineData("1/8", "0.125")]
    [InlineData("-inf", "-Infinity")]
    public void Forty_digits_are_right(string formula, string digits) =>
        Assert.Equal(digits, Expr.Parse(formula).Evaluate(digits: 40).Digits);

    [Fact]
    public void Thousands_of_digits_of_pi_come_from_the_logarithm()
    {
        string digits = Expr.Parse("ln(-1)/sqrt(-1)").Evaluate(digits: 3000).Digits;
        Assert.Equal("2164201989", digits[992..1002]);
        Assert.Equal(Expr.Pi.Evaluate(digits: 3000).Digits, digits);
    }

    [Theory]
    [InlineData("exp(ln(7)*3)", "343")]
    [InlineData("sin(100)^2+cos(100)^2+sin(3*atan(1))^2", "1.5")]
    [InlineData("exp(-50)*exp(50+ln(2))", "2")]
    public void An_identity_holds_to_thousands_of_digits(string formula, string digits)
    {
        CertifiedValue value = Expr.Parse(formula).Evaluate(digits: 4000);
        Assert.Equal(digits, value.Digits);
        Assert.InRange(value.DigitsError, 0, 1e-300);
    }

    [Fact]
    public void Many_digits_of_many_functions_are_past_the_limit() => Assert.Throws<LimitExceededException>(
        () => Expr.Add(Enumerable.Range(1, 40).Select(k => Expr.Sin(k))).Evaluate(digits: 50_000));

    [Fact]
    public void The_digits_have_an_error_of_their_own() =>
        Assert.InRange(Expr.Parse("200/3").Evaluate(digits: 30).DigitsError, 3.4e-29, 1e-28);

    [Fact]
    public void A_ball_holds_the_value_at_every_point_of_its_inputs()
    {
        var random = new Random(17);
        RandomFormulas[] formulas = [new(18, realOnly: true), new(19, realOnly: false)];
        int bounded = 0;
        for (int i = 0; i < 3000; i++)
        {
            bool isReal = i % 2 == 0;
            Expr formula = formulas[i % 2].Next(3);
            var graph = new FormulaGraph([formula], RandomFormulas.Symbols, []);
            Ball[] balls = new Ball[3], points = new Ball[3];
            for (int k = 0; k < 3; k++)
            {
                double radius = i % 3 == 0 ? 0 : Math.Pow(2, -random.Next(12));
                var middle = new Complex(random.Next(-30, 30) / 7.0, isReal ? 0 : random.Next(-3, 4) / 7.0);
                Complex offset = isReal ? radius * ((2 * random.Next(2)) - 1) : Complex.FromPolarCoordinates(radius, random.Next(99));
                balls[k] = new Ball(BigComplex.From(middle, 64), new Magnitude(Math.Log2(radius)), isReal ? Axis.Real : Axis.None);
                points[k] = Ball.Exactly(BigComplex.From(middle, 300) + BigComplex.From(0.999 * offset, 300));
            }

            Ball wide = new BallArithmetic(64, default).Evaluate(graph, balls);
            Ball close = new BallArithmetic(300, default).Evaluate(graph, points);
            Assert.True(wide.IsUnknown || Magnitude.Of(wide.Middle - close.Middle).Log2 <= (wide.Radius + close.Radius).Log2, $"{formula}");
            bounded += wide.IsUnknown ? 0 : 1;
        }

        Assert.InRange(bounded, 2400, 3000);
    }

    [Fact]
    public void Values_are_put_in_exactly()
    {
        var values = new Dictionary<Symbol, Expr> { [new("a")] = 0.1, [new("b")] = 1.0000001 };
        Assert.Equal("1", Expr.Parse("if(3*a == 0.3, 1, 0)").Evaluate(values).Digits);
        Assert.Equal("1.10517091255", Expr.Parse("b^1000000").Evaluate(values, 12).Digits);
    }

    [Theory]
    [InlineData("1/sin(pi)", "zero")]
    [InlineData("ln(0)", "zero")]
    [InlineData("sqrt(-4)", "not real")]
    [InlineData("if(sin(pi) < 0, 1, 2)", "jump")]
    [InlineData("exp(exp(100))", "limit")]
    public void A_formula_with_no_real_value_is_refused(string formula, string cause) =>
        Assert.Contains(cause, Assert.Throws<NotComputableException>(() => Expr.Parse(formula).Evaluate()).Message);

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    [InlineData(1e-100)]
    public void A_closed_form_keeps_its_digits_where_it_cancels(double small)
    {
        var x = new Symbol("x");
        (double value, double error) = new CertifiedFormula(Expr.Parse("(exp(-x)-1+x-x^2/2)/x^3"), [x]).Evaluate(small);
        double series = (-1.0 / 6) + (small * ((1.0 / 24) - (small * ((1.0 / 120) - (small * ((1.0 / 720) - (small / 5040)))))));
        Assert.Equal(series, value, 1e-16);
        Assert.InRange(error, 0, 1e-16);
    }
}
