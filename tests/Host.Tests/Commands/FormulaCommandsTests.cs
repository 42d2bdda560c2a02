using System.Text.RegularExpressions;
using PsSymbolic.Tests;

namespace PsSymbolic.Host.Tests;

public partial class FormulaCommandsTests
{
    private const string Exponential = "derive sojourn --service exp(rate=mu) --arrival-rate lambda --size u";

    [Theory]
    [InlineData("simplify -- '-2^2 + 2^-1 + 2^3^2'", "1017/2")]
    [InlineData("simplify sqrt(x^2) --assume x>0", "x")]
    [InlineData("simplify a*x+x --set a=max(1,2)", "3*x")]
    [InlineData("diff x^3 --order 2", "6*x")]
    [InlineData("limit (1+a/x)^x --var x --around inf", "exp(a)")]
    [InlineData("residue 1/(z^2-1) --around 1", "1/2")]
    [InlineData("apart 1/(x*(1+x))", "1/x - 1/(1+x)")]
    [InlineData("inverse a/(s+a)", "a*exp(-a*t)")]
    [InlineData("integrate 2*x", "x^2")]
    [InlineData("integrate exp(x) --from -inf --to 0", "1")]
    [InlineData("ode \"y' = -y\"", "y0*exp(-t)")]
    [InlineData("ode \"x*y' = 2*y\" --var x --from 1 --initial 3", "3*x^2")]
    [InlineData("diff x^2 --set x=3", "6")]
    [InlineData("diff a*x^2 --var x --set a=2,x=a", "8")]
    [InlineData("integrate x^2 --set x=3", "9")]
    [InlineData("integrate a*x --var x --from 0 --to a --set a=2", "4")]
    [InlineData("residue 1/(s-a) --around a --set a=2", "1")]
    [InlineData("simplify sqrt((a-b)^2) --assume a>b --set b=1", "a - 1")]
    [InlineData("inverse exp(-2*s)/(s+1) --set t=2", "1")]
    [InlineData("ode \"y' = -sqrt(y)\" --initial 1 --set t=1", "1/4")]
    public void Calc_answers(string line, string expected) => Assert.Equal(expected, Pssym.Json($"calc {line}").Formula("result"));

    [Fact]
    public void Calc_solves_an_equation_under_assumptions() =>
        Assert.Equal("2", Pssym.Json("calc solve x^2=4 --assume x>0").Formula("root", ("order", 1)));

    [Theory]
    [InlineData("inverse 1/(s^2+a*s+1)", "written for a^2 - 4 > 0")]
    [InlineData("moments 1/(1-s)", "mean is negative")]
    [InlineData("moments a/(b+s)", "is a/b")]
    [InlineData("limit sin(x)/x --set x=1", "no effect")]
    [InlineData("diff a*x^2 --set x=3", "The variable is a")]
    [InlineData("ode \"y' = y^2\"", "1 - t*y0 > 0 first fails")]
    public void Calc_says_what_a_result_needs(string line, string remark) =>
        Assert.Contains(remark, Pssym.Run($"calc {line}").Error, StringComparison.Ordinal);

    [Fact]
    public void Calc_names_a_root_that_recurs()
    {
        var row = Pssym.Json("calc ode \"y' = a*y^2 - (a+b+w)*y + b\" --initial 1").Row("result");
        string formula = row.GetProperty("formula").GetString()!, root = row.GetProperty("where").GetProperty("w1").GetString()!;
        Assert.DoesNotContain("sqrt", formula, StringComparison.Ordinal);

        // y' = (2y - 1)(y - 3) from 1 has (y - 1/2)/(3 - y) = exp(-5t)/4.
        string whole = formula.Replace("w1", root, StringComparison.Ordinal);
        double ratio = Math.Exp(-1) / 4;
        Assert.Equal((0.5 + 3 * ratio) / (1 + ratio), Pssym.Json($"calc eval --set a=2,b=3,w=2,t=0.2 '{whole}'").Value("value"), 1e-14);
    }

