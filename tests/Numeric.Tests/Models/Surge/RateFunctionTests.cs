namespace PsSymbolic.Numeric.Tests;

public class RateFunctionTests
{
    [Theory]
    [InlineData("if(t<5, 0.05, 2)", 10, 10.25)]
    [InlineData("if(mod(t,50)<25, 1.2, 0.2)", 128, 100.6)]
    [InlineData("1.2+0.2*sin(20*pi*t)", 100, 120)]
    [InlineData("1+1e6*exp(-1e12*(t-7.3)^2)", 10, 11.772453850905516)]
    [InlineData("if(abs(t-3.7)<1e-7, 5e6, 0)", 1000, 1)]
    [InlineData("1/(1+exp(-1000*(t-5)))", 100, 95)]
    [InlineData("max(0, sin(pi*t))", 10, 3.183098861837907)]
    [InlineData("max(0, t^2-2*t+1)", 3, 3)]
    [InlineData("1+sin(pi*t)", 10, 10)]
    [InlineData("sqrt(t)", 9, 18)]
    [InlineData("sqrt(abs(t-1))", 2, 4.0 / 3)]
    [InlineData("sin(t)/t+1", 1, 1.946083070367183)]
    [InlineData("if(t>5, max(0, ln(t-4)), 1)", 6, 5.386294361119891)]
    [InlineData("mod(t, 0.1)", 10, 0.5)]
    [InlineData("min(t, 2)+atan(t)", 3, 6.5958447706977405)]
    [InlineData("2^t+cosh(t)+sinh(t)+tan(t/2)", 1, 3.4221453502354546)]
    [InlineData("1e12*(1+cos(1e12*pi*t))", 4e-12, 4)]
    public void Nothing_is_stepped_over(string formula, double until, double events)
    {
        Estimate integral = RateFunction.Parse(formula).Integral(0, until);
        Assert.InRange(Math.Abs(integral.Value - events), 0, integral.Error + 1e-15 * events);
        Assert.InRange(integral.Error, 0, 1e-7 * events);
    }

    [Fact]
    public void A_jump_belongs_to_the_rate_after_it()
    {
        var rate = RateFunction.Parse("if(t<25, 1.2, 0.2)");
        Assert.Equal((1.2, 0.2), (rate.At(Math.BitDecrement(25)), rate.At(25)));
    }

    [Fact]
    public void A_piece_bounds_its_rate()
    {
        var random = new Random(5);
        var rate = RateFunction.Parse("2+sin(3*t)*cos(t^2/10)+5*exp(-50*(t-9)^2)");
        for (int i = 0; i < 2000; i++)
        {
            double t = 20 * random.NextDouble(), value = 2 + Math.Sin(3 * t) * Math.Cos(t * t / 10) + 5 * Math.Exp(-50 * (t - 9) * (t - 9));
            RatePiece piece = rate.PieceAt(t);
            Assert.InRange(Math.Abs(piece.At(t) - value), 0, 2 * piece.Error);
            Assert.True(value <= piece.Upper && piece.Error < 1e-11);
        }
    }

    [Fact]
    public void A_rate_is_refused_only_once_it_turns_negative()
    {
        var rate = RateFunction.Parse("10-t");
        Assert.Equal(49.5, rate.Integral(0, 9).Value, 1e-12);
        Assert.Contains(
            "negative from t = 10", Assert.Throws<InvalidInputException>(() => rate.At(10.5)).Message, StringComparison.Ordinal);
        Assert.Equal(1, rate.At(9), 1e-12);
    }

    [Theory]
    [InlineData("-1", "negative")]
    [InlineData("1-2*exp(-1e8*(t-3)^2)", "negative")]
    [InlineData("1/(t-3)^2", "finite")]
    [InlineData("sqrt(3-t)", "finite")]
    [InlineData("a*t", "'a'")]
    public void What_is_no_rate_is_refused(string formula, string cause)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => RateFunction.Parse(formula).Integral(0, 5));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_gap_in_counts_is_filled_from_its_neighbours()
    {
        var rate = RateFunction.FromCounts([100, 110, 120, 150, 160], [10, 20, 30, 50, 60]);
        Assert.Equal([new RateGap(30, 50, 4)], rate.Gaps);
        Assert.Equal((70, 6), (rate.KnownUntil, rate.At(1000)));
        Assert.Equal(170 + 80, rate.Integral(0, 70).Value, 1e-12);
    }

    [Fact]
    public void Jitter_in_the_timestamps_is_no_gap()
    {
        var rate = RateFunction.FromCounts([0, 61, 120, 179, 240], [5, 5, 5, 5, 5]);
        Assert.Empty(rate.Gaps);
        Assert.Equal(20, rate.Integral(0, 240).Value, 1e-12);
    }

    [Fact]
    public void Bad_counts_are_refused()
    {
        static string Refusal(double[] starts, double[] counts) =>
            Assert.Throws<InvalidInputException>(() => RateFunction.FromCounts(starts, counts)).Message;
        Assert.Contains("out of order", Refusal([0, 2, 1], [1, 1, 1]), StringComparison.Ordinal);
        Assert.Contains("negative", Refusal([0, 1], [1, -1]), StringComparison.Ordinal);
        Assert.Contains("two intervals", Refusal([0], [1]), StringComparison.Ordinal);
    }
}
