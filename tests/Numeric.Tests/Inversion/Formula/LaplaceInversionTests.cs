using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric.Tests;

public class LaplaceInversionTests
{
    private static readonly Symbol S = new("s");

    // The references are the inverses' closed forms or series, evaluated by mpmath.
    [Theory]
    [InlineData("1/sqrt(s^2+1)", 0, 1.0)]
    [InlineData("1/sqrt(s^2+1)", 0.001, 0.9999997500000156)]
    [InlineData("1/sqrt(s^2+1)", 10, -0.24593576445134835)]
    [InlineData("1/sqrt(s^2+1)", 1000, 0.024786686152420176)]
    [InlineData("1/sqrt(s^2+0.14^2)", 3.102e-05, 0.999999999995285)]
    [InlineData("exp(-4*sqrt(s))", 0.05, 1.8215516936343953e-33)]
    [InlineData("exp(-4*sqrt(s))", 2, 0.05399096651318805)]
    [InlineData("exp(-4*sqrt(s))", 1000000, 1.1283746535878712e-09)]
    [InlineData("exp(-s)/(1+s)", 0.5, 0.0)]
    [InlineData("exp(-s)/(1+s)", 1, 1.0)]
    [InlineData("exp(-s)/(1+s)", 1.0001, 0.9999000049998333)]
    [InlineData("exp(-s)/(1+s)", 1.5, 0.6065306597126334)]
    [InlineData("exp(-s)/(1+s)", 100, 1.0112214926104486e-43)]
    [InlineData("1/s-1/(s+1)", 0, 0.0)]
    [InlineData("1/s-1/(s+1)", 1e-09, 9.999999995e-10)]
    [InlineData("1/s-1/(s+1)", 5, 0.9932620530009145)]
    [InlineData("1/(s-3)", 1, 20.085536923187668)]
    [InlineData("1/(s-3)", 200, 3.7730203009299397e+260)]
    [InlineData("s/(s^2+10000)", 50, 0.15466840618074712)]
    [InlineData("1/s+1e-6/(s^2+1e6)", 3, 1.00000000021919)]
    [InlineData("1/((s+1)^2+10000)", 10, 3.754027306218866e-07)]
    [InlineData("1/((s-2)^2+400)", 7, 58942.02069755702)]
    [InlineData("1/(s^2+1)^2", 100, -43.369126434939076)]
    [InlineData("1/(s^4+2*s^2+1)", 300, 2.814614971852017)]
    [InlineData("ln(s)/s", 2, -1.2703628454614782)]
    [InlineData("atan(1/s)", 0, 1.0)]
    [InlineData("atan(1/s)", 30, -0.03293438746976206)]
    [InlineData("1/(s*(1+exp(-s)))", 0.5, 1.0)]
    [InlineData("1/(s*(1+exp(-s)))", 7.99, 0.0)]
    [InlineData("1/(s*(1+exp(-s)))", 8, 1.0)]
    [InlineData("1/(s*cosh(s))", 2, 2.0)]
    [InlineData("1/(s*cosh(s))", 4.5, 0.0)]
    [InlineData("0.2/(s-0.8+0.8*exp(-s))", 1, 0.44510818569849353)]
    [InlineData("0.2/(s-0.8+0.8*exp(-s))", 3.3, 0.7909369621527095)]
    [InlineData("0.2/(s-0.8+0.8*exp(-s))", 30, 0.9999978897060968)]
    [InlineData("1/(s*cosh(sqrt(s)))", 0.3, 0.39319618278091223)]
    [InlineData("exp(-1/s)/s", 100, 0.16702466434058316)]
    [InlineData("exp(-sqrt(s^2+1))/sqrt(s^2+1)", 0.9, 0.0)]
    [InlineData("exp(-sqrt(s^2+1))/sqrt(s^2+1)", 1, 1.0)]
    [InlineData("exp(-sqrt(s^2+1))/sqrt(s^2+1)", 1.01, 0.9949813091327903)]
    [InlineData("exp(-sqrt(s^2+1))/sqrt(s^2+1)", 20, 0.16864513035587736)]
    [InlineData("(1+s/1000)^-1000/s", 1, 0.5042052441802155)]
    [InlineData("(1+s/1000)^-1000/s", 1.01, 0.6276789447369947)]
    [InlineData("(1.5+s-sqrt((1.5+s)^2-2))", 0, 1.0)]
    [InlineData("(1.5+s-sqrt((1.5+s)^2-2))", 3, 0.06372716969621214)]
    [InlineData("(1.5+s-sqrt((1.5+s)^2-2))", 200, 5.925574393732653e-12)]
    [InlineData("1/sqrt(s)", 1e-12, 564189.5835477563)]
    [InlineData("s/(s+1)", 2, -0.1353352832366127)]
    [InlineData("1/(s+1e12)", 1e-12, 0.36787944117144233)]
    [InlineData("1e-12/(s^2+1e-24)", 3000000000000, 0.1411200080598672)]
    [InlineData("exp(-pi*s)/(s^2+1)", 5, 0.9589242746631385)]
    [InlineData("2^-s/s", 0.6, 0.0)]
    [InlineData("2^-s/s", 0.7, 1.0)]
    [InlineData("((1-exp(-s))/s)^3", 1.5, 0.75)]
    [InlineData("((1-exp(-s))/s)^3", 4, 0.0)]
    [InlineData("1/(s^0.5+1)", 1, 0.13660600739194928)]
    [InlineData("ln((s+1)/(s-1))", 5, 29.681284231115505)]
    [InlineData("1/sqrt(s^2-1)", 20, 43558282.559553534)]
    [InlineData("1/(s^1.9+1)", 200, -1.0855629103810826e-07)]
    [InlineData("exp(-s^0.9)", 1, 0.9073320710591439)]
    [InlineData("sin(1/s)", 4, -0.2455687203153613)]
    [InlineData("1/(s*(2-exp(-s)-exp(-1.5*s)))", 3.2, 1.5625)]
    [InlineData("0", 1, 0.0)]
    [InlineData("1", 1, 0.0)]
    [InlineData("exp(-1/s)/s", 10000, -0.015437439930565091)]
    [InlineData("exp(10000.0*(1-sqrt(1+2*s/10000.0)))/s", 1.01, 0.8413567239997036)]
    [InlineData("exp(10000.0*(1-sqrt(1+2*s/10000.0)))/s", 2, 1.0)]
    [InlineData("exp(1000000000000.0*(1-sqrt(1+2*s/1000000000000.0)))/s", 2, 1.0)]
    [InlineData("exp(-sqrt(s))*cos(sqrt(s))/sqrt(s)", 0.1, 0.506088545925542)]
    [InlineData("exp(-4*sqrt(s))", 1e-9, 0)]
    [InlineData("1/(s+1)+1e-20/((s+0.001)^2+1e4)", 60, -4.0272350218318106e-23)]
    [InlineData("1/(s^2+1)-1/(s^2+1.0001^2)", 500, 0.043538328481987805)]
    [InlineData("(s^2+1.0001)/(s*(s^2+1))", 500, 1.0001883849273432)]
    [InlineData("1/(s*(1+0.0001/(s^2+1)))", 500, 0.9998128306855352)]
    [InlineData("1/(1+(s^2+1)/(s^2+1.0002))/s", 500, 0.5000935846572324)]
    [InlineData("tan(1/s)", 3, 3.0083498225129426)]
    [InlineData("1/(s*(1+exp(-s)/s))", 0, 1)]
    [InlineData("sinh(s)/(s^2*cosh(s))", 5.5, 1.5)]
    [InlineData("exp(-s/3)/s", 0.3333333333333333, 1)]
    [InlineData("exp(-1e-9*s)/s", 2e-9, 1)]
    [InlineData("exp(-1e9*s)/s^2", 3e9, 2e9)]
    [InlineData("(cosh(s)-sinh(s))/s^2", 3, 2)]
    public void The_value_is_right_and_within_its_error(string transform, double time, double expected)
    {
        Estimate value = LaplaceInversion.Invert(Expr.Parse(transform), S, time);
        Assert.InRange(Math.Abs(value.Value - expected), 0, value.Error + (Estimate.Epsilon * Math.Abs(expected)));
        Assert.InRange(value.Error, 0, Math.Max(1e-12 * Math.Abs(expected), 1e-40));
        Assert.False(value.MissesTolerance);
    }

