using System.Numerics;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Each law's members, held against one another: they come by different routes.</summary>
public class JobSizesTests
{
    public static TheoryData<string> Laws { get; } =
    [
        "exp(rate=3)", "det(2)", "erlang(k=3, mean=2)", "erlang(k=400, mean=1)", "gamma(shape=0.1, mean=1)", "gamma(shape=7.5, rate=2)",
        "hyperexp(mean=1, cv=30)", "uniform(min=0, max=3)", "uniform(min=1, max=1.01)", "pareto(shape=2.5, min=0.6)",
        "pareto(shape=1, min=1, max=1e4)", "pareto(shape=3, min=1, max=1.2)", "lomax(shape=1.5, scale=1)", "lomax(shape=60, scale=7)",
        "lognormal(mu=-0.5, sigma=1)", "lognormal(mean=2, cv=0.01)", "lognormal(mu=3, sigma=2.5)", "weibull(shape=0.3, scale=1)",
        "weibull(shape=2, scale=1)", "weibull(shape=20, scale=3)", "ph(alpha=[0.5, 0.5, 0], T=[[-3, 1, 1], [0, -2, 2], [4, 0, -5]])",
        "ph(alpha=[1, 0], T=[[-1e6, 1e3], [0, -1e-3]])", "mix(0.5: det(1), 0.3: det(2.5), 0.2: lomax(shape=3, scale=1))",
        "lst(2/((1+s)*((1+s)^2+1)))", "lst(0.5*exp(-s) + (1-exp(-2*s))/(4*s))", "linear", "steps", "sample",
    ];

