namespace PsSymbolic.Symbolic.Tests;

public class WaitingDerivationTests
{
    private static readonly Symbol Lambda = new("lambda"), U = new("u"), S = new("s");

    [Theory]
    [InlineData("exponential", "exp(rate=mu)")]
    [InlineData("erlang", "erlang(k=2, rate=mu)")]
    [InlineData("deterministic", "det(d)")]
    [InlineData("general", "general")]
    public Task FirstCome(string name, string law) =>
        Pin(Derive.SojournFirstCome(SizeLaw.Parse(law), Lambda, null, new() { Moments = 3 }), name);

    [Theory]
    [InlineData("exponential", "exp(rate=mu)")]
    [InlineData("deterministic", "det(u)")]
    [InlineData("uniform", "uniform(min=0, max=b)")]
    [InlineData("general", "general")]
    public Task ForegroundBackground(string name, string law) =>
        Pin(Derive.SojournForegroundBackground(SizeLaw.Parse(law), Lambda, U, new() { Moments = 3 }), name);

    [Theory]
    [InlineData("exponential", "exp(rate=mu)")]
    [InlineData("deterministic", "det(u)")]
    [InlineData("uniform", "uniform(min=0, max=b)")]
    public Task ShortestRemaining(string name, string law) => Pin(Derive.SojournShortestRemaining(SizeLaw.Parse(law), Lambda, U), name);

    [Theory]
    [InlineData("exponential", "exp(rate=mu)")]
    [InlineData("general", "general")]
    public Task LastCome(string name, string law) =>
        Pin(Derive.SojournLastCome(SizeLaw.Parse(law), Lambda, U, new() { Moments = 3 }), name);

    [Fact]
    public void SRPT_is_FCFS_for_equal_sizes_and_refuses_by_name_what_has_no_formula()
    {
        SizeLaw equal = SizeLaw.Parse("det(d)");
        Expr firstCome = Derive.SojournFirstCome(equal, Lambda).Transform;
        Assert.True(Derive.SojournShortestRemaining(equal, Lambda).Transform.IsEquivalentTo(firstCome));

        static string Refusal(string law, Expr? size) =>
            Assert.Throws<NotComputableException>(() => Derive.SojournShortestRemaining(SizeLaw.Parse(law), Lambda, size)).Message;
        Assert.Contains("tail", Refusal("general", U), StringComparison.Ordinal);
        Assert.Contains("random job", Refusal("exp(rate=mu)", null), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_derivation_cites_the_equation_that_it_starts_from_and_computes_the_rest()
    {
        SizeLaw law = SizeLaw.Parse("det(u)");
        Derivation[] all =
        [
            Derive.Sojourn(law, Lambda), Derive.SojournFirstCome(law, Lambda), Derive.SojournForegroundBackground(law, Lambda),
            Derive.SojournShortestRemaining(law, Lambda), Derive.SojournLastCome(law, Lambda), Derive.BusyPeriod(law, Lambda),
            Derive.QueueLength(law, Lambda), Derive.QueueLengthFirstCome(law, Lambda), Derive.QueueLengthForegroundBackground(law, Lambda),
        ];
        Assert.All(all, derivation => Assert.Contains(derivation.Steps.Take(3), step => step.Source is not null));
        Assert.All(all, derivation => Assert.Null(derivation.Steps[^1].Source));
    }

    [Fact]
    public void FCFS_has_the_moments_of_its_transform_and_the_mean_of_Pollaczek_and_Khinchine()
    {
        Assumptions stable = Assumptions.Parse("0<2*lambda<mu, s>0, u>0");
        Derivation erlang = Derive.SojournFirstCome(SizeLaw.Parse("erlang(k=2, rate=mu)"), Lambda, U, new() { Moments = 4 });

        Assert.True(erlang.Transform.Moments(S, 4, stable)[^1].IsEquivalentTo(erlang.Moment(4), stable));
        Assert.True(
            Derive.SojournFirstCome(SizeLaw.Parse("general"), Lambda).Mean.IsEquivalentTo(Expr.Parse("b1 + lambda*b2/(2*(1-lambda*b1))")));
        Assert.Equal(Expr.Infinity, Derive.SojournFirstCome(SizeLaw.Parse("pareto(shape=2.5, min=k)"), Lambda).Variance);
    }

    [Fact]
    public void FB_has_the_mean_and_variance_of_Yashkov_s_paper()
    {
        Derivation sojourn = Derive.SojournForegroundBackground(SizeLaw.Parse("general"), Lambda, U);

        Assert.True(sojourn.Mean.IsEquivalentTo(Expr.Parse("u/(1-lambda*m1) + lambda*m2/(2*(1-lambda*m1)^2)")));
        Assert.True(sojourn.Variance.IsEquivalentTo(
            Expr.Parse("lambda*m3/(3*(1-lambda*m1)^3) + lambda*u*m2/(1-lambda*m1)^3 + 3*(lambda*m2)^2/(4*(1-lambda*m1)^4)")));
    }

    // With m1 = 5/4 and m2 = 13/8; m1 = 7/8 and m2 = 19/24; m1 = 3/2 and m2 = 1 + 2 ln 2.
    [Theory]
    [InlineData("mix(1/2: det(1), 1/2: det(2))", "3/2", "3/2/(3/8) + 13/32/(3/8)^2")]
    [InlineData("uniform(min=1/2, max=3/2)", "1", "1/(9/16) + 19/96/(9/16)^2")]
    [InlineData("pareto(shape=2, min=1)", "2", "2/(1/4) + (1+2*ln(2))/4/(1/4)^2")]
    public void FB_cuts_a_law_wherever_the_size_falls(string law, string size, string mean) => Assert.True(
        Derive.SojournForegroundBackground(SizeLaw.Parse(law), Expr.Parse("1/2"), Expr.Parse(size)).Mean.IsEquivalentTo(Expr.Parse(mean)));

    [Fact]
    public void FB_gives_a_random_exponential_job_the_mean_of_PS_and_refuses_a_large_job_in_overload()
    {
        Assert.True(
            Derive.SojournForegroundBackground(SizeLaw.Parse("exp(rate=mu)"), Lambda).Mean.IsEquivalentTo(Expr.Parse("1/(mu-lambda)")));
        Assert.Throws<NotComputableException>(() => Derive.SojournForegroundBackground(SizeLaw.Parse("exp(rate=1)"), 2, 1));
    }

    private static SettingsTask Pin(Derivation derivation, string name) => Verify(string.Join('\n', derivation.Formulas
        .Select(row => $"{row.Quantity}{row.Order} = {row.Formula}")
        .Concat(derivation.Formulas.SelectMany(row => row.Where).Distinct().Select(pair => $"where {pair.Key} = {pair.Value}"))))
        .UseTextForParameters(name);
}
