namespace PsSymbolic.Numeric.Tests;

public class SensitivityTests
{
    private static readonly (Func<double, double> Value, Func<double, double> Slope)[] Smooth =
    [
        (x => 1 / (1 - x), x => 1 / ((1 - x) * (1 - x))),
        (x => Math.Exp(-30 * (1 - x)), x => 30 * Math.Exp(-30 * (1 - x))),
        (x => Math.Log(1 - x), x => -1 / (1 - x)),
        (x => Math.Pow(x, 0.3), x => 0.3 * Math.Pow(x, -0.7)),
        (x => 2 + Math.Sin(9 * x), x => 9 * Math.Cos(9 * x)),
    ];

    [Fact]
    public void The_error_holds_and_is_of_use_for_smooth_functions_with_any_noise()
    {
        var random = new Random(13);
        List<double> widths = [];
        for (int trial = 0; trial < 3000; trial++)
        {
            (Func<double, double> value, Func<double, double> slope) = Smooth[trial % Smooth.Length];
            double noise = Math.Pow(10, -4 - (10 * random.NextDouble()));
            double at = trial % 2 == 0 ? 0.01 + (0.98 * random.NextDouble()) : 1 - Math.Pow(10, -1 - (4 * random.NextDouble()));
            Estimate found = Sensitivity.Derivative(x => x < 1 ? Noisy(value(x), noise, random) : throw new NotComputableException(""), at);
            Check.Holds(slope(at), found, double.MaxValue);
            widths.Add(found.Error / (Math.Abs(slope(at)) + Math.Abs(value(at) / at)) / noise);
        }

        Assert.InRange(widths.Order().ElementAt(widths.Count / 2), 1, 1000);
    }

    [Fact]
    public void The_error_holds_beside_a_kink_or_a_jump()
    {
        var random = new Random(14);
        for (int trial = 0; trial < 6000; trial++)
        {
            double corner = 1 + ((trial % 2 == 0 ? 1 : -1) * Math.Pow(10, -0.5 - (3.5 * random.NextDouble())));
            (double height, int power) = (Math.Pow(10, -2 * random.NextDouble()), trial % 3);
            double noise = Math.Pow(10, -8 - (6 * random.NextDouble()));
            double Value(double x) => Math.Exp(x) + (x > corner ? height * Math.Pow(x - corner, power) : 0);
            double slope = Math.E + (corner < 1 ? power * height * Math.Pow(1 - corner, power - 1) : 0);
            Check.Holds(slope, Sensitivity.Derivative(x => Noisy(Value(x), noise, random), 1), double.MaxValue);
        }
    }

    [Fact]
    public void On_a_kink_the_error_covers_both_slopes_and_a_jump_is_refused()
    {
        Estimate kink = Sensitivity.Derivative(x => Estimate.Exact(Math.Max(x, (3 * x) - 4)), 2);
        Assert.True(kink.MissesTolerance);
        Assert.All([1, 3], slope => Check.Holds(slope, kink, 2.5));
        Assert.Contains("jumps", Refusal(x => Estimate.Exact(Math.Floor(x)), 2), StringComparison.Ordinal);
        Assert.Contains("infinite", Refusal(_ => Estimate.Exact(double.PositiveInfinity), 2), StringComparison.Ordinal);
        Assert.Contains("whole", Refusal(x => x == 2 ? default : throw new InvalidInputException("whole"), 2), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2, -1)]
    [InlineData(2 - 1e-11, -1)]
    public void At_the_edge_of_the_domain_it_is_one_sided(double at, int inward)
    {
        Estimate Value(double x) =>
            x is >= 0 and <= 2 ? new(Math.Exp(inward * x), 1e-14, "") : throw new InvalidInputException("Out of range.");
        Check.Holds(inward * Math.Exp(inward * at), Sensitivity.Derivative(Value, at), 1e-7);
    }

    [Fact]
    public void A_quantile_has_the_derivative_of_its_closed_form()
    {
        // Under FCFS the M/M/1 sojourn time is exponential with the rate 1 − λ.
        foreach (double rate in (double[])[0.05, 0.6, 0.999])
        {
            Estimate found =
                Sensitivity.Derivative(x => new FirstComeFirstServed(x, JobSizes.Exponential(1)).Sojourn().Quantile(0.99), rate);
            double slope = Math.Log(100) / ((1 - rate) * (1 - rate));
            Check.Holds(slope, found, 1e-3 * slope);
        }
    }

    private static Estimate Noisy(double value, double noise, Random random) =>
        new(value * (1 + (noise * ((2 * random.NextDouble()) - 1))), Math.Abs(value) * (noise + 1e-14), "");

    private static string Refusal(Func<double, Estimate> function, double at) =>
        Assert.Throws<NotComputableException>(() => Sensitivity.Derivative(function, at)).Message;
}
