using System.Globalization;

namespace PsSymbolic.Symbolic.Tests;

public class ParserTests
{
    [Theory]
    [InlineData("-x^2", "-x^2")]
    [InlineData("(-x)^2", "x^2")]
    [InlineData("2^3^2", "512")]
    [InlineData("(2^3)^2", "64")]
    [InlineData("-2^2 + 2**-1 + 2^3^2", "1017/2")]
    [InlineData("0.1*x + 1.25e2 + .5", "x/10 + 251/2")]
    [InlineData("u / (1 - rho)", "u/(1-rho)")]
    [InlineData("a/b/c*d", "a*d/(b*c)")]
    [InlineData("x*y*x^2/(x*(1+y)*(1+y))", "x^3*y/(x*(1+y)^2)")]
    [InlineData("a - (b - c)", "a - (b-c)")]
    [InlineData("e^x + e", "exp(x) + exp(1)")]
    [InlineData("(x^2)^(1/2)", "sqrt(x^2)")]
    [InlineData("(x^a)^b", "(x^a)^b")]
    [InlineData("x^(-3/2)", "1/x^(3/2)")]
    [InlineData("λ − q_2·mu1", "λ - q_2*mu1")]
    [InlineData("if(1<t<=2, a, 0)", "if(1<t, if(t<=2, a, 0), 0)")]
    [InlineData("mod(-1, 3) + max(1, 5, 2)", "7")]
    [InlineData("rootsum(r, r^3+r+1, exp(r*t))", "rootsum(r, r^3+r+1, exp(r*t))")]
    public void Text_is_read_by_the_usual_rules(string text, string printed) => Assert.Equal(printed, Expr.Parse(text).ToString());

