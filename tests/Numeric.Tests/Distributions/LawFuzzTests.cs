using System.Globalization;
using System.Numerics;

namespace PsSymbolic.Numeric.Tests;

public class LawFuzzTests
{
    private static readonly string[] Forms =
    [
        "exp(rate={0})", "det({0})", "erlang(k={0}, rate={1})", "gamma(shape={0}, mean={1})", "hyperexp(mean={0}, cv={1})",
        "uniform(min={0}, max={1})", "pareto(shape={0}, min={1})", "pareto(shape={0}, min={1}, max={2})", "lomax(shape={0}, scale={1})",
        "lognormal(mu={0}, sigma={1})", "lognormal(mean={0}, cv={1})", "weibull(shape={0}, scale={1})",
        "ph(alpha=[1, 0], T=[[-{0}, {1}], [0, -{2}]])", "mix({0}: exp(mean={1}), 1-{0}: det({2}))",
    ];

    private static readonly string[] Numbers =
        ["0", "-1", "1", "2", "1/3", "0.07", "1.0001", "7.5", "300", "1e4", "1e-9", "1e12", "1e-55", "1e55", "1e400", "inf", "pi",
            "ln(-1)"];

    [Fact]
    public void Any_numbers_give_a_sound_law_or_a_refusal()
    {
        var random = new Random(1);
        int made = 0;
        for (int i = 0; i < 2500; i++)
        {
            string text = string.Format(CultureInfo.InvariantCulture, random.GetItems(Forms, 1)[0], random.GetItems<object>(Numbers, 3));
            JobSizes law;
            try
            {
                law = JobSizes.Parse(text);
            }
            catch (PsSymbolicException)
            {
                continue;
            }

            made++;
            double size = law.Mean * Math.Pow(10, (4 * random.NextDouble()) - 2);
            TransformValue at = law.Transform(new Complex(0.1, 3) / size);
            Assert.True(law.Tail(size) is >= 0 and <= 1 + 1e-12 && at.Value.Magnitude <= 1 + 1e-12, $"{text} at {size}");
            Near.Relative(law.Mean, law.LimitedMoment(1, size) + law.Excess(size), 1e-10, $"{text} at {size}");
            Near.Absolute(1 - at.Value, at.Complement, 1e-12, $"{text} at {size}");
        }

        Assert.InRange(made, 400, 2000);
    }

    [Fact]
    public void Threads_that_share_a_table_get_the_values_of_one_thread()
    {
        static JobSizes Law() => JobSizes.FromSamples(Enumerable.Range(1, 3000).Select(k => Math.Pow(k, 1.7)));
        Complex[] points = [.. Enumerable.Range(1, 400).Select(k => new Complex(1e-2 / k / k, k % 7 * 1e-3))];
        JobSizes shared = Law();

        Assert.Equal(Enumerable.Reverse(points).Select(Law().Transform).Reverse(),
            points.AsParallel().AsOrdered().Select(q => shared.Transform(q)));
    }
}
