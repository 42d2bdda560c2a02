using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric.Tests;

public class FittedFunctionTests
{
    private static readonly ParameterSpan Load = new("load", 0.05, 0.95), Unit = new("x", 0, 1);

    [Fact]
    public void The_percentile_under_FCFS_is_that_of_an_exponential_time()
    {
        FittedFunction fit = FittedFunction.Fit(
            (load, mean) => new FirstComeFirstServed(load / mean, JobSizes.Exponential(mean)).Sojourn().Quantile(0.99),
            Load,
            new ParameterSpan("mean", 1e-3, 1e3));
        Assert.False(fit.MissesTolerance);
        Assert.Equal(0, Hold(fit, x => Math.Log(100) * x[1] / (1 - x[0])));
        Assert.All([fit.At(0.04, 1), fit.At(0.5, 1001), fit.At(double.NaN, 1)], value => Assert.True(double.IsNaN(value)));
        Assert.Throws<InvalidInputException>(() => fit.At(0.5));
    }

    [Fact]
    public void Random_jumps_and_kinks_on_a_line_are_found_and_the_tolerance_holds_right_up_to_them()
    {
        var random = new Random(1);
        for (int round = 0; round < 150; round++)
        {
            (double Place, double Size, int Power)[] breaks = [.. Enumerable.Range(0, random.Next(1, 5))
                .Select(_ => (random.NextDouble(), Math.Pow(10, -7 * random.NextDouble()), random.Next(3)))];
            double Truth(double x) => 2 + Math.Sin(3 * x) + breaks.Sum(at => x < at.Place ? 0 : at.Size * Math.Pow(x - at.Place, at.Power));
            FittedFunction fit = Exact(Truth, Unit);
            Assert.Empty(fit.Caveats);
            Assert.Equal(0, Hold(fit, x => Truth(x[0])));
            IEnumerable<double> offsets = Enumerable.Range(-17, 35).Select(k => Math.Sign(k) * Math.Pow(10, -Math.Abs(k)));
            foreach (double near in breaks.SelectMany(at => offsets.Select(offset => at.Place + offset)))
            {
                Assert.True(near is < 0 or > 1 || Math.Abs((fit.At(near) / Truth(near)) - 1) <= 1e-6, $"Round {round}, at {near}");
            }
        }
    }

    [Fact]
    public void A_break_that_runs_aslant_is_owned_up_to_and_the_stated_error_holds()
    {
        var random = new Random(2);
        for (int round = 0; round < 12; round++)
        {
            (double slope, double level, double size, int power) =
                (random.NextDouble(), random.NextDouble(), Math.Pow(10, -3 * random.NextDouble()), round % 2);
            double Truth(double[] x) =>
                1 + (x[0] * x[1]) + (x[1] + (slope * x[0]) - level is > 0 and var past ? size * Math.Pow(past, power) : 0);
            FittedFunction fit = FittedFunction.Fit(
                (x, _, _) => new Estimate(Truth(x), 0, ""), [Unit, Unit with { Name = "y" }],
                new FitOptions { MostNumbers = 2500, InParallel = false });
            Assert.Equal(fit.Error > 1e-6 || fit.Caveats.Any(text => text.Contains("NaN", StringComparison.Ordinal)), fit.MissesTolerance);
            Assert.InRange(Hold(fit, Truth), 0, 0.3);
        }
    }

    [Fact]
    public void Three_parameters_with_a_jump_across_one_of_them_hold_the_tolerance_but_on_the_jump()
    {
        static double Truth(double load, double rate, double size) => (size < 2 ? size : 3 * size) * (1 + load) / (rate * (1 - load));
        FittedFunction fit = FittedFunction.Fit(
            (x, y, z) => new Estimate(Truth(x, y, z), 0, ""), Load, new("rate", 1, 1e9), new("size", 0.1, 10));
        Assert.Contains("NaN on under 0.1%", Assert.Single(fit.Caveats), StringComparison.Ordinal);
        Assert.Equal(0, Hold(fit, x => Truth(x[0], x[1], x[2])));
        Assert.Equal(18, fit.At(0.5, 1, 2 + 1e-12), 18e-6);
    }

    [Fact]
    public void A_tail_keeps_its_digits_over_many_decades_by_asking_for_more()
    {
        FittedFunction fit = FittedFunction.Fit(
            (x, tolerance, _) => new Estimate(Math.Exp(-x[0]) / (1 + x[0]), tolerance, ""), [new ParameterSpan("t", 0, 50)]);
        Assert.Empty(fit.Caveats);
        Assert.Equal(0, Hold(fit, x => Math.Exp(-x[0]) / (1 + x[0])));
    }

