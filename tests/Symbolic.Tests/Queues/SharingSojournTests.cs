using System.Numerics;
using static PsSymbolic.Symbolic.Tests.Formulas;

namespace PsSymbolic.Symbolic.Tests;

public class SharingSojournTests
{
    private const string Point = "lambda=0.7,mu=1.25,u=1.2,s=0.3+0.4*sqrt(-1),n=3";
    private static readonly Symbol Lambda = new("lambda"), U = new("u"), N = new("n");

    [Theory]
    [InlineData("exponential", "exp(rate=mu)", true, false, 4)]
    [InlineData("deterministic", "det(u)", false, false, 4)]
    [InlineData("erlang", "erlang(k=2,rate=mu)", true, false, 4)]
    [InlineData("erlang3", "erlang(k=3,rate=mu)", true, false, 0)]
    [InlineData("mixed", "mix(p:exp(rate=a),1-p:exp(rate=b))", true, false, 0)]
    [InlineData("exponential-random", "exp(rate=mu)", false, false, 4)]
    [InlineData("erlang-random", "erlang(k=2,rate=mu)", false, false, 4)]
    [InlineData("exponential-found", "exp(rate=mu)", true, true, 0)]
    [InlineData("exponential-random-found", "exp(rate=mu)", false, true, 0)]
    [InlineData("deterministic-found", "det(u)", false, true, 0)]
    public Task Formulas(string name, string law, bool hasSize, bool hasFound, int moments)
    {
        Derivation derivation = Derived(law, hasSize ? U : null, hasFound ? N : null, moments);
        IEnumerable<string> rows = derivation.Formulas.Select(row => $"{row.Quantity}{row.Order} = {row.Formula}");
        IEnumerable<string> where = derivation.Formulas.SelectMany(row => row.Where).Select(pair => $"where {pair.Key} = {pair.Value}");
        return Verify(string.Join('\n', [.. rows, .. where.Distinct(), $"given {derivation.Assumptions}"])).UseTextForParameters(name);
    }

    // Yashkov (2006): (4.6), Remark 3.1 and (3.1). Coffman, Muntz and Trotter (1970) and Sengupta and Jagerman (1985) for a random job.
    [Theory]
    [InlineData("exp(rate=mu)", true, false, "variance", "2*lambda*u*mu/(mu-lambda)^3-2*lambda*mu/(mu-lambda)^4*(1-exp(-u*(mu-lambda)))")]
    [InlineData("det(u)", true, false, "variance", "u^2/(1-lambda*u)^2-2*(exp(lambda*u)-1-lambda*u)/(lambda^2*(1-lambda*u))")]
    [InlineData(
        "det(u)", false, false, "transform",
        "(1-lambda*u)*(s+lambda)^2*exp(-u*(s+lambda))/(s^2+lambda*(s+(s+lambda)*(1-lambda*u))*exp(-u*(s+lambda)))")]
    [InlineData("exp(rate=mu)", false, false, "variance", "(2*mu+lambda)/((mu-lambda)^2*(2*mu-lambda))")]
    [InlineData("exp(rate=mu)", false, true, "mean", "(n+2)/(2*mu-lambda)")]
    [InlineData("general", true, false, "mean", "u/(1-lambda*b1)")]
    public void Equals_the_published_formula_exactly(string law, bool hasSize, bool hasFound, string quantity, string published) =>
        Assert.True(Derived(law, hasSize ? U : null, hasFound ? N : null)[quantity].IsEquivalentTo(Expr.Parse(published)));

    [Theory]
    [InlineData("exp(rate=mu)", false, 6)]
    [InlineData("det(u)", false, 6)]
    [InlineData("exp(rate=mu)", true, 2)]
    [InlineData("det(u)", true, 3)]
    public void The_moments_are_exactly_those_of_the_transform(string law, bool hasFound, int count)
    {
        Derivation derivation = Derived(law, U, hasFound ? N : null, count);
        Assumptions assumed = derivation.Assumptions.And(new Comparison(Lambda * SizeLaw.Parse(law).Mean, Relation.Less, 1));
        Assert.All(
            derivation.Transform.Moments(S, count, assumed).Index(),
            moment => Assert.True(moment.Item.IsEquivalentTo(derivation.Moment(moment.Index + 1), assumed)));
    }

