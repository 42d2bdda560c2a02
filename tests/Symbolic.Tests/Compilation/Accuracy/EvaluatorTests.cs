using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Limits, domains, errors and gradients, on the formulas that users embed.</summary>
public class EvaluatorTests
{
    private static readonly Symbol Lambda = new("lambda"), Mu = new("mu"), U = new("u"), D = new("d"), S = new("s");
    private static readonly Derivation Exponential = Derive.Sojourn(SizeLaw.Parse("exp(rate=mu)"), Lambda, U, new() { Moments = 6 });
    private static readonly Derivation Deterministic = Derive.Sojourn(SizeLaw.Parse("det(d)"), Lambda, U);

    [Fact]
    public void Limits_overflows_ties_and_domains_come_out_as_known() => Assert.All(KnownValues.All, known =>
    {
        Expr formula = KnownValues.Parse(known.Formula, known.Assumed);
        double[] batch = [0];
        new RealBatchKernel([formula], formula.FreeSymbols(), []).Bind().Evaluate(known.Point, batch);
        Symbol[] padded = [.. formula.FreeSymbols(), new("p1"), new("p2"), new("p3")];
        double[] at = [.. known.Point, 0, 0, 0];
        double[] values =
        [
            new Evaluator([formula], formula.FreeSymbols()).At(known.Point), batch[0],
            formula.Compile(padded[0], padded[1], padded[2], padded[3])(at[0], at[1], at[2], at[3]),
        ];
        Assert.All(values, value => Assert.True(KnownValues.Agree(known.Value, value), $"{known.Formula}: {value}"));
    });

    [Fact]
    public void High_moments_of_small_jobs_at_high_load_are_right()
    {
        Assert.Equal(40397.57, Exponential.Moment(6).Compile(Lambda, Mu, U)(0.95, 1, 0.1), 0.005);
        Assert.Equal(23.6402, Exponential.Moment(4).Compile(Lambda, Mu, U)(0.99, 1, 0.01), 0.00005);
    }