    [Theory]
    [InlineData("(a+b", "column 5: expected ')'")]
    [InlineData("a+b)", "column 4: this ')' closes nothing")]
    [InlineData("2x", "column 2: an operator is missing")]
    [InlineData("a + * b", "column 5")]
    [InlineData("log(x)", "'ln'")]
    [InlineData("exp(1, 2)", "one argument")]
    [InlineData("if(t, 1, 2)", "comparison")]
    [InlineData("1,5", "column 2")]
    [InlineData("a\u001b[2J", "U+001B")]
    [InlineData("1/(2-2)", "zero")]
    [InlineData(" ", "empty")]
    public void A_fault_is_named_with_its_column(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Expr.Parse(text)).Message);

    [Theory]
    [InlineData("(", 100_000, "x")]
    [InlineData("-", 100_000, "x")]
    [InlineData("x^", 100_000, "x")]
    [InlineData("x+", 600_000, "x")]
    [InlineData("9", 100_000, "")]
    [InlineData("9^", 3, "9")]
    [InlineData("1e", 1, "99999999999")]
    [InlineData("x^", 1, "10000000")]
    [InlineData("1/7^20000+", 50_000, "1")]
    [InlineData("10^19000*", 3, "x")]
    public void Text_past_a_limit_is_refused(string piece, int times, string end)
    {
        string text = string.Concat(Enumerable.Repeat(piece, times)) + end;
        Assert.Contains("limit", Assert.Throws<LimitExceededException>(() => Expr.Parse(text)).Message);
    }

    [Fact]
    public void A_tree_built_too_deep_is_refused() =>
        Assert.Throws<LimitExceededException>(() => Enumerable.Range(0, 100_000).Aggregate(Expr.Pi, (tree, _) => Expr.Sin(tree)));

    [Fact]
    public void The_deepest_tree_allowed_fits_a_small_stack()
    {
        var x = new Symbol("x");
        Expr deep = Enumerable.Range(0, FormulaLimits.Depth / 4).Aggregate((Expr)x, (tree, _) => 1 - (x / Expr.Cosh(tree)));
        Exception? fault = null;
        var thread = new Thread(
            () => fault = Record.Exception(() =>
            {
                Assert.Equal(deep.Substitute(x, 0.5).Evaluate().Value, deep.Compile(x)(0.5), 12);
                Assert.All(Enum.GetValues<Notation>(), notation => Assert.Contains("osh", deep.Print(notation)));
                Assert.Contains("cosh", FormulaExport.Source(SourceLanguage.C, new NamedFormula("deep", deep)));
            }),
            maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        Assert.Null(fault);
    }

    [Fact]
    public void Heavily_shared_trees_cost_only_their_distinct_parts()
    {
        static Expr Tower(Expr x) => Enumerable.Range(0, 100).Aggregate(x, (tree, _) => Expr.Sin(tree) + Expr.Cos(tree));

        Symbol x = new("x"), y = new("y");
        Assert.True(Tower(x).Substitute(x, y) == Tower(y));
        Assert.Equal(1.258728, Tower(x).Compile(x)(1), 6);
        Assert.Throws<LimitExceededException>(Tower(x).ToString);
    }

    [Fact]
    public void Printing_then_parsing_is_the_identity_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NegativeSign = "~", NumberDecimalSeparator = "," } };
        var formulas = new RandomFormulas(3, realOnly: true);
        for (int i = 0; i < 5000; i++)
        {
            Expr formula = formulas.Next(5);
            Assert.Equal(formula, Expr.Parse(formula.ToString()));
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
    }

    [Fact]
    public void Any_text_gives_a_formula_or_a_refusal()
    {
        string[] tokens =
        [
            "x", "y'", "λ", "0", "1", "2.5", "1e3", "1e", ".", "e", "inf", "pi", "+", "-", "*", "/", "^", "**", "(", "(", ")", ")",
            ",", " ",
            "exp(", "sqrt(", "if(", "mod(", "min(", "rootsum(", "<", "=", "[", "]", ":", "mix(", "mean=", "\0", "\ud800", "٣", "²", "_",
        ];
        Action<string>[] parsers =
        [
            text => Assert.Equal(Expr.Parse(text), Expr.Parse(Expr.Parse(text).ToString())),
            text => LawSyntax.Parse(text), text => FormulaParser.ParseEquation(text), text => FormulaParser.ParseComparisons(text),
        ];
        var random = new Random(4);
        var formulas = new RandomFormulas(5, realOnly: true);
        for (int i = 0; i < 8000; i++)
        {
            string noise = string.Concat(random.GetItems(tokens, random.Next(1, i % 8 < 4 ? 9 : 3))), sound = formulas.Next(3).ToString();
            string text = i % 8 < 4 ? noise : sound.Insert(random.Next(sound.Length), noise);
            Assert.True(Record.Exception(() => parsers[i % 4](text)) is null or PsSymbolicException, text);
        }
    }

    [Fact]
    public void Substitution_is_simultaneous_and_captures_no_root()
    {
        Symbol a = new("a"), r = new("r");
        Expr swapped = Expr.Parse("a/r + rootsum(r, r^2-a, r*a)").Substitute(new Dictionary<Symbol, Expr> { [a] = r, [r] = a });
        Assert.Equal("r/a + rootsum(r1, r1^2-r, r1*r)", swapped.ToString());
        Assert.Equal<Symbol>([a, r], swapped.FreeSymbols());
        Assert.Equal(1, Expr.Parse("if(a>0, 1/a, 1)").Substitute(a, 0));
    }

    [Fact]
    public void Equations_chains_and_laws_are_taken_apart()
    {
        Assert.Equal("y' + p*y", FormulaParser.ParseEquation("y' + p*y = q*y^2").Left.ToString());
        Assert.Equal("0 < lambda; lambda <= mu; a == 1", string.Join("; ", FormulaParser.ParseComparisons("0<lambda<=mu, a=1")));

        LawSyntax mix = LawSyntax.Parse("mix(1-p: ph(alpha=[1, 0], T=[[-2, 2], [0, -mu]]), p: lst(1/(1+s)))");
        Assert.Equal("1 - p", mix.Parts[0].Weight.ToString());
        Assert.Equal("-mu", mix.Parts[0].Law.Matrix("T")[1][1].ToString());
        Assert.Equal("1/(1+s)", mix.Parts[1].Law.Value(null).ToString());
        Assert.Contains("twice", Assert.Throws<InvalidInputException>(() => LawSyntax.Parse("exp(mean=1, mean=2)")).Message);
        Assert.Contains("weight", Assert.Throws<InvalidInputException>(() => LawSyntax.Parse("mix(exp(mean=1), det(2))")).Message);
    }
}
