using Forms = PsSymbolic.Symbolic.QueueLengthForms;

namespace PsSymbolic.Symbolic.Tests;

public class QueueLengthDerivationTests
{
    private static readonly Symbol Lambda = new("lambda"), S = new("s");
    private static readonly Assumptions Stable = Assumptions.Parse("0<lambda<mu, s>0");

    [Theory]
    [InlineData("exponential", "exp(rate=mu)")]
    [InlineData("deterministic", "det(d)")]
    [InlineData("general", "general")]
    public Task BusyPeriod(string name, string law) => Pin(Derive.BusyPeriod(SizeLaw.Parse(law), Lambda, new() { Moments = 4 }), name);

    [Theory]
    [InlineData("ps", "exponential", "exp(rate=mu)")]
    [InlineData("ps", "deterministic", "det(d)")]
    [InlineData("fcfs", "exponential", "exp(rate=mu)")]
    [InlineData("fcfs", "erlang", "erlang(k=2, rate=mu)")]
    [InlineData("fcfs", "general", "general")]
    [InlineData("fb", "deterministic", "det(d)")]
    public Task QueueLength(string discipline, string name, string law) => Pin(Queue(discipline, law), $"{discipline}-{name}");

    [Fact]
    public void PS_and_FCFS_have_exactly_the_same_transform_for_exponential_sizes()
    {
        Expr sharing = Queue("ps", "exp(rate=mu)").Transform, firstCome = Queue("fcfs", "exp(rate=mu)").Transform;
        Assert.NotEqual(sharing, firstCome);
        Assert.Equal(0, (sharing - firstCome).Simplify(Stable));
        Assert.False(Queue("ps", "det(d)")["implicit_transform"].IsEquivalentTo(Queue("fcfs", "det(d)")["implicit_transform"]));
    }

    [Fact]
    public void The_stationary_law_is_the_limit_of_the_whole_transform()
    {
        Derivation queue = Queue("ps", "exp(rate=mu)");
        Assert.True((S * queue.Transform).Limit(S, 0, Stable).IsEquivalentTo(queue["generating_function"], Stable));
        Assert.True((S * queue["mean_transform"]).Limit(S, 0, Stable).IsEquivalentTo(queue.Mean, Stable));
    }

    [Fact]
    public void The_forms_that_are_written_out_for_numbers_are_the_derived_ones()
    {
        // Near s = 0, 1 − π is s times the mean busy period.
        Expr meanPeriod = (1 - Forms.Idle) / (Forms.ArrivalRate * Forms.Idle);
        Assert.True((Forms.S * Forms.FromEmpty.Substitute(Forms.BusyGap, Forms.S * meanPeriod)).IsEquivalentTo(Forms.Stationary));

        // For λ = 4 and μ = 16, ψ is least at −8, where it is −4 and ψ″ is 1/4.
        Expr derived = Derive.QueueLength(SizeLaw.Parse("exp(rate=16)"), 4)["mean_asymptote"];
        Expr written = Forms.MeanAsymptote(Expr.Parse("1/3"), Expr.Parse("1/4"), Expr.Parse("1/4"), new Symbol("t"));
        Assert.True(derived.IsEquivalentTo(written, Assumptions.Parse("t>0")));
    }

    [Fact]
    public void The_deflated_form_of_FCFS_is_the_plain_one()
    {
        // With R the remainder of β: 1 − β(x) = x E S − R(x), and likewise 1 − π at Φ, which is x + λ(z − π).
        Expr point = Forms.S + Forms.ArrivalRate * Forms.MarkGap, root = Forms.S + Forms.ArrivalRate * Forms.BusyGap;
        Expr deflated = Forms.FirstComeDeflated.Substitute(new Dictionary<Symbol, Expr>
        {
            [Forms.Idle] = 1 - Forms.ArrivalRate * Forms.MeanSize,
            [Forms.RemainderRatio] = Forms.MeanSize - Forms.SizeGap / point,
            [Forms.RemainderChord] = Forms.MeanSize - (Forms.BusyGap - Forms.SizeGap) / (root - point),
        });
        Assert.True(deflated.IsEquivalentTo(Forms.FirstComePeriod()));
    }

    [Fact]
    public void The_busy_period_s_moments_are_those_of_its_transform_and_of_Takacs()
    {
        Derivation period = Derive.BusyPeriod(SizeLaw.Parse("exp(rate=mu)"), Lambda, new() { Moments = 5 });
        Assert.True(period.Transform.Moments(S, 5, Stable)[^1].IsEquivalentTo(period.Moment(5), Stable));
        Expr third = Derive.BusyPeriod(SizeLaw.General, Lambda, new() { Moments = 3 }).Moment(3);
        Assert.True(third.IsEquivalentTo(Expr.Parse("b3/(1-lambda*b1)^4 + 3*lambda*b2^2/(1-lambda*b1)^5")));
    }

    [Fact]
    public void Overload_and_heavy_tails_give_infinite_moments()
    {
        Derivation overloaded = Derive.BusyPeriod(SizeLaw.Parse("exp(rate=4)"), 5);
        Assert.Equal([Expr.Parse("4/5"), Expr.Infinity], [overloaded["finite_probability"], overloaded.Mean]);
        Assert.Equal(Expr.Infinity, Derive.BusyPeriod(SizeLaw.Parse("pareto(shape=3/2, min=1)"), Lambda).Variance);
        Derivation queue = Queue("fcfs", "pareto(shape=5/2, min=1)");
        Assert.Equal([Expr.Infinity, Expr.Infinity], [queue.Variance, queue["relaxation_time"]]);
        Assert.DoesNotContain(Derive.QueueLength(SizeLaw.Parse("exp(rate=4)"), 5).Formulas, row => row.Quantity == "mean");
    }

    private static Derivation Queue(string discipline, string law) => discipline switch
    {
        "ps" => Derive.QueueLength(SizeLaw.Parse(law), Lambda, [1]),
        "fb" => Derive.QueueLengthForegroundBackground(SizeLaw.Parse(law), Lambda, [1]),
        _ => Derive.QueueLengthFirstCome(SizeLaw.Parse(law), Lambda, [1]),
    };

    private static SettingsTask Pin(Derivation derivation, string name) => Verify(string.Join('\n', derivation.Formulas
        .Select(row => $"{row.Quantity}{row.Order} = {row.Formula}")
        .Concat(derivation.Formulas.SelectMany(row => row.Where).Distinct().Select(pair => $"where {pair.Key} = {pair.Value}"))))
        .UseTextForParameters(name);
}