    [Fact]
    public void Refusals_give_NaN_and_poles_zeros_and_infinities_are_followed()
    {
        static double Truth(double x) => x < 0.1 ? 0 : x < 0.2 ? double.PositiveInfinity : (x - 0.3) / (0.8 - x);
        FittedFunction fit = Exact(x => x < 0.8 ? Truth(x) : throw new NotComputableException("Overload."), Unit);
        Assert.Equal([0, double.PositiveInfinity, double.NaN], [fit.At(0.05), fit.At(0.15), fit.At(0.9)]);
        Assert.InRange(fit.Error, 0, 1e-6);
        Assert.InRange(Hold(fit, x => Truth(x[0])), 0.17, 0.23);
        Assert.Contains("NaN", Assert.Single(fit.Caveats), StringComparison.Ordinal);
    }

    [Fact]
    public void The_function_s_own_error_is_part_of_the_fit_s()
    {
        static Estimate Rough(double x) => new(Math.Exp(x) * (1 + (9e-5 * Math.Sin(1e7 * x))), 1e-4 * Math.Exp(x), "");
        FittedFunction fit = FittedFunction.Fit(Rough, Unit);
        Assert.InRange(fit.Error, 1e-4, 1e-3);
        Assert.Equal(0, Hold(fit, x => Math.Exp(x[0])));
        Assert.Contains("own error", Assert.Single(fit.Caveats), StringComparison.Ordinal);
        Assert.Contains("MISSES", fit.ToSource(SourceLanguage.C, "rough"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_time_limit_leaves_a_rough_fit_that_says_so_and_cancelling_throws()
    {
        static Estimate Kinked(double x) => new(10 + Math.Abs(x - 0.3), 0, "");

        FittedFunction fit = FittedFunction.Fit((x, _, _) => Kinked(x[0]), [Unit], new FitOptions { TimeLimit = TimeSpan.Zero });
        Assert.Contains("time limit", Assert.Single(fit.Caveats), StringComparison.Ordinal);
        Assert.Equal(0, Hold(fit, x => 10 + Math.Abs(x[0] - 0.3)));
        Assert.ThrowsAny<OperationCanceledException>(() => FittedFunction.Fit(Kinked, Unit, null, new(canceled: true)));
    }

    [Fact]
    public void Bad_input_is_refused_and_a_user_s_text_stays_in_its_comment()
    {
        Assert.Throws<InvalidInputException>(() => Exact(Math.Exp, new("x", 1, 1)));
        Assert.Throws<InvalidInputException>(() => new FitOptions { Tolerance = 0 });
        Assert.Throws<LimitExceededException>(() => FittedFunction.Fit((_, _, _) => default, [Unit, Unit, Unit, Unit]));
        var never = Assert.Throws<NotComputableException>(() => Exact(_ => throw new InvalidInputException("No sizes."), Unit));
        Assert.Contains("No sizes.", never.Message, StringComparison.Ordinal);
        FittedFunction fit = Exact(Math.Exp, new("lambda", 0, 1));
        Assert.Throws<InvalidInputException>(() => fit.ToSource(SourceLanguage.C, "f(); int g"));
        string source = FittedFunction.Source(SourceLanguage.Python, [new("exp", fit)], "a\nb\u2028c\\");
        Assert.Contains("# Made by `a b c\\`\n", source, StringComparison.Ordinal);
        Assert.Contains("def exp_(lambda_):", source, StringComparison.Ordinal);
    }

    private static FittedFunction Exact(Func<double, double> function, ParameterSpan span) =>
        FittedFunction.Fit(x => new Estimate(function(x), 0, "exact"), span, new FitOptions { InParallel = false });

    /// <summary>Holds the stated error at random points, and returns the share of them that are NaN.</summary>
    private static double Hold(FittedFunction fit, Func<double[], double> truth)
    {
        const int Points = 3000;
        var random = new Random(7);
        double Draw(ParameterSpan span) => span.From > 0 && random.Next(2) == 0
            ? span.From * Math.Pow(span.To / span.From, random.NextDouble())
            : span.From + ((span.To - span.From) * random.NextDouble());
        int gaps = 0;
        for (int i = 0; i < Points; i++)
        {
            double[] point = [.. fit.Spans.Select(Draw)];
            (double value, double right) = (fit.At(point), truth(point));
            gaps += double.IsNaN(value) ? 1 : 0;
            Assert.False(
                Math.Abs((value / right) - 1) > fit.Error + 1e-15, $"{value} for {right} at {point[0]}, with the error {fit.Error}");
        }

        return (double)gaps / Points;
    }
}
