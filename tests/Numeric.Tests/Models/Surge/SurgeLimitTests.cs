using static PsSymbolic.Numeric.Tests.Surges;

namespace PsSymbolic.Numeric.Tests;

public class SurgeLimitTests
{
    [Fact]
    public void A_fast_oscillation_that_ends_is_followed() =>
        Check.Holds(100 + (1 - Math.Cos(1e4)) / 1e6, RateFunction.Parse("if(t<0.01, 1+sin(1e6*t), 1)").Integral(0, 100), 1e-9);

    [Theory]
    [InlineData("0.1*t", true)]
    [InlineData("1+sin(t)", false)]
    [InlineData("min(0.1*t,3)", false)]
    public void A_load_that_rises_without_bound_marks_the_moments(string rate, bool marked)
    {
        TimeDistribution time = new SurgeModel(RateFunction.Parse(rate), RateFunction.Constant(1)).Sojourn(0.5);
        Assert.Equal((marked, marked), (time.MayHaveInfiniteMoments, time.Mean().MissesTolerance));
    }

    [Fact]
    public void A_refusal_leaves_earlier_times_as_they_were()
    {
        SurgeModel refused = Model("1+sin(1e6*t)");
        Refuses(() => refused.FluidQueue(100));
        Refuses(() => refused.EffectiveLoad(100));
        Refuses(() => refused.ArrivalRate.Integral(0, 100));
        Assert.Equal(Model("1+sin(1e6*t)").FluidQueue(0.01), refused.FluidQueue(0.01));
    }

    [Fact]
    public void A_fluid_sojourn_past_the_last_piece_is_refused() => Refuses(() => Model("0.5+0.4*sin(t)").FluidSojourn(1e7));

    [Fact]
    public void Too_large_a_chain_is_refused()
    {
        Refuses(() => Model("2").Queue(1e7));
        Refuses(() => Model("2").Queue([.. Enumerable.Range(1, 100_000).Select(time => (double)time)]));
        Refuses(() => Model("if(t<1, 2e6, 1e6)", "1e6").Sojourn(0.1));
        Refuses(() => Model("0.999").Sojourn(3000, start: 1));
        Refuses(() => Model("t^2").Sojourn(0.5));
    }

    [Fact]
    public void All_long_work_can_be_cancelled()
    {
        var cancelled = new CancellationToken(true);
        Action<SurgeModel>[] questions =
        [
            model => model.ArrivalRate.At(1e4, cancelled),
            model => model.ArrivalRate.Integral(0, 1e4, cancelled),
            model => model.FluidQueue(1e4, cancelled),
            model => model.DiffusionDeviation(1e4, cancelled),
            model => model.EffectiveLoad(1e4, cancelled),
            model => model.OverloadedStretches(1e4, cancelled),
            model => model.FluidSojourn(1e4, 0, cancelled),
            model => model.Queue(1e4, cancelled),
            model => model.Sojourn(10, cancellation: cancelled),
        ];
        Assert.All(questions, ask => Assert.ThrowsAny<OperationCanceledException>(() => ask(Model("0.5+0.4*sin(t)"))));
    }

    private static void Refuses(Func<object> ask) =>
        Assert.Contains("limit", Assert.Throws<LimitExceededException>(ask).Message, StringComparison.Ordinal);
}
