using System.Numerics;

namespace PsSymbolic.Benchmarks;

/// <summary>A formula that users embed, as a function of three inputs, and seeded points that are spread evenly in the logarithm.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Formula">The formula.</param>
/// <param name="Inputs">Its inputs, in alphabetical order.</param>
/// <param name="Anywhere">Draws a point of a wide domain.</param>
/// <param name="Calm">Draws one where the formula as it is written keeps its digits.</param>
internal sealed record EmbeddedFormula(
    string Name, Expr Formula, Symbol[] Inputs, Func<Random, double[]> Anywhere, Func<Random, double[]> Calm)
{
    private static readonly Symbol Lambda = new("lambda"), Mu = new("mu"), U = new("u");

    public Cascade Cascade => field ??= new([Formula], Signature.OfReal(Inputs, []));

    public static IEnumerable<EmbeddedFormula> All()
    {
        Derivation exponential = Derive.Sojourn(SizeLaw.Parse("exp(rate=mu)"), Lambda, U, new() { Moments = 6 });
        Derivation deterministic = Derive.Sojourn(SizeLaw.Parse("det(1/mu)"), Lambda, null, new() { Moments = 3 });
        yield return OfQueue("M/M/1-PS mean", exponential.Mean);
        yield return OfQueue("M/M/1-PS variance", exponential.Variance);
        yield return OfQueue("M/M/1-PS moment 4", exponential.Moment(4));
        yield return OfQueue("M/M/1-PS moment 6", exponential.Moment(6));
        yield return OfQueue("M/M/1-PS variance by lambda", exponential.Variance.Differentiate(Lambda));
        yield return OfQueue("M/D/1-PS variance", deterministic.Variance);
        yield return OfQueue("M/D/1-PS moment 3", deterministic.Moment(3));
        yield return OfQueue("M/M/1-FB variance", Derive.SojournForegroundBackground(SizeLaw.Parse("exp(rate=mu)"), Lambda, U).Variance);
        yield return OfQueue("Erlang-2 PS variance", Derive.Sojourn(SizeLaw.Parse("erlang(k=2, mean=1/mu)"), Lambda, U).Variance);
        yield return Of(
            "(exp(-a*t)-exp(-b*t))/(b-a)",
            random => Draw(random, 0.01, 10) is var a ? [a, a * (1 + Draw(random, 1e-12, 1)), Draw(random, 1e-6, 20)] : [],
            random => [Draw(random, 0.5, 1), Draw(random, 2, 3), Draw(random, 1, 4)]);
        yield return Of("(1-cos(t))/t^2", random => [1, 1, Draw(random, 1e-12, 3)], random => [1, 1, Draw(random, 1, 3)]);
        yield return Of(
            "sqrt(t^2+a)-t", random => [Draw(random, 1e-3, 1), 1, Draw(random, 1e-3, 1e12)], random => [1, 1, Draw(random, 0.1, 1)]);
    }

    public static double[][] Points(Func<Random, double[]> draw, int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => draw(random))];
    }

    public static double[] Columns(double[][] points) => [.. Enumerable.Range(0, 3).SelectMany(k => points.Select(point => point[k]))];

    public static Complex[] AsComplex(double[] point) => [.. point.Select(x => new Complex(x, 0))];

    /// <summary>The formula as it is written, with a test that always passes.</summary>
    public FormulaGraph Unchecked()
    {
        var builder = new GraphBuilder(Signature.OfReal(Inputs, []));
        return builder.List.ToGraph([builder.Add(Formula), builder.List.Literal(1)]);
    }

    private static double Draw(Random random, double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    private static EmbeddedFormula Of(string text, Func<Random, double[]> anywhere, Func<Random, double[]> calm) =>
        new(text, Expr.Parse(text).Assuming(Assumptions.Parse("a>0, b>0, t>0")), [new("a"), new("b"), new("t")], anywhere, calm);

    private static EmbeddedFormula OfQueue(string name, Expr formula) => new(
        name,
        formula,
        [Lambda, Mu, U],
        random => (Draw(random, 1e-6, 0.5), Draw(random, 1e-3, 1e3)) is var (gap, mu)
            ? [(random.Next(2) == 0 ? gap : 1 - gap) * mu, mu, Draw(random, 1e-6, 1e4)]
            : [],
        random => [Draw(random, 0.6, 0.8), 1, Draw(random, 30, 100)]);
}