    [Fact]
    public void Calc_gives_a_row_for_each_order_or_time()
    {
        Assert.Equal("-1", Pssym.Json("calc series 1/(x^2-x) --order 1").Formula("coefficient", ("order", -1)));
        Assert.Equal("2/mu^2", Pssym.Json("calc moments mu/(mu+s)").Formula("moment", ("order", 2)));
        Assert.Equal(Math.Exp(-2), Pssym.Json("calc invert 1/(s+a) --set a=2 --at 0,1").Value("value", ("t", 1)), 1e-10);
        Assert.Contains(
            "1.414213562373095048801688724", Pssym.Run("calc eval sqrt(x) --set x=2 --digits 28").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("calc diff x*y", "--var")]
    [InlineData("calc integrate x --from 0", "--to")]
    [InlineData("calc limit x --around (1", "--around")]
    [InlineData("calc eval x --set x", "--set")]
    [InlineData("calc invert 1/s", "--at")]
    [InlineData("calc invert exp(2*s)/(s+1) --at 1", "before time 0")]
    [InlineData("calc invert 1/s+2^s/s --at 0", "before time 0")]
    [InlineData("calc invert exp(s^(1/50))/s --at 1", "faster than a power")]
    [InlineData("calc invert exp(ln(s)^2) --at 1", "faster than a power")]
    [InlineData("calc ode \"y' = y^2\" --initial 1 --assume t>2", "only where t < 1")]
    [InlineData("calc solve x/sin(x)", "no root")]
    [InlineData("calc eval (x-1)/sin(pi*x) --set x=1", "no value at x = 1")]
    [InlineData("calc diff ln(x) --assume x>0 --set x=-1", "only where x > 0")]
    [InlineData("calc ode \"y' = -sqrt(y)\" --initial 1 --set t=3", "only where t <= 2")]
    [InlineData("calc series x --order 100000", "limit")]
    [InlineData("derive sojourn --service exp(rate=mu)", "--arrival-rate")]
    [InlineData($"{Exponential} --moments 100000", "limit")]
    [InlineData($"{Exponential} --assume lambda>mu", "steady state")]
    [InlineData($"{Exponential} --steps --as c", "source file")]
    public void Names_the_cause_of_a_refusal(string line, string cause) =>
        Assert.Contains(cause, Pssym.Refusal(line), StringComparison.Ordinal);

    [Fact]
    public void Derive_gives_abbreviations_assumptions_steps_and_source()
    {
        Outcome json = Pssym.Json(Exponential);
        Assert.Equal("u/(1-rho)", json.Formula("mean"));
        Assert.Equal("lambda/mu", json.Row("mean").GetProperty("where").GetProperty("rho").GetString());
        Assert.Contains("lambda/mu < 1", json.Output, StringComparison.Ordinal);
        Assert.Contains("with the residue", Pssym.Run($"{Exponential} --steps").Output, StringComparison.Ordinal);
        Assert.Contains("def moment2(", Pssym.Run($"{Exponential} --moments 2 --as python").Output, StringComparison.Ordinal);
    }

    // Each block of the page is a command and its output. Run with PSSYM_REWRITE=1 to bring the page up to date.
    [Fact]
    public void The_page_of_formulas_is_what_the_engine_prints()
    {
        string path = Path.Combine(Repository.Root, "docs", "formulas.md"), page = File.ReadAllText(path);
        string fresh = Block().Replace(page, block =>
        {
            Outcome outcome = Pssym.Run(block.Groups[1].Value);
            Assert.True(outcome.Status == 0, outcome.Error);
            return $"```console\n$ pssym {block.Groups[1].Value}\n{outcome.Output}{outcome.Error}```".ReplaceLineEndings("\n");
        });
        if (Environment.GetEnvironmentVariable("PSSYM_REWRITE") == "1")
        {
            File.WriteAllText(path, page = fresh);
        }

        Assert.True(Block().Count(page) > 10);
        Assert.Equal(fresh, page);
    }

    [GeneratedRegex(@"```console\n\$ pssym (.*)\n[^`]*```")]
    private static partial Regex Block();
}