    [Theory]
    [MemberData(nameof(Laws))]
    public void Quadrature_gives_the_tail_the_partial_moments_and_the_excess(string text)
    {
        JobSizes law = Law(text);
        foreach (double size in Sizes(law))
        {
            List<WeightedPoint> rule = Rule(law, 0, size, size);

            Assert.All(rule, point => Assert.InRange(point.Position, 0, size));
            Near.Absolute(1 - law.Tail(size), rule.Sum(point => point.Weight), 1e-13, $"mass to {size}");
            Near.Absolute(
                law.PartialMoment(3, size), rule.Sum(p => p.Weight * Math.Pow(p.Position, 3)), 1e-12 * law.LimitedMoment(3, size));
            Near.Relative(law.Mean, law.LimitedMoment(1, size) + law.Excess(size), 1e-13, $"mean about {size}");
            double drop = Rule(law, size, 2 * size, size).Sum(p => p.Weight * (p.Position - size)) + (size * law.Tail(2 * size));
            Near.Relative(law.Excess(size), law.Excess(2 * size) + drop, 1e-11, $"excess at {size}");
        }
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void The_cut_transform_agrees_with_quadrature_and_with_the_whole(string text)
    {
        JobSizes law = Law(text);
        var boxes = new BoxTransform(law);
        var random = new Random(7);
        foreach (double size in Sizes(law))
        {
            Complex q =
                Complex.FromPolarCoordinates(Math.Pow(10, (5 * random.NextDouble()) - 3) / size, 3.14 * (random.NextDouble() - 0.5));
            TransformValue expected = Rule(law, 0, size, 1 / q.Magnitude)
                .Aggregate(default(TransformValue), (sum, point) => sum + (point.Weight * TransformValue.OfPoint(q, point.Position)));
            expected += law.Tail(size) * TransformValue.OfPoint(q, size);

            TransformValue got = boxes.Cut(size).Limited(q);

            Near.Absolute(expected.Value, got.Value, 1e-13, $"value at {q}, cut at {size}");
            Near.Relative(expected.Remainder, got.Remainder, 1e-12, $"remainder at {q}, cut at {size}");
            Near.Relative(expected.Slope, got.Slope, 1e-12, $"slope at {q}, cut at {size}");
            TransformValue far = boxes.Cut(45 / q.Real).Below(q), whole = law.Transform(q);
            Near.Absolute(far.Value, whole.Value, 1e-13, $"whole at {q}");
            Near.Absolute(far.Slope - law.PartialMoment(1, 45 / q.Real), whole.Slope - law.Mean, 1e-13 * law.Mean, $"whole slope at {q}");
        }
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void Boxes_give_the_transform_at_a_high_frequency(string text)
    {
        JobSizes law = Law(text);
        foreach (Complex q in new[] { new Complex(0.5, 300) / law.Mean, new Complex(2, -6000) / law.Mean })
        {
            var boxes = new BoxSum(2.9 / q.Magnitude);
            law.Cover(boxes.Width, 40 / q.Real, boxes);
            TransformValue head = new BoxTransform(law).Cut(boxes.Width).Below(q), whole = law.Transform(q);
            (Complex plain, Complex sized) = boxes.Sum(q, boxes.Counts);

            Near.Absolute(whole.Value, head.Value + plain, 1e-12, $"value at {q}");
            Near.Absolute(
                law.Mean - whole.Slope, law.PartialMoment(1, boxes.Width) - head.Slope + sized, 1e-12 * law.Mean, $"slope at {q}");
        }
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void Draws_follow_the_tail(string text)
    {
        JobSizes law = Law(text).Over(3);
        var random = new RandomStream(11);
        double[] draws = new double[100_000];
        law.Sample(ref random, draws);

        Assert.True(draws.Min() > 0);
        foreach (double size in Sizes(law))
        {
            double tail = law.Tail(size);
            Near.Absolute(
                tail, draws.Count(draw => draw > size) / 1e5, (4.5 * Math.Sqrt(tail * (1 - tail) / 1e5)) + 3e-5, $"tail at {size}");
        }
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_capacity_only_changes_the_unit_and_a_name_reads_back(string text)
    {
        JobSizes law = Law(text), quick = law.Over(1.25e9);
        JobSizes again = text.Contains('(', StringComparison.Ordinal) ? JobSizes.Parse(quick.ToString()) : quick;
        Complex q = new Complex(0.3, 2) / law.Mean;

        Near.Relative(law.Transform(q).Remainder, again.Transform(q * 1.25e9).Remainder, 1e-13);
        Near.Relative(law.Transform(q).Slope / 1.25e9, again.Transform(q * 1.25e9).Slope, 1e-13);
        Assert.All(quick.Atoms.ToArray().Take(50), atom =>
            Near.Absolute(atom.Weight, quick.Tail(Math.BitDecrement(atom.Position)) - quick.Tail(atom.Position), 1e-14));
    }

    [Theory]
    [InlineData("lognormal(mu=0, sigma=1)", 1e6, 1.0274605390204221e-43)]
    [InlineData("lognormal(mu=0, sigma=1)", 3, 0.13596860764142446)]
    [InlineData("gamma(shape=0.1, rate=1)", 1e-20, 0.98948863)]
    [InlineData("lst(1/cosh(sqrt(s)))", 1, 0.10797704444410902)]
    [InlineData("ph(alpha=[1, 0], T=[[-2, 2], [0, -2]])", 100, 2.7816320187408425e-85)]
    public void Tails_keep_their_digits(string text, double size, double expected) =>
        Near.Relative(expected, JobSizes.Parse(text).Tail(size), expected > 0.9 ? 1e-8 : 1e-12);

    [Theory]
    [InlineData("exp(mean=2)", 1)]
    [InlineData("mix(0.5: exp(mean=2), 0.5: exp(mean=2))", 1)]
    [InlineData("lst((2+s)/((1+s)*(2+s)))", 1)]
    [InlineData("hyperexp(mean=1, cv=2)", 2)]
    [InlineData("erlang(k=3, mean=1)", 3)]
    [InlineData("mix(0.5: exp(mean=2), 0.5: det(1))", null)]
    public void A_rational_transform_has_its_phases_at_any_capacity(string text, int? phases) =>
        Assert.Equal(phases, JobSizes.Parse(text).Over(3).Phases);

    [Theory]
    [InlineData("exp(2)", "rate")]
    [InlineData("exp(mean=1, rate=1)", "is written")]
    [InlineData("exp(rate=0)", "above 0")]
    [InlineData("exp(rate=mu)", "symbol")]
    [InlineData("exp(mean=1e300)", "limit")]
    [InlineData("erlang(k=2.5, mean=1)", "whole number")]
    [InlineData("hyperexp(mean=1, cv=0.5)", "cv")]
    [InlineData("uniform(min=2, max=1)", "below the least")]
    [InlineData("pareto(shape=0.9, min=1)", "infinite mean")]
    [InlineData("lomax(shape=1, scale=1)", "infinite mean")]
    [InlineData("mix(0.5: det(1), 0.4: det(2))", "weights")]
    [InlineData("mix(1.5: det(1), -0.5: det(2))", "weight")]
    [InlineData("ph(alpha=[1, 0], T=[[-1, 1], [1, -1]])", "never ends")]
    [InlineData("ph(alpha=[1, 0], T=[[-1, 2], [0, -1]])", "Row 1")]
    [InlineData("ph(alpha=[1], T=[[-1, 0]])", "square")]
    [InlineData("lst(2/(1+s))", "must be 1")]
    [InlineData("lst(1/(1+s+s^2))", "variance would be negative")]
    [InlineData("lst(2/(1+s)-1/(1+s/2)^3)", "density is negative")]
    [InlineData("lst(exp(-sqrt(s)))", "infinite mean")]
    [InlineData("lst(0.5+0.5/(1+s))", "the size 0")]
    [InlineData("lst(mu/(mu+s))", "in s alone")]
    [InlineData("exponential(mean=1)", "exp(mean=1)")]
    [InlineData("normal(mean=1)", "no law")]
    public void A_bad_law_is_refused_by_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<PsSymbolicException>(() => JobSizes.Parse(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("lst((1+s)^(-1/2))", "gamma(shape=0.5, rate=1)")]
    [InlineData("lst((1-exp(-3*s))/(3*s))", "uniform(min=0, max=3)")]
    [InlineData("lst((30/(30+s))^30)", "erlang(k=30, mean=1)")]
    [InlineData("lst(exp(-2*s))", "det(2)")]
    public void A_law_given_by_its_transform_is_the_named_one(string formula, string name)
    {
        JobSizes law = JobSizes.Parse(formula), named = JobSizes.Parse(name);

        Assert.Equal(named.Kind, law.Kind);
        Near.Relative(named.Moment(5), law.Moment(5), 1e-13);
        foreach (double size in Sizes(law))
        {
            Near.Absolute(named.Tail(size), law.Tail(size), 1e-12, $"tail at {size}");
            Near.Absolute(named.Density(size) * size, law.Density(size) * size, 1e-11, $"density at {size}");
            Near.Relative(
                named.Transform(new Complex(size, 3 * size)).Remainder, law.Transform(new Complex(size, 3 * size)).Remainder, 1e-13);
        }
    }

    [Fact]
    public void A_transform_with_a_fractional_power_has_a_heavy_tail()
    {
        JobSizes law = JobSizes.Parse("lst(1-s/(1+sqrt(s))^2)");

        // The tail has the transform 1/(1 + √s)², which is 1 − 2√s + …, so it falls as x^(−3/2)/√π.
        Assert.Equal(double.PositiveInfinity, law.Moment(2));
        Near.Relative(1e-9 / Math.Sqrt(Math.PI), law.Tail(1e6), 1e-4);
    }

    [Fact]
    public void A_power_tail_shows_in_the_transform_however_small_q_is() =>
        Near.Relative(2 * Math.Sqrt(Math.PI) * 1e-150, JobSizes.Lomax(1.5, 1).Transform(1e-100).Remainder, 1e-12);

    [Fact]
    public void A_quantile_lands_on_an_atom_exactly()
    {
        JobSizes law = JobSizes.FromSortedSamples(new[] { 0.1, 0.3, 0.3, 0.7, 9 });

        Assert.Equal([0.1, 0.3, 0.3, 0.7, 9], new[] { 0.2, 0.21, 0.6, 0.8, 0.99 }.Select(law.Quantile));
        Near.Relative(3 * Math.Log(100), JobSizes.Exponential(3).Quantile(0.99), 1e-14);
    }

    [Fact]
    public void Measured_sizes_of_zero_and_rows_out_of_order_are_refused()
    {
        static void Refused(string cause, Func<JobSizes> make) =>
            Assert.Contains(cause, Assert.Throws<InvalidInputException>(make).Message, StringComparison.Ordinal);

        Refused("1 of the 3 sampled sizes are 0", () => JobSizes.FromSamples(1, 0, 2));
        Refused("sample 2", () => JobSizes.FromSamples(1, double.NaN));
        Refused("the size 0", () => JobSizes.FromCdf([0, 1], [0.1, 1]));
        Refused("Row 3", () => JobSizes.FromCdf([1, 3, 2], [0, 0.5, 1]));
        Refused("last share", () => JobSizes.FromCdf([1, 2], [0, 0.9]));
    }

    [Fact]
    public void A_large_sample_has_the_transform_of_its_points()
    {
        var random = new Random(3);
        double[] sizes = [.. Enumerable.Range(0, 50_000).Select(_ => Math.Pow(random.NextDouble(), -0.9))];
        JobSizes law = JobSizes.FromSamples(sizes);
        foreach (Complex q in new Complex[] { new(1e-9, 1e-8), new(1e-5, 1e-3), new(1e-3, 9), new(2, -50), new(-1e-5, 0.1) })
        {
            TransformValue expected = (1.0 / sizes.Length) * sizes.Chunk(256)
                .Select(chunk => chunk.Aggregate(default(TransformValue), (sum, size) => sum + TransformValue.OfPoint(q, size)))
                .Aggregate((a, b) => a + b);

            Near.Absolute(expected.Value, law.Transform(q).Value, 2e-14, $"value at {q}");
            Near.Relative(expected.Remainder, law.Transform(q).Remainder, 2e-14, $"remainder at {q}");
        }
    }

    private static JobSizes Law(string text) => text switch
    {
        "linear" => JobSizes.FromCdf([1, 1, 2, 3, 7, 7, 267, 2107, 5000, 666667], [0, 0.5, 0.6, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99, 1]),
        "steps" => JobSizes.FromCdf(
            [.. Enumerable.Range(1, 400).Select(k => k * k / 7.0)], [.. Enumerable.Range(1, 400).Select(k => Math.Sqrt(k / 400.0))],
            Interpolation.Step),
        "sample" =>
            JobSizes.FromSamples(Enumerable.Range(1, 5000).Select(k => Math.Ceiling(1e4 / Math.Pow(k, 0.8)) + (k % 3 * Math.Sin(k) / 4))),
        _ => JobSizes.Parse(text),
    };

    private static IEnumerable<double> Sizes(JobSizes law) =>
        new[] { 1e-5, 0.03, 0.5, 0.99, 1, 1.02, 1.3, 4, 30, 500 }.Select(x => x * law.Mean);

    private static List<WeightedPoint> Rule(JobSizes law, double from, double to, double width)
    {
        List<WeightedPoint> rule = [];
        law.Quadrature(from, to, width, rule);
        return rule;
    }
}