    [Fact]
    public void Random_damped_and_delayed_waves_are_inverted_in_any_units()
    {
        var random = new Random(31);
        for (int i = 0; i < 40; i++)
        {
            double unit = Math.Pow(10, random.Next(-12, 13)), time = 20 * random.NextDouble(), expected = 0;
            Expr transform = 0;
            for (int k = 0; k < 3; k++)
            {
                (double decay, double frequency, double delay) =
                    (random.NextDouble() - 0.2, 30 * random.NextDouble(), random.Next(3) * 1.7);
                Expr s = S * unit;
                transform += Expr.Exp(-delay * s) * unit * (s + decay) / (Expr.Pow(s + decay, 2) + Expr.Pow(frequency, 2));
                expected += time < delay ? 0 : Math.Exp(-decay * (time - delay)) * Math.Cos(frequency * (time - delay));
            }

            Assert.Equal(expected, LaplaceInversion.Invert(transform, S, time * unit).Value, 1e-10);
        }
    }

    [Fact]
    public void An_inverse_that_starts_at_infinity_says_so() =>
        Assert.Equal(double.PositiveInfinity, LaplaceInversion.Invert(Expr.Parse("1/sqrt(s)"), S, 0).Value);

    [Theory]
    [InlineData("exp(-s)", 1, "impulse")]
    [InlineData("exp(s^2)", 1, "not a Laplace transform")]
    [InlineData("exp(sqrt(s))", 1, "not a Laplace transform")]
    [InlineData("exp(s)/s^2", 1, "before time 0")]
    [InlineData("exp(s^(1/50))/s", 1, "faster than a power")]
    [InlineData("1/cos(sqrt(s))", 1, "poles without end")]
    [InlineData("abs(s)", 1, "not analytic")]
    [InlineData("1/sqrt(s^4+1)", 1, "branch cut")]
    [InlineData("sqrt(1-s)", 1, "complex")]
    [InlineData("1/(s^2+1)", 1e9, "limit")]
    [InlineData("1/(s-1)", 1e4, "limit")]
    [InlineData("1/(s*(1+exp(-s)))", 1e6, "limit")]
    [InlineData("(exp(-s)+exp(-pi*s)+exp(-s*sqrt(2)))^100/s", 200, "limit")]
    [InlineData("1/(s+a)", 1, "'a'")]
    [InlineData("1/s", -1, "at least 0")]
    public void What_has_no_value_is_refused_by_name(string transform, double time, string cause) =>
        Assert.Contains(
            cause, Assert.ThrowsAny<PsSymbolicException>(() => LaplaceInversion.Invert(Expr.Parse(transform), S, time)).Message);
}