    [Theory]
    [InlineData(0.7, null)]
    [InlineData(0.7, 3)]
    [InlineData(1.25, 2)]
    [InlineData(2, 0)]
    public void The_exponential_transform_solves_the_Markov_chain(double arrivalRate, int? found)
    {
        // In the job's own service time, with k others: f′ = (k+1)(λ(fₖ₊₁ − fₖ) − s·fₖ) + kμ(fₖ₋₁ − fₖ), from f = 1.
        const double Mu = 1.25, Rate = 0.3, Step = 1.2 / 1500;
        double[] f = [.. Enumerable.Repeat(1.0, 150)];
        double[] Advance(double[] from, double[] at, double step) => [.. at.Select((value, k) => from[k] + (step *
            (((k + 1) * ((arrivalRate * (at[Math.Min(k + 1, 149)] - value)) - (Rate * value))) +
                (k * Mu * (at[Math.Max(k - 1, 0)] - value)))))];
        for (int i = 0; i < 1500; i++)
        {
            f = Advance(f, Advance(f, Advance(f, Advance(f, f, Step / 4), Step / 3), Step / 2), Step);
        }

        double load = arrivalRate / Mu, expected = found is { } n
            ? f[n]
            : f.Select((value, k) => (1 - load) * Math.Pow(load, k) * value).Sum();
        SizeLaw law = SizeLaw.Exponential(Mu);
        Derivation derivation = found is { } others
            ? Derive.SojournFinding(law, arrivalRate, others, U)
            : Derive.Sojourn(law, arrivalRate, U);
        AssertClose(expected, At(derivation.Transform, "u=1.2,s=0.3"), 1e-9);
    }

    [Theory]
    [InlineData("mix(1/3:exp(rate=mu),2/3:exp(rate=mu))")]
    [InlineData("ph(alpha=[1,0],T=[[-2*mu,mu],[0,-mu]])")]
    [InlineData("hyperexp(mean=1/mu,cv=1)")]
    [InlineData("lst(mu/(mu+s))")]
    [InlineData("weibull(shape=1,scale=1/mu)")]
    public void Exponential_sizes_in_disguise_give_the_same_formulas(string law)
    {
        (Derivation plain, Derivation disguised) = (Derived("exp(rate=mu)", U, null), Derived(law, U, null));
        AssertClose(At(plain.Transform, Point), At(disguised.Transform, Point));
        AssertClose(At(plain.Variance, Point), At(disguised.Variance, Point));
    }

    [Fact]
    public void High_moments_by_recurrence_continue_the_expanded_ones()
    {
        Derivation derivation = Derive.Sojourn(SizeLaw.Deterministic(1), new Rational(1, 2), options: new() { Moments = 20 });
        Assert.True(derivation.Transform.Moments(S, 20)[^1].IsEquivalentTo(derivation.Moment(20)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_high_Erlang_moment_is_the_contour_integral_of_the_transform(int phases)
    {
        Derivation derivation = Derive.Sojourn(SizeLaw.Erlang(phases, 6), Lambda, 1, new() { Moments = 8 });
        var transform = new Evaluator([derivation.Transform.Substitute(Lambda, 0.5)], [S]);
        IEnumerable<Complex> circle = Enumerable.Range(0, 64).Select(k => Complex.FromPolarCoordinates(0.5, Math.PI * (k + 0.5) / 32));
        double expected = 40320 * circle.Average(s => (transform.At(s) / Complex.Pow(s, 8)).Real);
        AssertClose(expected, derivation.Moment(8).Evaluate(new Dictionary<Symbol, Expr> { [Lambda] = 0.5 }).Value, 1e-7);
    }

    [Fact]
    public void A_moment_that_overload_makes_infinite_says_so()
    {
        Derivation derivation = Derive.SojournFinding(SizeLaw.Exponential(1), new Rational(7, 4), 3);
        Assert.Equal(((Expr)20, Expr.Infinity), (derivation.Mean, derivation.Variance));
    }

    [Fact]
    public void Abbreviations_avoid_the_names_of_the_model()
    {
        Derivation derivation = Derive.Sojourn(SizeLaw.Exponential(new Symbol("rho")), new Symbol("r"), new Symbol("q"));
        AssertClose(
            At(Derived("exp(rate=mu)", U, null).Transform, Point), At(derivation.Transform, "r=0.7,rho=1.25,q=1.2,s=0.3+0.4*sqrt(-1)"));
    }

    [Theory]
    [InlineData("exp(rate=-1)", "rate must be positive")]
    [InlineData("exp(2)", "exp(mean=) or exp(rate=)")]
    [InlineData("exp(rate=s)", "another name")]
    [InlineData("mix(p:det(a),q:det(b))", "add up to p + q")]
    [InlineData("mix(2:det(a),-1:det(b))", "weight must be positive")]
    [InlineData("pareto(shape=1,min=1)", "infinite mean")]
    [InlineData("lst(2/(1+s))", "is 1 at s = 0")]
    [InlineData("erlang(k=1000,rate=1)", "limit")]
    [InlineData("det(2/lambda)", "no steady state")]
    [InlineData("normal(mean=1)", "no law")]
    public void Refuses_what_is_no_model(string law, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<PsSymbolicException>(() => Derived(law, U, null)).Message, StringComparison.Ordinal);

    private static Derivation Derived(string law, Expr? size, Expr? found, int moments = 0) => found is null
        ? Derive.Sojourn(SizeLaw.Parse(law), Lambda, size, new() { Moments = moments })
        : Derive.SojournFinding(SizeLaw.Parse(law), Lambda, found, size, new() { Moments = moments });
}
