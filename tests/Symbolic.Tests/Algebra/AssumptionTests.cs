using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class AssumptionTests
{
    [Theory]
    [InlineData("0<lambda<mu", "2*mu-lambda>0", true)]
    [InlineData("0<lambda<mu", "lambda/mu>=1", false)]
    [InlineData("0<lambda<mu", "mu-2*lambda>0", null)]
    [InlineData("0<p<1,a>0 and b>0", "a-a*p+b*p>0", true)]
    [InlineData("lambda>0,b>0,lambda*b<1", "2-lambda*b>1", true)]
    [InlineData("x<5", "x^2-x+1>0", true)]
    [InlineData("x<5", "x^2-2*x+1>0", null)]
    [InlineData("x>=0", "x>0", null)]
    [InlineData("0<=x<=1", "x*(1-x)>=0", true)]
    [InlineData("", "x^2>=0", null)]
    [InlineData("x>0", "exp(-x)<1", true)]
    [InlineData("x>0", "sqrt(1+x^2)>x", true)]
    [InlineData("0<x<1", "ln(x)<0", true)]
    [InlineData("", "exp(pi)>pi^3", false)]
    public void Decides(string assumed, string question, bool? expected) =>
        Assert.Equal(expected, Given(assumed).Decide(FormulaParser.ParseComparisons(question)[0]));

    [Theory]
    [InlineData("x>1,x<0")]
    [InlineData("a<b,b<c,c<=a")]
    [InlineData("1>2")]
    [InlineData("x+y=y*x")]
    public void Refuses_what_cannot_hold_or_be_used(string assumed) => Assert.Throws<InvalidInputException>(() => Given(assumed));

    [Fact]
    public void A_proved_sign_holds_at_every_grid_point_that_meets_the_assumptions()
    {
        (var random, int proved) = (new Random(5), 0);
        Symbol[] symbols = RandomFormulas.Symbols;
        Expr Term() => random.Next(-2, 3) * Expr.Multiply(Enumerable.Range(0, random.Next(3)).Select(_ => symbols[random.Next(3)]));
        Comparison Draw() => new(symbols[random.Next(3)] + (random.Next(2) * Term()), (Relation)random.Next(4), Term());
        double[][] grid = [.. Enumerable.Range(0, 729).Select(i => new[] { (i % 9 / 2.0) - 2, (i / 9 % 9 / 2.0) - 2, (i / 81 / 2.0) - 2 })];
        bool[] Holds(Comparison c) =>
            new Evaluator([c.Left - c.Right], symbols) is var gap ? [.. grid.Select(p => c.HoldsAt(Math.Sign(gap.At(p))))] : [];
        for (int i = 0; i < Properties.Rounds(400); i++)
        {
            (Comparison[] conditions, Comparison question) = ([Draw(), Draw(), Draw()], Draw());
            bool[][] met = Array.ConvertAll(conditions, Holds);
            int[] inside = [.. Enumerable.Range(0, grid.Length).Where(k => Array.TrueForAll(met, holds => holds[k]))];
            if (inside.Length > 0 && Assumptions.None.And(conditions).Decide(question) is { } answer)
            {
                bool[] truth = Holds(question);
                Assert.True(
                    Array.TrueForAll(inside, k => truth[k] == answer), $"{string.Join(", ", conditions.AsEnumerable())}: {question}");
                proved++;
            }
        }

        Assert.True(proved > 30, $"Only {proved} signs were proved.");
    }
}