    [Fact]
    public void Derived_formulas_keep_their_digits_and_seldom_need_balls()
    {
        var random = new Random(41);
        double Draw(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        Expr erlang = Derive.Sojourn(SizeLaw.Parse("erlang(k=2, mean=1/mu)"), Lambda, U).Variance;
        Expr foreground = Derive.SojournForegroundBackground(SizeLaw.Parse("exp(rate=mu)"), Lambda, U).Variance;
        Expr slope = Exponential.Moment(3).Differentiate(Lambda);
        foreach (Expr formula in new[] { Exponential.Variance, Exponential.Moment(6), slope, erlang, foreground })
        {
            var cascade = new Cascade([formula], Signature.OfReal([Lambda, Mu, U], []));
            int byBalls = 0;
            for (int i = 0; i < 100; i++)
            {
                double mu = Draw(1e-3, 1e3), load = i % 2 == 0 ? Draw(1e-6, 0.5) : 1 - Draw(1e-6, 0.5);
                Complex[] point = [load * mu, mu, Draw(1e-6, 1e4)], value = [0];
                cascade.Evaluate(point, value);
                Assert.InRange(Reference.Of(formula, [Lambda, Mu, U], point)!.Share(value[0]), 0, 1);
                byBalls += cascade.RouteAt(point) == Route.Balls ? 1 : 0;
            }

            Assert.InRange(byBalls, 0, 3);
        }
    }

    [Fact]
    public void A_derived_formula_has_no_value_outside_what_it_assumed()
    {
        Assert.Equal(5, Exponential.Mean.Compile(Lambda, Mu, U)(0.8, 1, 1), 1e-12);
        Assert.Equal(double.NaN, Exponential.Mean.Compile(Lambda, Mu, U)(1.2, 1, 1));
        Assert.Equal(double.NaN, Deterministic.Variance.Compile(D, Lambda, U)(1, 0.8, 5));
        Assert.Equal(double.NaN, Exponential.Transform.CompileComplex(S, Lambda, Mu, U)(1, new Complex(0.5, 0.1), 1, 1).Real);
        var fault = Assert.Throws<InvalidInputException>(
            () => Deterministic.Variance.Evaluate(new Dictionary<Symbol, Expr> { [D] = 1, [Lambda] = 0.8, [U] = 5 }));
        Assert.Matches("holds only where .*u.*d = 1, u = 5", fault.Message);
    }

    [Fact]
    public void A_row_needs_only_what_was_assumed_for_it()
    {
        Assert.Equal(25, Deterministic.Mean.Compile(D, Lambda, U)(1, 0.8, 5), 1e-12);

        // Pollaczek and Khinchine's mean, with the moments 3/2 and 3. The variance needs a third moment, which is infinite.
        Derivation pareto = Derive.SojournFirstCome(SizeLaw.Parse("pareto(shape=d, min=1)"), Lambda, null, new() { Moments = 3 });
        Assert.Equal(4.5, pareto.Mean.Compile(D, Lambda)(3, 0.5), 1e-12);
        Assert.Equal(double.NaN, pareto.Variance.Compile(D, Lambda)(2.5, 0.5));
    }

    [Fact]
    public void A_parameter_that_is_positive_by_default_may_be_zero()
    {
        Assert.Equal(2, Exponential.Mean.Compile(Lambda, Mu, U)(0, 1, 2));
        Assert.Equal(0, Derive.Sojourn(SizeLaw.Parse("det(u)"), Lambda).Variance.Compile(Lambda, U)(0, 1));
    }

    [Fact]
    public void The_domain_goes_through_arithmetic_substitution_and_calculus()
    {
        Expr spread = Expr.Sqrt(Exponential.Variance) / (2 * Exponential.Mean);
        Assert.Equal(double.NaN, spread.Substitute(Mu, 2).Simplify().Differentiate(U).Compile(Lambda, U)(3, 1));
        Assert.Throws<InvalidInputException>(() => Exponential.Mean.Substitute(Mu, 1).Substitute(Lambda, 2).Substitute(U, 1).Evaluate());
        Assert.Equal(-1, Exponential.Mean.Unrestricted().Compile(Lambda, Mu, U)(2, 1, 1));

        var guarded = Expr.If(new(Lambda, Relation.Less, Mu), Exponential.Mean, -1).Compile(Lambda, Mu, U);
        Assert.Equal([2, -1, double.NaN], [guarded(1, 2, 1), guarded(3, 2, 1), guarded(-1, 2, 1)]);
    }

    [Fact]
    public void A_formula_keeps_its_domain_when_an_abbreviation_is_renamed()
    {
        NamedFormula mean = new("mean", KnownValues.Parse("u/(1-rho)", "rho<1, u>0"), [new(new("rho"), Expr.Parse("ρ/mu"))]);
        Expr renamed = mean.WithDistinctNames(Notation.MathNet).Formula;
        Assert.Equal(("u/(1-rho1)", "rho1 < 1, u > 0"), (renamed.ToString(), renamed.Domain.ToString()));
    }

    [Fact]
    public void Each_output_has_its_own_domain()
    {
        double[] values = new double[3];
        new Evaluator([Exponential.Mean, Lambda / Mu, 1 / (U - 1)], [Lambda, Mu, U]).Evaluate([3, 2, 1], values);
        Assert.Equal([double.NaN, 1.5, double.NaN], values);
    }

    [Fact]
    public void A_gradient_is_as_accurate_as_its_value()
    {
        Symbol[] inputs = [Lambda, Mu, U];
        Evaluator gradient = Exponential.Variance.CompileGradient(inputs);
        foreach (double[] point in new double[][] { [0.5, 1, 2], [0.999, 1, 1e-7], [1e-5, 30, 1e-4] })
        {
            double[] values = new double[4], errors = new double[4];
            gradient.Evaluate(point, values, errors);
            for (int k = 0; k < 3; k++)
            {
                // A central difference of the value, in many digits.
                Rational step = Rational.Exactly(1e-40);
                Expr At(int side) => Exponential.Variance.Substitute(
                    inputs.Index()
                        .ToDictionary(x => x.Item, Expr (x) => Rational.Exactly(point[x.Index]) + (x.Index == k ? step * side : 0)));
                double slope = ((At(1) - At(-1)) / (2 * step)).Evaluate().Value;
                Assert.InRange(Math.Abs(values[k + 1] - slope), 0, errors[k + 1] + (2e-16 * Math.Abs(slope)));
                Assert.InRange(errors[k + 1], 0, 1e-13 * Math.Abs(slope));
            }
        }
    }

    [Fact]
    public void A_transform_stays_in_doubles_along_an_inversion_contour()
    {
        var cascade = new Cascade([Exponential.Transform], Signature.OfComplex([S], [Lambda, Mu, U]));
        foreach (Complex[] point in Enumerable.Range(0, 60).Select(k => new Complex[] { new(1, 0.3 * k * k), 0.8, 1.25, 1.5 }))
        {
            Complex[] value = [0];
            cascade.Evaluate(point, value);
            Assert.InRange(Reference.Of(Exponential.Transform, [S, Lambda, Mu, U], point)!.Share(value[0]), 0, 1);
            Assert.Equal(Route.FirstForm, cascade.RouteAt(point));
        }
    }
}
