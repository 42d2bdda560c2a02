using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric.Tests;

/// <summary>The formulas of FB, SRPT and LCFS against numbers. The unknowns of an implicit row are found as its note says.</summary>
public class DerivedWaitingTests
{
    private const double Rate = 0.5, S = 2;

    private static readonly Expr Lambda = Expr.Parse("1/2");

    [Theory]
    [InlineData("exp(rate=1)")]
    [InlineData("uniform(min=0, max=2)")]
    [InlineData("mix(1/2: det(1), 1/2: det(2))")]
    public void FB_s_implicit_transform_is_that_of_the_computed_tail(string law)
    {
        Derivation derived = Derive.SojournForegroundBackground(SizeLaw.Parse(law), Lambda, 1);
        Expr transform = derived["implicit_transform"];
        double sigma = Root(derived, "sigma");

        AssertTransform(new ForegroundBackground(Rate, JobSizes.Parse(law)).Sojourn(1), At(transform, ("sigma", sigma)));
    }

    [Fact]
    public void FB_s_implicit_transform_of_the_queue_length_is_that_of_the_computed_probabilities()
    {
        const double Z = 0.25;
        Derivation derived = Derive.QueueLengthForegroundBackground(SizeLaw.Parse("det(3/2)"), Lambda);
        var queue = new ForegroundBackground(Rate, JobSizes.Deterministic(1.5)) { Tolerance = 1e-7 };
        double Generating(double time) =>
            queue.QueueLengthAt(time) is var length ? Enumerable.Range(0, 8).Sum(n => Math.Pow(Z, n) * length.Probability(n).Value) : 0;

        double row = At(derived["implicit_transform"], ("z", Z), ("r", Root(derived, "r")), ("Q", Root(derived, "Q", ("z", Z))));
        Assert.Equal(Transform(Generating, 1.5), row, 1e-6);
    }

    [Theory]
    [InlineData("exp(rate=1)", "transform")]
    [InlineData("erlang(k=3, rate=2)", "implicit_transform")]
    public void LCFS_has_the_computed_transform_and_moments(string law, string row)
    {
        Derivation derived = Derive.SojournLastCome(SizeLaw.Parse(law), Lambda, 1, new() { Moments = 3 });
        TimeDistribution sojourn = new LastComeFirstServed(Rate, JobSizes.Parse(law)).Sojourn(1);

        AssertTransform(sojourn, row == "transform" ? At(derived[row]) : At(derived[row], ("r", Root(derived, "r"))));
        Check.Holds(At(derived.Moment(3)), sojourn.Moment(3), 1e-6);
    }

    [Theory]
    [InlineData("uniform(min=0, max=2)")]
    [InlineData("mix(1/2: det(1), 1/2: det(2))")]
    [InlineData("det(1)")]
    public void SRPT_s_transform_is_that_of_the_computed_tail(string law)
    {
        Derivation derived = Derive.SojournShortestRemaining(SizeLaw.Parse(law), Lambda, law == "det(1)" ? 1 : 2);

        // E(1 − exp(−σS); S < x) for each law.
        double Complement(double sigma, double x) => law[0] switch
        {
            'u' => (x - (1 - Math.Exp(-sigma * x)) / sigma) / 2,
            _ => x > 1 ? (1 - Math.Exp(-sigma)) / 2 : 0,
        };
        double Sigma(double x) => FixedPoint(sigma => S + Rate * Complement(sigma, x), S);
        double stay = GaussRule.Of(16).Integrate(Sigma, 0, 1) + GaussRule.Of(16).Integrate(Sigma, 1, 2);

        AssertTransform(
            new ShortestRemainingTime(Rate, JobSizes.Parse(law)).Sojourn(law == "det(1)" ? 1 : 2),
            law == "det(1)" ? At(derived.Transform) : At(derived["implicit_transform"], ("sigma", Sigma(2)), ("J", stay)));
    }

    [Theory]
    [InlineData("exp(rate=1)", "3/2")]
    [InlineData("uniform(min=1/2, max=2)", "3/2")]
    [InlineData("uniform(min=1/2, max=2)", "3")]
    [InlineData("pareto(shape=2, min=1/2)", "3")]
    [InlineData("lomax(shape=2, scale=1)", "5/2")]
    [InlineData("mix(1/2: exp(rate=1), 1/2: det(1))", "1")]
    [InlineData("mix(1/4: det(1/2), 1/4: det(1), 1/2: det(2))", "1")]
    [InlineData("mix(1/4: det(1/2), 1/4: det(1), 1/2: det(2))", null)]
    public void SRPT_has_the_computed_moments(string law, string? size)
    {
        Expr? own = size is null ? null : Expr.Parse(size);
        Derivation derived = Derive.SojournShortestRemaining(SizeLaw.Parse(law), Lambda, own, new() { Moments = 3 });
        var queue = new ShortestRemainingTime(Rate, JobSizes.Parse(law));
        TimeDistribution sojourn = own is null ? queue.Sojourn() : queue.Sojourn(At(own));
        (string, double)[] integrals = [.. Enumerable.Range(1, 3).Select(k => ($"J{k}", Integral(derived, k)))];
        double Row(string name, int? order = null) =>
            At(derived.Formulas.Single(row => row.Quantity.Replace("implicit_", "") == name && row.Order == order).Expanded(), integrals);

        Assert.Equal(1, sojourn.Mean().Value / Row("mean"), 1e-9);
        Assert.Equal(1, sojourn.Variance().Value / Row("variance"), 1e-9);
        Assert.Equal(1, sojourn.Moment(3).Value / Row("moment", 3), 1e-9);
    }

    private static void AssertTransform(TimeDistribution sojourn, double transform) =>
        Assert.Equal(1 - S * Transform(time => sojourn.Tail(time).Value, 1), transform, 1e-6);

    // The function is smooth between the multiples of the step.
    private static double Transform(Func<double, double> function, double step) => Enumerable.Range(0, (int)(18 / S / step)).Sum(
        k => GaussRule.Of(6).Integrate(time => Math.Exp(-S * time) * function(time), k * step, (k + 1) * step));

    private static double At(Expr formula, params (string Name, double Value)[] values)
    {
        var known = values.Append((Name: "s", Value: S)).ToDictionary(pair => new Symbol(pair.Name), pair => (Expr)pair.Value);
        return TransformReader.Value(formula.Unrestricted().Substitute(known));
    }

    private static double FixedPoint(Func<double, double> map, double start) => Enumerable.Range(0, 40).Aggregate(start, (x, _) => map(x));

    private static double Root(Derivation derived, string name, params (string, double)[] values)
    {
        string note = derived.Notes.Single(note => note.Contains($"of {name} = ", StringComparison.Ordinal));
        Expr right = Expr.Parse(note.Split($"of {name} = ")[1].TrimEnd('.'));
        return FixedPoint(root => At(right, [(name, root), .. values]), 0.5);
    }

    private static double Integral(Derivation derived, int order) => derived.Notes
        .Where(note => note.Contains($"found for J{order}", StringComparison.Ordinal))
        .SelectMany(note => note.TrimEnd('.').Split(" of ")[1..])
        .Select(part => Array.ConvertAll(part.Split(", plus")[0].Split([" from ", " to "], StringSplitOptions.None), Expr.Parse))
        .Sum(part => GaussRule.Of(32).Integrate(x => At(part[0], ($"x{order}", x)), At(part[1]), At(part[2])));
}
