namespace PsSymbolic.Symbolic.Tests;

public class NotationTests
{
    [Theory]
    [InlineData("u/(1-rho)", @"\frac{u}{1 - \rho}")]
    [InlineData("-2*λ*mu1^2*exp(-u/2)", @"-2 \lambda \mu_{1}^{2} e^{-u/2}")]
    [InlineData("a-(b+c)", @"a - \left(b + c\right)")]
    [InlineData("2*3^x*rate*q_max", @"2 \cdot 3^{x} \, \mathrm{rate} \, q_{\mathrm{max}}")]
    [InlineData("exp(x)^2+(1/2)^n", @"\left(e^{x}\right)^{2} + \left(\frac{1}{2}\right)^{n}")]
    [InlineData("input_a_b+x_", @"\mathrm{input}_{\mathrm{a\_b}} + \mathrm{x\_}")]
    [InlineData("rootsum(r, r^3+1, exp(r))", @"\sum_{r \,:\, r^{3} + 1 = 0} e^{r}")]
    public void Latex_is_set_as_in_a_paper(string formula, string latex) => Assert.Equal(latex, Expr.Parse(formula).ToLatex());

    [Theory]
    [InlineData("exp(-x)*ln(q_2)/sqrt(N*pi)", "Exp[-x]*Log[q$2]/Sqrt[N$*Pi]")]
    [InlineData("Quit+R+atan(E)", "Quit$ + R + ArcTan[E$]")]
    [InlineData("if(t<=1, a, inf)", "Piecewise[{{a, t<=1}}, Infinity]")]
    [InlineData("rootsum(r, r^3+1, r*t)", "RootSum[Function[r, r^3+1], Function[r, r*t]]")]
    public void Mathematica_gets_its_own_names(string formula, string text) =>
        Assert.Equal(text, Expr.Parse(formula).Print(Notation.Mathematica));

    [Theory]
    [InlineData("-x^2*q1", "-(x^2*q_1)")]
    [InlineData("-exp(-x^2)+exp(y)^z", "-(e^(-(x^2))) + (e^(y))^z")]
    [InlineData("(a^b)^c*ln(i*j*λ)", "(a^b)^c*ln(i_0*j_0*lambda)")]
    public void The_dotnet_algebra_systems_get_text_that_binds_as_ours_does(string formula, string text)
    {
        Assert.Equal(text, Expr.Parse(formula).Print(Notation.AngouriMath));
        Assert.Equal(text, Expr.Parse(formula).Print(Notation.MathNet));
    }

    [Fact]
    public void Text_for_MathNet_reads_back_as_the_same_formula()
    {
        var formulas = new RandomFormulas(21, realOnly: false);
        for (int i = 0; i < 1000; i++)
        {
            Expr formula = formulas.Next();
            Assert.Equal(formula, Expr.Parse(formula.Print(Notation.MathNet)));
        }
    }

    [Fact]
    public void A_notebook_finds_the_latex_by_reflection()
    {
        Expr formula = Expr.Parse("1/mu");
        object attribute = formula.GetType().GetCustomAttributes(inherit: true)
            .Single(x => x.GetType().Name == "TypeFormatterSourceAttribute");
        var source = (Type)attribute.GetType().GetProperty("FormatterSourceType")!.GetValue(attribute)!;
        object formatter = ((IEnumerable<object>)source.GetMethod("CreateTypeFormatters")!
            .Invoke(Activator.CreateInstance(source), [])!).First();
        using var shown = new StringWriter();
        formatter.GetType().GetMethod("Format")!.Invoke(formatter, [formula, shown]);
        Assert.Equal("text/latex", formatter.GetType().GetProperty("MimeType")!.GetValue(formatter));
        Assert.Equal(@"$$\frac{1}{\mu}$$", shown.ToString());
    }

    [Fact]
    public void What_a_notation_cannot_say_is_refused()
    {
        Assert.Contains(
            "rootsum", Assert.Throws<NotComputableException>(() => Expr.Parse("rootsum(r,r^3+2,r)").Print(Notation.MathNet)).Message);
        Assert.Contains("q_1", Assert.Throws<InvalidInputException>(() => Expr.Parse("q1-q_1").Print(Notation.AngouriMath)).Message);
        Assert.Throws<InvalidInputException>(() => new Symbol("x); system(\"ls\""));
    }
}
